package org.labelrank.cycle;

import org.labelrank.work.Workers;

/**
 * One pass up and down the layers:
 *
 * <ol>
 *   <li>settle the nodes;
 *   <li>{@link Refine refine} each community into clusters;
 *   <li>fold each cluster into a node that keeps its community, and recurse until nothing folds;
 *   <li>unfold, and settle again.
 * </ol>
 *
 * <p>Linear in the links at each layer. Deterministic.
 *
 * @param stickiness as in {@link Settle}; it shrinks with each layer, or it would bar most merges
 */
public record Cycle(double stickiness, Workers workers) {
  /** Above this share of nodes left, a fold is not worth a layer. */
  private static final double SLOW_FOLD = 0.95;

  private static final double STICKINESS_PER_LAYER = 0.8;

  /** Finds communities from nothing, with the clusters that a ranking gives. */
  int[] first(Network layer, Ranking parameters) {
    workers.control().progress("ranking", 0);
    int[] labels = Rank.labels(layer, parameters, workers);
    workers.control().progress("folding", 0);
    return from(layer, Parts.connectedParts(layer, labels, workers));
  }

  /** Finds communities, starting with one for each of these connected clusters. */
  int[] from(Network layer, Parts clusters) {
    int[] community = clusters.of().clone();
    // Folded, the layer is small, and a second look at it costs little.
    ascend(layer, clusters, community, 2);
    return community;
  }

  /** Improves settled communities in place, and leaves them settled. */
  public void improve(Network layer, int[] community) {
    Parts clusters = Refine.clusters(layer, community, workers);
    int linked = linked(layer);
    if (linked - (layer.size() - clusters.count()) > SLOW_FOLD * linked)
      clusters = Parts.connectedParts(layer, layer.withAnchorsApart(community), workers);
    if (clusters.count() < layer.size()) ascend(layer, clusters, community, 1);
  }

  private void ascend(Network layer, Parts all, int[] community, int cyclesAbove) {
    Parts clusters = all.withoutUnlinked(layer);
    int[] cluster = clusters.of();
    int[] above = new int[clusters.count()];
    for (int node = 0; node < layer.size(); node++) {
      if (cluster[node] != Parts.LEFT_OUT) above[cluster[node]] = community[node];
    }
    above = Parts.renumber(above, layer.size()).of();
    Network folded = Fold.fold(layer, clusters, workers);
    Cycle upper = new Cycle(stickiness * STICKINESS_PER_LAYER, workers);
    Settle.all(folded, above, upper.stickiness, workers);
    for (int i = 0; i < cyclesAbove; i++) upper.improve(folded, above);
    int alone = above.length;
    for (int node = 0; node < layer.size(); node++) {
      community[node] = cluster[node] == Parts.LEFT_OUT ? alone++ : above[cluster[node]];
    }
    Settle.all(layer, community, stickiness, workers);
  }

  private static int linked(Network layer) {
    int count = 0;
    for (int node = 0; node < layer.movable(); node++) {
      if (layer.rows().size(node) > 0) count++;
    }
    return count;
  }
}

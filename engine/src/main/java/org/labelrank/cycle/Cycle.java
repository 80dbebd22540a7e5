package org.labelrank.cycle;

import org.labelrank.partition.Parameters;
import org.labelrank.work.Workers;

/**
 * One pass up and down the levels:
 *
 * <ol>
 *   <li>settle the nodes;
 *   <li>rank inside each community;
 *   <li>fold each group into a node that keeps its community, and recurse until nothing folds;
 *   <li>unfold, and settle again.
 * </ol>
 *
 * <p>Linear in the links at each level. Deterministic.
 *
 * @param stickiness as in {@link Settle}; it shrinks with each level, or it would bar most merges
 */
public record Cycle(Parameters parameters, double stickiness, Workers workers) {
  /** Above this share of nodes left, a fold is not worth a level. */
  private static final double SLOW_FOLD = 0.95;

  private static final double STICKINESS_PER_LEVEL = 0.8;

  /** Finds communities from nothing: the first ranking is unrestricted. */
  int[] first(Network level) {
    workers.control().progress("ranking", 0);
    int[] labels = Rank.labels(level, parameters, workers);
    workers.control().progress("folding", 0);
    return from(level, Parts.connectedParts(level, labels, workers));
  }

  /** Finds communities, starting with one for each of these connected groups. */
  int[] from(Network level, Parts groups) {
    int[] community = groups.of().clone();
    // Folded, the level is small, and a second look at it costs little.
    ascend(level, groups, community, 2);
    return community;
  }

  /** Improves settled communities in place, and leaves them settled. */
  public void improve(Network level, int[] community) {
    Parts groups = Refine.groups(level, community, parameters, workers);
    int linked = linked(level);
    if (linked - (level.size() - groups.count()) > SLOW_FOLD * linked)
      groups = Parts.connectedParts(level, level.withAnchorsApart(community), workers);
    if (groups.count() < level.size()) ascend(level, groups, community, 1);
  }

  private void ascend(Network level, Parts all, int[] community, int cyclesAbove) {
    Parts groups = all.withoutUnlinked(level);
    int[] group = groups.of();
    int[] above = new int[groups.count()];
    for (int node = 0; node < level.size(); node++) {
      if (group[node] != Parts.LEFT_OUT) above[group[node]] = community[node];
    }
    above = Parts.renumber(above, level.size()).of();
    Network folded = Fold.fold(level, groups, workers);
    Cycle upper = new Cycle(parameters, stickiness * STICKINESS_PER_LEVEL, workers);
    Settle.all(folded, above, upper.stickiness, workers);
    for (int i = 0; i < cyclesAbove; i++) upper.improve(folded, above);
    int alone = above.length;
    for (int node = 0; node < level.size(); node++) {
      community[node] = group[node] == Parts.LEFT_OUT ? alone++ : above[group[node]];
    }
    Settle.all(level, community, stickiness, workers);
  }

  private static int linked(Network level) {
    int count = 0;
    for (int node = 0; node < level.movable(); node++) {
      if (level.rows().size(node) > 0) count++;
    }
    return count;
  }
}

package org.labelrank.multilevel;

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
record Cycle(Parameters parameters, double stickiness, Workers workers) {
  /** Above this share of nodes left, a fold is not worth a level. */
  private static final double SLOW_FOLD = 0.95;

  private static final double STICKINESS_PER_LEVEL = 0.8;

  /** Finds communities from nothing: the first ranking is unrestricted. */
  int[] first(Level level) {
    Groups groups = Groups.connectedParts(level, Rank.labels(level, parameters, workers), workers);
    int[] community = groups.of().clone();
    ascend(level, groups, community, stickiness);
    return community;
  }

  /** Improves the communities in place. */
  void improve(Level level, int[] community) {
    improve(level, community, stickiness);
  }

  /** The same for communities that are settled already, as a cycle leaves them. */
  void improveSettled(Level level, int[] community) {
    regroup(level, community, stickiness);
  }

  private void improve(Level level, int[] community, double stick) {
    Settle.all(level, community, stick, workers);
    regroup(level, community, stick);
  }

  private void regroup(Level level, int[] community, double stick) {
    Groups groups = Refine.groups(level, community, parameters, workers);
    if (folded(level, groups) > SLOW_FOLD * linked(level))
      groups = wholeCommunities(level, community);
    if (groups.count() < level.size()) ascend(level, groups, community, stick);
  }

  private void ascend(Level level, Groups all, int[] community, double stick) {
    Groups groups = all.withoutUnlinked(level);
    int[] group = groups.of();
    int[] above = new int[groups.count()];
    for (int node = 0; node < level.size(); node++) {
      if (group[node] != Groups.LEFT_OUT) above[group[node]] = community[node];
    }
    above = Groups.renumber(above, level.size()).of();
    improve(Fold.fold(level, groups, workers), above, stick * STICKINESS_PER_LEVEL);
    int alone = above.length;
    for (int node = 0; node < level.size(); node++) {
      community[node] = group[node] == Groups.LEFT_OUT ? alone++ : above[group[node]];
    }
    Settle.all(level, community, stick, workers);
  }

  private Groups wholeCommunities(Level level, int[] community) {
    int[] labels = community.clone();
    for (int anchor = level.movable(); anchor < level.size(); anchor++)
      labels[anchor] = -1 - anchor;
    return Groups.connectedParts(level, labels, workers);
  }

  /** How many of the linked nodes a fold would leave. */
  private static int folded(Level level, Groups groups) {
    return linked(level) - (level.size() - groups.count());
  }

  private static int linked(Level level) {
    int count = 0;
    for (int node = 0; node < level.movable(); node++) {
      if (level.rows().size(node) > 0) count++;
    }
    return count;
  }
}

package org.labelrank.engine;

import org.labelrank.levels.SizeCap;
import org.labelrank.levels.SmallMerger;

/**
 * How finely a model divides its graph.
 *
 * @param levels with more than one, the last is the groups
 * @param minCommunitySize smaller communities, at any level, are kept from view
 * @param mergeBelow smaller communities, at any level, join a neighbour
 */
public record Granularity(int levels, int maxGroupSize, int minCommunitySize, int mergeBelow) {
  public Granularity(int levels, int maxGroupSize, int minCommunitySize) {
    this(levels, maxGroupSize, minCommunitySize, NO_MERGING);
  }

  public static final int NO_MERGING = SmallMerger.NO_MERGING;
  public static final int NO_CAP = SizeCap.NO_CAP;
  public static final Granularity FLAT = new Granularity(1, NO_CAP, 1);
}

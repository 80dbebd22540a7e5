package org.labelrank.engine;

import org.labelrank.figures.Figure;
import org.labelrank.partition.HeapSizes;

/**
 * The heap that an engine needs for a graph, in bytes. The factors are measured.
 *
 * @param entries the ends of its links, so two for each
 */
public record Footprint(long nodes, long entries, boolean directed, Method method) {
  /** A row of the ledger, its sums, and the ways to find it. */
  public static final long COMMUNITY_BYTES = 170;

  /** A remembered merge with its witnesses, and the ways to find it. */
  public static final long MERGE_BYTES = 124;

  /** For each node and further level. */
  private static final long LEVEL_BYTES = 13;

  /**
   * About how many communities all levels have. Groups have some twelve members, or half their cap.
   */
  public long communities(long components) {
    long groups =
        Math.max(
            components, nodes / Math.min(12, Math.max(2, method.granularity().maxGroupSize() / 2)));
    return levels() == 1
        ? components
        : components + groups + (levels() - 2) * Math.max(components, groups / 4);
  }

  /** What the engine keeps, apart from its communities. */
  public long retained() {
    long perNode =
        (directed ? 58L : 50L) + method.parameters().bytesPerNode() + (levels() - 1) * LEVEL_BYTES;
    return perNode * nodes + 12 * entries;
  }

  /** What the tallies of the user's figures keep for so many communities, at most. */
  public long tallies(long communities) {
    return method.ownFigures().stream()
        .map(Figure.Own::kind)
        .mapToLong(
            kind -> kind.nodeBytes() * nodes * levels() + kind.communityBytes() * communities)
        .sum();
  }

  /** How much less it keeps if all links have one weight. */
  public long weights() {
    return 8 * entries;
  }

  /** The most that a detect holds at once, apart from the communities. */
  public long peak() {
    return retained()
        + Math.max(
            method.parameters().workingBytes(nodes, entries, directed),
            levels() > 1 ? HeapSizes.groups(nodes, entries) : 0);
  }

  private int levels() {
    return method.granularity().levels();
  }
}

package org.labelrank.partition;

import org.labelrank.engine.Parameters;

/** Heap bytes by size of the graph. An entry is one end of a link; the factors are measured. */
public final class HeapSizes {
  /** For each node and further level. */
  private static final long LEVEL_BYTES = 13;

  /** A row of the ledger, its sums, and the ways to find it. */
  public static final long COMMUNITY_BYTES = 170;

  /** A graph of fewer nodes and entries is searched from two starts. */
  public static final long TWO_STARTS = 500_000;

  private HeapSizes() {}

  /**
   * About how many there are over all levels. Groups have some twelve members, or half their cap.
   */
  public static long communities(long nodes, long components, int levels, int maxGroupSize) {
    long groups = Math.max(components, nodes / Math.min(12, Math.max(2, maxGroupSize / 2)));
    return levels == 1
        ? components
        : components + groups + (levels - 2) * Math.max(components, groups / 4);
  }

  /** What a model keeps, apart from its communities. */
  public static long retained(
      long nodes, long entries, boolean directed, Parameters parameters, int levels) {
    long perNode = (directed ? 58L : 50L) + parameters.bytesPerNode() + (levels - 1) * LEVEL_BYTES;
    return perNode * nodes + 12 * entries;
  }

  /** What it keeps less if all links have one weight. */
  public static long weights(long entries) {
    return 8 * entries;
  }

  /** The most that a detect holds at once. */
  public static long peak(
      long nodes, long entries, boolean directed, Parameters parameters, int levels) {
    return retained(nodes, entries, directed, parameters, levels)
        + Math.max(
            parameters.workingBytes(nodes, entries, directed),
            levels > 1 ? groups(nodes, entries) : 0);
  }

  /** The links inside the communities, and each search's sums. */
  public static long groups(long nodes, long entries) {
    return 70 * nodes + 10 * entries;
  }

  /** Rows and levels, or before them the list of relationships as read. */
  public static long cycles(long nodes, long entries) {
    long secondStart = nodes + entries < TWO_STARTS ? 80 * nodes : 0;
    return 50 * nodes + 8 * entries + secondStart;
  }

  public static long repair(long nodes, long entries) {
    return 50 * nodes + 12 * entries + cycles(nodes, entries);
  }
}

package org.labelrank.partition;

/** Heap bytes by size of the graph. An entry is one end of a link; the factors are measured. */
public final class Footprint {
  /** For each node and further level, with a community for every ten nodes. */
  private static final long LEVEL_BYTES = 25;

  /** A graph of fewer nodes and entries is searched from two starts. */
  public static final long TWO_STARTS = 500_000;

  private Footprint() {}

  /** What a model keeps. */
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

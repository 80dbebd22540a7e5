package org.labelrank.partition;

/** Heap bytes by size of the graph. An entry is one end of a link; the factors are measured. */
public final class Footprint {
  private Footprint() {}

  /** What a model keeps. */
  public static long retained(long nodes, long entries, boolean directed, Parameters parameters) {
    long perNode = (directed ? 68L : 60L) + parameters.bytesPerNode();
    return perNode * nodes + 12 * entries;
  }

  /** The most that a detect holds at once. */
  public static long peak(long nodes, long entries, boolean directed, Parameters parameters) {
    return retained(nodes, entries, directed, parameters)
        + parameters.workingBytes(nodes, entries, directed);
  }

  /** Rows and levels, or before them the list of relationships as read. */
  public static long cycles(long nodes, long entries) {
    return 50 * nodes + 8 * entries;
  }

  public static long repair(long nodes, long entries) {
    return 50 * nodes + 12 * entries + cycles(nodes, entries);
  }
}

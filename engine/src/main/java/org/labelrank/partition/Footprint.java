package org.labelrank.rank;

/** Heap bytes by size of the graph. An entry is one end of a link; the factors are measured. */
public final class Footprint {
  private Footprint() {}

  /** What a model keeps. */
  public static long retained(long nodes, long entries, boolean directed, Parameters parameters) {
    long perNode = (directed ? 68L : 60L) + (parameters instanceof Parameters.Classic ? 64 : 0);
    return perNode * nodes + 12 * entries;
  }

  /** The most that a detect holds at once. */
  public static long peak(long nodes, long entries, boolean directed, Parameters parameters) {
    long working =
        parameters instanceof Parameters.Classic
            ? classic(directed ? entries / 2 : entries)
            : cycles(nodes, entries);
    return retained(nodes, entries, directed, parameters) + working;
  }

  /** Rows and levels, or before them the list of relationships as read. */
  static long cycles(long nodes, long entries) {
    return 50 * nodes + 8 * entries;
  }

  /** The start rows, with a label for each sender, and one iteration's new rows. */
  static long classic(long senders) {
    return 24 * senders;
  }

  static long repair(long nodes, long entries) {
    return 50 * nodes + 12 * entries + cycles(nodes, entries);
  }
}

package org.labelrank.partition;

/**
 * The working memory of each phase, in bytes. An entry is one end of a link. The factors are
 * measured.
 */
public final class HeapSizes {

  /** A graph of fewer nodes and entries is searched from two starts. */
  public static final long TWO_STARTS = 500_000;

  private HeapSizes() {}

  /** Classic's start rows, with a label for each sender, and one iteration's new rows. */
  public static long labelRows(long entries, boolean directed) {
    return 18 * (directed ? entries / 2 : entries);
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

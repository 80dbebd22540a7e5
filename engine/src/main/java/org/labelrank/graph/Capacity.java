package org.labelrank.graph;

/** The one growth rule for long-lived arrays. Doubling would break the heap budget. */
public final class Capacity {
  private Capacity() {}

  public static int above(int needed) {
    return needed + needed / 8 + 8;
  }
}

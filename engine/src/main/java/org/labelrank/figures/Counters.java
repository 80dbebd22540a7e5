package org.labelrank.figures;

import java.util.Arrays;
import org.labelrank.graph.Capacity;

/** A whole number for each community. It is 0 until something is added. */
final class Counters {
  private int[] counts = new int[0];

  int get(int c) {
    return c < counts.length ? counts[c] : 0;
  }

  void add(int c, int change) {
    set(c, get(c) + change);
  }

  void set(int c, int value) {
    if (c >= counts.length) counts = Arrays.copyOf(counts, Capacity.above(c));
    counts[c] = value;
  }

  long bytes() {
    return 4L * counts.length;
  }
}

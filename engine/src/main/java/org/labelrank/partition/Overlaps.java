package org.labelrank.partition;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongComparator;

/** How many nodes each old community shares with each new one. A pair is packed in a long. */
public final class Overlaps {
  private final Long2IntOpenHashMap counts = new Long2IntOpenHashMap();

  public static long pair(int from, int to) {
    return ((long) from << 32) | to;
  }

  public static int from(long pair) {
    return (int) (pair >> 32);
  }

  public static int to(long pair) {
    return (int) pair;
  }

  public void add(int from, int to, int nodes) {
    counts.addTo(pair(from, to), nodes);
  }

  public int count(long pair) {
    return counts.get(pair);
  }

  /** The pairs by falling count, then by {@code ties}, then by their numbers. */
  public long[] largestFirst(LongComparator ties) {
    long[] pairs = counts.keySet().toLongArray();
    LongArrays.quickSort(
        pairs,
        (a, b) -> {
          int order = Integer.compare(count(b), count(a));
          if (order == 0) order = ties.compare(a, b);
          return order != 0 ? order : Long.compare(a, b);
        });
    return pairs;
  }
}

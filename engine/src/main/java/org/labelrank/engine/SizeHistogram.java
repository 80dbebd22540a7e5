package org.labelrank.engine;

import java.util.Map;
import java.util.TreeMap;

/** How many communities there are of each size. */
final class SizeHistogram {
  private final Map<Integer, Integer> counts = new TreeMap<>();
  private final int least;
  private int total;
  private int nodes;

  /** Smaller communities do not count. */
  SizeHistogram(int least) {
    this.least = least;
  }

  int nodes() {
    return nodes;
  }

  void add(int size, int communities) {
    if (size < least) return;
    nodes += size * communities;
    total += communities;
    if (counts.merge(size, communities, Integer::sum) == 0) counts.remove(size);
  }

  int total() {
    return total;
  }

  /** The nearest-rank sizes at {@link Summary#QUANTILES}. */
  int[] quantiles() {
    int[] sizes = new int[Summary.QUANTILES.length];
    long seen = 0;
    int next = 0;
    for (Map.Entry<Integer, Integer> entry : counts.entrySet()) {
      seen += entry.getValue();
      while (next < sizes.length && seen * 1000 >= (long) Summary.QUANTILES[next] * total)
        sizes[next++] = entry.getKey();
    }
    return sizes;
  }
}

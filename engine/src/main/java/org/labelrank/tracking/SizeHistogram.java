package org.labelrank.tracking;

import it.unimi.dsi.fastutil.ints.Int2IntAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;

/** How many communities there are of each size. */
final class SizeHistogram {
  private final Int2IntAVLTreeMap counts = new Int2IntAVLTreeMap();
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
    if (counts.addTo(size, communities) + communities == 0) counts.remove(size);
  }

  int total() {
    return total;
  }

  /** The nearest-rank sizes at {@link Summary#QUANTILES}. */
  int[] quantiles() {
    int[] sizes = new int[Summary.QUANTILES.length];
    long seen = 0;
    int next = 0;
    for (Int2IntMap.Entry entry : counts.int2IntEntrySet()) {
      seen += entry.getIntValue();
      while (next < sizes.length && seen * 1000 >= (long) Summary.QUANTILES[next] * total)
        sizes[next++] = entry.getIntKey();
    }
    return sizes;
  }
}

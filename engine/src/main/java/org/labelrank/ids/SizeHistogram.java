package org.labelrank.ids;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import org.labelrank.api.Summary;

/** How many communities there are of each size. */
public final class SizeHistogram {
  private final Int2IntOpenHashMap counts = new Int2IntOpenHashMap();
  private final int least;
  private int total;
  private int nodes;

  /** Smaller communities do not count. */
  SizeHistogram(int least) {
    this.least = least;
  }

  public int nodes() {
    return nodes;
  }

  void add(int size, int communities) {
    if (size < least) return;
    nodes += size * communities;
    total += communities;
    if (counts.addTo(size, communities) + communities == 0) counts.remove(size);
  }

  public int total() {
    return total;
  }

  /** The nearest-rank sizes at {@link Summary#QUANTILES}. */
  public int[] quantiles() {
    int[] sizes = new int[Summary.QUANTILES.size()];
    long seen = 0;
    int next = 0;
    int[] present = counts.keySet().toIntArray();
    Arrays.sort(present);
    for (int size : present) {
      seen += counts.get(size);
      while (next < sizes.length && seen * 1000 >= (long) Summary.QUANTILES.get(next) * total)
        sizes[next++] = size;
    }
    return sizes;
  }
}

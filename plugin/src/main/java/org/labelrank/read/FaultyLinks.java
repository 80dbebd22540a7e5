package org.labelrank.read;

import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import org.jspecify.annotations.Nullable;

/** Relationships that have some fault, counted by pair of nodes. */
public final class FaultyLinks {
  private final Long2IntOpenHashMap byPair = new Long2IntOpenHashMap();
  private long count;
  private @Nullable Object example;

  public long count() {
    return count;
  }

  /** The one seen last, while there are any. */
  public @Nullable Object example() {
    return count == 0 ? null : example;
  }

  public long bytes() {
    return 24L * byPair.size();
  }

  synchronized void add(int a, int b, Object description) {
    byPair.addTo(pair(a, b), 1);
    count++;
    example = description;
  }

  void forget(int a, int b) {
    if (count > 0) count -= byPair.remove(pair(a, b));
  }

  void forgetAllAt(IntSet nodes) {
    if (nodes.isEmpty()) return;
    for (long pair : byPair.keySet().toLongArray()) {
      if (nodes.contains((int) pair) || nodes.contains((int) (pair >> 32)))
        count -= byPair.remove(pair);
    }
  }

  private static long pair(int a, int b) {
    return ((long) Math.min(a, b) << 32) | Math.max(a, b);
  }
}

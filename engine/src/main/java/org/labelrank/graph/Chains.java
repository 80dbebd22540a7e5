package org.labelrank.graph;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * Finds numbered entries by a key that their owner keeps. It is a chained hash table of about half
 * the size of a general map, and nearby keys go to nearby buckets, so a scan stays in cache.
 */
public final class Chains {
  /** After the last entry of a chain. */
  public static final int END = -1;

  private final IntToLongFunction keyOf;
  private final int load;
  private int[] next;
  private int[] buckets;
  private int size;

  /**
   * An entry's key must stay the same while it is listed.
   *
   * @param load how many entries a bucket may have on average
   * @param expected how many entries to make room for
   */
  public Chains(IntToLongFunction keyOf, int load, int expected) {
    this.keyOf = keyOf;
    this.load = load;
    next = new int[expected];
    buckets = buckets(expected);
  }

  private int[] buckets(int entries) {
    int[] empty = new int[HashCommon.nextPowerOfTwo(Math.max(16, (entries + load - 1) / load))];
    Arrays.fill(empty, END);
    return empty;
  }

  /** Some entry with this key, or END. */
  public int first(long key) {
    return from(buckets[bucket(key)], key);
  }

  /** A further one, or END. */
  public int after(int entry, long key) {
    return from(next[entry], key);
  }

  private int from(int start, long key) {
    int entry = start;
    while (entry != END && keyOf.applyAsLong(entry) != key) entry = next[entry];
    return entry;
  }

  public void add(int entry) {
    if (entry >= next.length) next = Arrays.copyOf(next, Capacity.above(entry));
    if (++size > (long) load * buckets.length) rehash();
    link(entry);
  }

  /** It costs the length of the entry's chain. */
  public void remove(int entry) {
    size--;
    int bucket = bucket(keyOf.applyAsLong(entry));
    if (buckets[bucket] == entry) {
      buckets[bucket] = next[entry];
    } else {
      int before = buckets[bucket];
      while (next[before] != entry) before = next[before];
      next[before] = next[entry];
    }
  }

  private void rehash() {
    int[] old = buckets;
    buckets = buckets(size);
    for (int head : old) {
      for (int entry = head, following; entry != END; entry = following) {
        following = next[entry];
        link(entry);
      }
    }
  }

  private void link(int entry) {
    int bucket = bucket(keyOf.applyAsLong(entry));
    next[entry] = buckets[bucket];
    buckets[bucket] = entry;
  }

  // Scrambling only the high bits spreads strided keys and keeps neighbours together.
  private int bucket(long key) {
    long lap = key >>> Integer.numberOfTrailingZeros(buckets.length);
    return (int) (key + HashCommon.mix(lap)) & (buckets.length - 1);
  }

  public int size() {
    return size;
  }

  public long bytes() {
    return 4L * (next.length + buckets.length);
  }
}

package org.labelrank.graph;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Maps database node ids to dense indexes and back.
 *
 * <p>A chained table that hashes nearby ids to nearby buckets: at 16 to 20 bytes a node it is about
 * half the size of a general map plus its inverse, and a scan in id order stays in cache.
 *
 * <p>One thread changes it. Others may call {@link #contains} at any time.
 */
public final class NodeIndex {
  public static final int ABSENT = -1;

  private long[] ids;
  private int[] chain;
  private int[] buckets = new int[0];
  private int bound;
  private int count;
  private final IntArrayList removed = new IntArrayList();
  private final IntArrayList free = new IntArrayList();

  /** Indexes distinct ids in the given order, and keeps the array. */
  public NodeIndex(long[] ids) {
    this.ids = ids;
    chain = new int[ids.length];
    bound = ids.length;
    count = ids.length;
    rehash();
  }

  public int count() {
    return count;
  }

  /** All indexes are below this; those of removed nodes are holes. */
  public int bound() {
    return bound;
  }

  public boolean exists(int node) {
    return ids[node] >= 0;
  }

  public long id(int node) {
    return ids[node];
  }

  public int indexOf(long id) {
    int node = buckets[bucket(id)];
    while (node != ABSENT && ids[node] != id) node = chain[node];
    return node;
  }

  public synchronized boolean contains(long id) {
    return indexOf(id) != ABSENT;
  }

  public long bytes() {
    return 12L * ids.length + 4L * buckets.length;
  }

  synchronized int add(long id) {
    int node = free.isEmpty() ? bound++ : free.popInt();
    if (node == ids.length) {
      ids = Arrays.copyOf(ids, Capacity.above(node));
      chain = Arrays.copyOf(chain, ids.length);
    }
    ids[node] = id;
    if (++count > buckets.length) rehash();
    else link(node);
    return node;
  }

  synchronized void remove(int node) {
    int bucket = bucket(ids[node]);
    if (buckets[bucket] == node) {
      buckets[bucket] = chain[node];
    } else {
      int before = buckets[bucket];
      while (chain[before] != node) before = chain[before];
      chain[before] = chain[node];
    }
    ids[node] = -1;
    count--;
    removed.add(node);
  }

  /** Lets new nodes take the indexes of removed ones. Until then an index names one node. */
  void recycle() {
    free.addAll(removed);
    removed.clear();
  }

  private void rehash() {
    buckets = new int[HashCommon.nextPowerOfTwo(Math.max(16, count))];
    Arrays.fill(buckets, ABSENT);
    for (int node = 0; node < bound; node++) {
      if (exists(node)) link(node);
    }
  }

  private void link(int node) {
    int bucket = bucket(ids[node]);
    chain[node] = buckets[bucket];
    buckets[bucket] = node;
  }

  // Scrambling only the high bits spreads strided ids and keeps neighbours together.
  private int bucket(long id) {
    long lap = id >>> Integer.numberOfTrailingZeros(buckets.length);
    return (int) (id + HashCommon.mix(lap)) & (buckets.length - 1);
  }
}

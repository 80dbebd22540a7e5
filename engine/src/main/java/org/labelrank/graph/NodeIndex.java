package org.labelrank.graph;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Maps database node ids to dense indexes and back.
 *
 * <p>Most graphs have consecutive ids, and a node whose id is the first plus its index needs no
 * lookup. The others are in a chained table that hashes nearby ids to nearby buckets: at 16 to 20
 * bytes a node it is about half the size of a general map plus its inverse, and a scan in id order
 * stays in cache.
 *
 * <p>One thread changes it. Others may call {@link #contains} at any time.
 */
public final class NodeIndex {
  public static final int ABSENT = -1;

  private long[] ids;
  private final long first;
  private int[] chain = new int[0];
  private int hashed;
  private int[] buckets = new int[0];
  private int bound;
  private int count;
  private final IntArrayList removed = new IntArrayList();
  private final IntArrayList free = new IntArrayList();

  /** Indexes distinct ids in the given order, and keeps the array. */
  public NodeIndex(long[] ids) {
    this.ids = ids;
    first = ids.length == 0 ? 0 : ids[0];
    bound = ids.length;
    count = ids.length;
    for (int node = 0; node < bound; node++) {
      if (isHashed(node)) hashed++;
    }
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
    long offset = id - first;
    if (offset >= 0 && offset < bound && ids[(int) offset] == id) return (int) offset;
    int node = buckets[bucket(id)];
    while (node != ABSENT && ids[node] != id) node = chain[node];
    return node;
  }

  public synchronized boolean contains(long id) {
    return indexOf(id) != ABSENT;
  }

  public long bytes() {
    return 8L * ids.length + 4L * (chain.length + buckets.length);
  }

  synchronized int add(long id) {
    int node = free.isEmpty() ? bound++ : free.popInt();
    if (node == ids.length) ids = Arrays.copyOf(ids, Capacity.above(node));
    ids[node] = id;
    count++;
    if (!isHashed(node)) return node;
    if (++hashed > buckets.length) rehash();
    else link(node);
    return node;
  }

  synchronized void remove(int node) {
    if (isHashed(node)) unlink(node);
    ids[node] = -1;
    count--;
    removed.add(node);
  }

  private boolean isHashed(int node) {
    return exists(node) && ids[node] != first + node;
  }

  private void unlink(int node) {
    hashed--;
    int bucket = bucket(ids[node]);
    if (buckets[bucket] == node) {
      buckets[bucket] = chain[node];
    } else {
      int before = buckets[bucket];
      while (chain[before] != node) before = chain[before];
      chain[before] = chain[node];
    }
  }

  /** Lets new nodes take the indexes of removed ones. Until then an index names one node. */
  void recycle() {
    free.addAll(removed);
    removed.clear();
  }

  private void rehash() {
    buckets = new int[HashCommon.nextPowerOfTwo(Math.max(16, hashed))];
    Arrays.fill(buckets, ABSENT);
    for (int node = 0; node < bound; node++) {
      if (isHashed(node)) link(node);
    }
  }

  private void link(int node) {
    if (node >= chain.length) chain = Arrays.copyOf(chain, ids.length);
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

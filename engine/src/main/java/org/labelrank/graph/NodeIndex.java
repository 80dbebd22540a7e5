package org.labelrank.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Maps database node ids to dense indexes and back.
 *
 * <p>Most graphs have consecutive ids, and a node whose id is the first plus its index needs no
 * lookup. The others are in {@link Chains}.
 *
 * <p>One thread changes it. Others may call {@link #contains} at any time.
 */
public final class NodeIndex {
  public static final int ABSENT = Chains.END;

  private long[] ids;
  private final long first;
  private final Chains hashed;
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
    hashed =
        new Chains(this::id, 1, (int) IntStream.range(0, bound).filter(this::isHashed).count());
    IntStream.range(0, bound).filter(this::isHashed).forEach(hashed::add);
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
    return hashed.first(id);
  }

  public synchronized boolean contains(long id) {
    return indexOf(id) != ABSENT;
  }

  public long bytes() {
    return 8L * ids.length + hashed.bytes();
  }

  synchronized int add(long id) {
    int node = free.isEmpty() ? bound++ : free.popInt();
    if (node == ids.length) ids = Arrays.copyOf(ids, Capacity.above(node));
    ids[node] = id;
    count++;
    if (isHashed(node)) hashed.add(node);
    return node;
  }

  synchronized void remove(int node) {
    if (isHashed(node)) hashed.remove(node);
    ids[node] = -1;
    count--;
    removed.add(node);
  }

  synchronized void renumber(int[] nodes, long[] others) {
    Arrays.stream(nodes).filter(this::isHashed).forEach(hashed::remove);
    for (int i = 0; i < nodes.length; i++) ids[nodes[i]] = others[i];
    Arrays.stream(nodes).filter(this::isHashed).forEach(hashed::add);
  }

  private boolean isHashed(int node) {
    return exists(node) && ids[node] != first + node;
  }

  /** Lets new nodes take the indexes of removed ones. Until then an index names one node. */
  void recycle() {
    free.addAll(removed);
    removed.clear();
  }
}

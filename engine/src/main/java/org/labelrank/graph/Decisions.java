package org.labelrank.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * The pairs of nodes that users want together, or apart. A pair's decision is a set of bits, since
 * it can be both.
 */
public final class Decisions {
  public static final int TOGETHER = 1;
  public static final int APART = 2;

  /** The rows take memory only up to the last node that has a decision. */
  private final Rows rows = new Rows(0);

  private int bound;

  private Long2IntMap loading = new Long2IntOpenHashMap(0);

  public int of(int a, int b) {
    return a < bound ? (int) rows.get(a, b) : 0;
  }

  public boolean hasAny(int node) {
    return count(node) > 0;
  }

  public int count(int node) {
    return node < bound ? rows.size(node) : 0;
  }

  /** The nodes with which this one has a decision of one of these kinds, ascending. */
  public int[] others(int node, int kinds) {
    if (!hasAny(node)) return IntArrays.EMPTY_ARRAY;
    IntList others = new IntArrayList(rows.size(node));
    for (int e = rows.start(node); e < rows.end(node); e++) {
      if (((int) rows.values(node)[e] & kinds) != 0) others.add(rows.keys(node)[e]);
    }
    return others.toIntArray();
  }

  /** 0 withdraws the decision. A node has none about itself. */
  public void set(int a, int b, int decision) {
    if (a == b || decision == of(a, b)) return;
    bound = Math.max(bound, Math.max(a, b) + 1);
    rows.ensureRows(bound);
    rows.put(a, b, decision);
    rows.put(b, a, decision);
  }

  /** For the threads of a load. */
  public synchronized void add(int a, int b, int decision) {
    loading.merge(
        (long) Math.min(a, b) << 32 | Math.max(a, b), decision, (one, other) -> one | other);
  }

  /**
   * Ends a load. In this order each row only grows at its end, which is cheap however long it is.
   */
  public synchronized void finishLoad() {
    for (long pair : loading.keySet().longStream().sorted().toArray())
      set((int) (pair >> 32), (int) pair, loading.get(pair));
    loading = new Long2IntOpenHashMap(0);
  }

  void tidy() {
    rows.compactIfWasteful();
  }

  long bytes() {
    return rows.bytes();
  }
}

package org.labelrank.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;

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

  public int of(int a, int b) {
    return a < bound ? (int) rows.get(a, b) : 0;
  }

  public boolean hasAny(int node) {
    return node < bound && rows.size(node) > 0;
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
    set(a, b, of(a, b) | decision);
  }

  void tidy() {
    rows.compactIfWasteful();
  }

  long bytes() {
    return rows.bytes();
  }
}

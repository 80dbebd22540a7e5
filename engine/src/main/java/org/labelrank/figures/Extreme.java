package org.labelrank.figures;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.NodeValues;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Tally;

/**
 * The first value in some order. Each community keeps its nodes sorted in a treap (Seidel and
 * Aragon, 1996), so the next value is at hand when the first leaves. A change costs the logarithm
 * of the size.
 */
final class Extreme implements Tally {
  // Nodes stand as their index plus one, so that a new cell of an array means no node.
  private static final int EMPTY = 0;

  private final NodeValues values;
  private final int column;
  private final Comparator<Object> order;
  private final Counters roots = new Counters();

  /** By node: its earlier and its later child. */
  private final Counters[] children = {new Counters(), new Counters()};

  Extreme(Partition partition, int column, Comparator<Object> order) {
    values = partition.graph().values();
    this.column = column;
    this.order = order;
  }

  @Override
  public void add(int c, int node, Object value, int sign) {
    roots.set(
        c,
        sign > 0 ? insert(roots.get(c), node + 1, value) : remove(roots.get(c), node + 1, value));
  }

  /** Each of these three returns the tree's new root. */
  private int insert(int tree, int node, Object value) {
    if (tree == EMPTY) {
      for (Counters side : children) side.set(node, EMPTY);
      return node;
    }
    int side = side(node, value, tree);
    int child = insert(children[side].get(tree), node, value);
    if (priority(child) < priority(tree)) {
      children[side].set(tree, child);
      return tree;
    }
    children[side].set(tree, children[1 - side].get(child));
    children[1 - side].set(child, tree);
    return child;
  }

  private int remove(int tree, int node, Object value) {
    if (tree == node) return join(children[0].get(node), children[1].get(node));
    int side = side(node, value, tree);
    children[side].set(tree, remove(children[side].get(tree), node, value));
    return tree;
  }

  private int join(int earlier, int later) {
    if (earlier == EMPTY || later == EMPTY) return earlier + later;
    if (priority(earlier) > priority(later)) {
      children[1].set(earlier, join(children[1].get(earlier), later));
      return earlier;
    }
    children[0].set(later, join(earlier, children[0].get(later)));
    return later;
  }

  private int side(int node, Object value, int other) {
    int byValue = order.compare(value, value(other));
    return (byValue == 0 ? node < other : byValue < 0) ? 0 : 1;
  }

  private static int priority(int node) {
    return HashCommon.murmurHash3(node);
  }

  private Object value(int node) {
    return requireNonNull(values.get(node - 1, column));
  }

  @Override
  public @Nullable Object valueWith(int c, @Nullable Object lost, List<Object> gained) {
    List<Object> candidates = new ArrayList<>(2);
    listFirst(roots.get(c), lost == null ? 1 : 2, candidates);
    if (lost != null) candidates.remove(lost);
    candidates.addAll(gained);
    return candidates.isEmpty() ? null : Collections.min(candidates, order);
  }

  private void listFirst(int tree, int most, List<Object> first) {
    if (tree == EMPTY || first.size() == most) return;
    listFirst(children[0].get(tree), most, first);
    if (first.size() < most) first.add(value(tree));
    listFirst(children[1].get(tree), most, first);
  }

  @Override
  public long bytes() {
    return roots.bytes() + children[0].bytes() + children[1].bytes();
  }
}

package org.labelrank.decisions;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.labelrank.graph.Decisions;
import org.labelrank.graph.Graph;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;
import org.labelrank.work.Control;

/**
 * Links in the order in which they get to join their ends: by rank, and then by falling weight.
 * Deterministic.
 */
final class LinkOrder {
  /** Receives a link's ends. */
  interface Action {
    void accept(int a, int b);
  }

  private final Graph graph;
  private final boolean calm;
  private final LongSet lost;
  private final Partition partition;
  private final LongArrayList ends = new LongArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();
  private final IntArrayList ranks = new IntArrayList();

  /**
   * Decisions come first, and among them those that have not {@code lost} before. If {@code calm},
   * links whose ends were together at the last commit come before others, which keeps ids as they
   * are.
   */
  LinkOrder(Partition partition, boolean calm, LongSet lost) {
    this.partition = partition;
    this.calm = calm;
    this.lost = lost;
    graph = partition.graph();
  }

  /**
   * Adds the node's links to the neighbours that pass the test, and returns whether there were any.
   */
  boolean add(int node, IntPredicate test) {
    int before = ends.size();
    for (int other : graph.neighbours(node)) {
      if (!test.test(other)) continue;
      ends.add(SharedMembers.pair(Math.min(node, other), Math.max(node, other)));
      weights.add(graph.weight(node, other) + (graph.directed() ? graph.weight(other, node) : 0));
      boolean lasting =
          calm
              && partition.origin(node) != NONE
              && partition.origin(node) == partition.origin(other);
      ranks.add(
          ((graph.decisions().of(node, other) & Decisions.TOGETHER) == 0
                  ? 4
                  : lost.contains(ends.topLong()) ? 2 : 0)
              + (lasting ? 0 : 1));
    }
    return ends.size() > before;
  }

  void forEach(Control control, Action action) {
    int[] order = IntStream.range(0, ends.size()).toArray();
    IntArrays.unstableSort(
        order,
        (i, j) -> {
          int first = Integer.compare(ranks.getInt(i), ranks.getInt(j));
          if (first == 0) first = Double.compare(weights.getDouble(j), weights.getDouble(i));
          return first != 0 ? first : Long.compare(ends.getLong(i), ends.getLong(j));
        });
    for (int i = 0; i < order.length; i++) {
      if (i % 4096 == 0) control.check();
      action.accept(
          SharedMembers.from(ends.getLong(order[i])), SharedMembers.to(ends.getLong(order[i])));
    }
  }
}

package org.labelrank.engine;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Decisions;
import org.labelrank.graph.Graph;
import org.labelrank.graph.HubFilter;
import org.labelrank.partition.Pass;
import org.labelrank.work.Control;

/**
 * Finds paths in an engine's graph, by slot. A search costs what it visits, and lets updates in now
 * and then.
 */
final class Routes {
  /** A node's entries in the maps and the queue. */
  private static final long BYTES_PER_NODE = 100;

  private record Reached(int node, double weakest) {}

  private final Graph graph;
  private final @Nullable HubFilter hubs;
  private final Control control;
  private final Pass pass;

  Routes(Engine engine, Control control, Runnable pause) {
    graph = engine.graph;
    hubs = engine.hubs;
    this.control = control;
    pass = new Pass(pause);
  }

  /**
   * Of the paths through allowed nodes whose weakest link is the strongest, a shortest. It is empty
   * if there is none.
   */
  int[] strongest(int from, int to, IntPredicate allowed) {
    double weakest = bottleneck(from, to, allowed);
    return weakest == 0
        ? new int[0]
        : shortest(
            from,
            to,
            node ->
                Arrays.stream(graph.neighbours(node))
                    .filter(other -> allowed.test(other) && strength(node, other) >= weakest)
                    .toArray());
  }

  /** Through any nodes, and also over the links of hubs if those are {@code counted}. */
  int[] any(int from, int to, boolean counted) {
    HubFilter aside = counted ? hubs : null;
    return shortest(
        from,
        to,
        node ->
            aside == null
                ? graph.neighbours(node)
                : IntStream.concat(
                        Arrays.stream(graph.neighbours(node)),
                        Arrays.stream(aside.hiddenNeighbours(node)))
                    .toArray());
  }

  /** A decision to keep two nodes together is stronger than any weight. */
  double strength(int a, int b) {
    return (graph.decisions().of(a, b) & Decisions.TOGETHER) != 0
        ? Double.POSITIVE_INFINITY
        : weight(a, b);
  }

  double weight(int a, int b) {
    return graph.weight(a, b) + (graph.directed() ? graph.weight(b, a) : 0);
  }

  /**
   * Dijkstra's method, with a path's weakest link in place of its length. It returns 0 if there is
   * no path.
   */
  private double bottleneck(int from, int to, IntPredicate allowed) {
    Int2DoubleMap best = new Int2DoubleOpenHashMap();
    PriorityQueue<Reached> open =
        new PriorityQueue<>(Comparator.comparingDouble(Reached::weakest).reversed());
    best.put(from, Double.POSITIVE_INFINITY);
    for (Reached at = new Reached(from, Double.POSITIVE_INFINITY);
        at != null && at.weakest > best.get(to);
        at = open.poll()) {
      if (at.weakest < best.get(at.node)) continue;
      int[] others = graph.neighbours(at.node);
      for (int other : others) {
        double weakest = allowed.test(other) ? Math.min(at.weakest, strength(at.node, other)) : 0;
        if (weakest <= best.get(other)) continue;
        best.put(other, weakest);
        open.add(new Reached(other, weakest));
      }
      did(others.length, best.size() + open.size());
    }
    return best.get(to);
  }

  private int[] shortest(int from, int to, IntFunction<int[]> neighbours) {
    Int2IntMap before = new Int2IntOpenHashMap(new int[] {from}, new int[] {from});
    IntList queue = IntArrayList.of(from);
    for (int i = 0; i < queue.size() && !before.containsKey(to); i++) {
      int[] others = neighbours.apply(queue.getInt(i));
      for (int other : others) {
        if (before.containsKey(other)) continue;
        before.put(other, queue.getInt(i));
        queue.add(other);
      }
      did(others.length, queue.size());
    }
    if (!before.containsKey(to)) return new int[0];
    IntList path = IntArrayList.of(to);
    for (int node = to; node != from; path.add(node)) node = before.get(node);
    return IntArrays.reverse(path.toIntArray());
  }

  private void did(int links, int nodes) {
    control.need(BYTES_PER_NODE * (nodes >> 12 << 12));
    pass.did(20 + 4 * links);
  }
}

package org.labelrank.decisions;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.cycle.Parts;
import org.labelrank.graph.Decisions;
import org.labelrank.graph.Graph;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;

/**
 * Some nodes in pieces, which join one pair at a time unless that would break a rule. Nodes go by
 * their place in the array.
 */
final class Pieces {
  private final Graph graph;
  private final ValueRules rules;
  private final int[] nodes;
  private final Int2IntOpenHashMap places;
  private final int[] parents;
  private final int[] sizes;

  /** By root, for the pieces that hold a value or a veto. */
  private final @Nullable Held[] held;

  /** Pairs of roots that cannot join. Pieces only grow, so that lasts. */
  private final LongSet refused = new LongOpenHashSet(0);

  /**
   * {@code agreed} is by column, and NaN where no node has a value. {@code vetoed} has the places
   * of nodes that must stay out.
   */
  private record Held(double[] agreed, LongSet taken, IntList vetoed) {
    int size() {
      return taken.size() + vetoed.size();
    }
  }

  Pieces(Graph graph, ValueRules rules, int[] nodes) {
    this.graph = graph;
    this.rules = rules;
    this.nodes = nodes;
    parents = IntStream.range(0, nodes.length).toArray();
    places = new Int2IntOpenHashMap(nodes, parents);
    places.defaultReturnValue(NONE);
    sizes = new int[nodes.length];
    Arrays.fill(sizes, 1);
    held = new Held[nodes.length];
    for (int place = 0; place < nodes.length; place++) held[place] = heldBy(nodes[place]);
  }

  private @Nullable Held heldBy(int node) {
    Held own = new Held(new double[rules.agreeing()], new LongOpenHashSet(0), new IntArrayList(0));
    boolean any = false;
    for (int column = rules.first(); column < rules.end(); column++) {
      double value = graph.values().number(node, column);
      any |= !Double.isNaN(value);
      if (rules.mustAgree(column)) own.agreed[column - rules.first()] = value;
      else if (!Double.isNaN(value)) own.taken.add(Conflicts.key(0, column, value));
    }
    for (int other : graph.decisions().others(node, Decisions.APART)) {
      if (placeOf(other) != NONE) own.vetoed.add(placeOf(other));
    }
    return any || !own.vetoed.isEmpty() ? own : null;
  }

  int placeOf(int node) {
    return places.get(node);
  }

  int root(int place) {
    while (parents[place] != place) {
      parents[place] = parents[parents[place]];
      place = parents[place];
    }
    return place;
  }

  int size(int place) {
    return sizes[root(place)];
  }

  /** Whether the pieces of the two are one, or could be. It costs what the lesser holds. */
  boolean mayJoin(int first, int second) {
    int a = root(first);
    int b = root(second);
    Held inA = held[a];
    Held inB = held[b];
    long pair = SharedMembers.pair(Math.min(a, b), Math.max(a, b));
    if (a == b || inA == null || inB == null) return true;
    if (!refused.contains(pair)
        && (inA.size() > inB.size() ? fits(inB, inA, a) : fits(inA, inB, b))) return true;
    refused.add(pair);
    return false;
  }

  /** Returns whether the two are in one piece afterwards. */
  boolean join(int first, int second) {
    int a = root(first);
    int b = root(second);
    if (a == b) return true;
    Held inA = held[a];
    Held inB = held[b];
    if (inA != null && inB != null) {
      if (inA.size() > inB.size()) return join(b, a);
      if (!mayJoin(a, b)) return false;
      Arrays.setAll(
          inB.agreed,
          column -> Double.isNaN(inB.agreed[column]) ? inA.agreed[column] : inB.agreed[column]);
      inB.taken.addAll(inA.taken);
      inB.vetoed.addAll(inA.vetoed);
    }
    int root = sizes[a] > sizes[b] ? a : b;
    parents[a + b - root] = root;
    sizes[root] = sizes[a] + sizes[b];
    held[a + b - root] = null;
    held[root] = inB != null ? inB : inA;
    return true;
  }

  private boolean fits(Held smaller, Held larger, int largerRoot) {
    for (int column = 0; column < smaller.agreed.length; column++) {
      if (Math.abs(smaller.agreed[column] - larger.agreed[column]) > 0) return false;
    }
    return smaller.taken.longStream().noneMatch(larger.taken::contains)
        && smaller.vetoed.intStream().noneMatch(place -> root(place) == largerRoot);
  }

  /** Makes each piece a community. The nodes must be one whole community. */
  void apply(Partition partition) {
    Parts parts =
        Parts.renumber(IntStream.range(0, nodes.length).map(this::root).toArray(), nodes.length);
    SharedMembers.move(partition, nodes, parts.of(), parts.count());
  }
}

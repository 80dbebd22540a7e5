package org.labelrank.decisions;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import org.labelrank.graph.Decisions;
import org.labelrank.graph.Graph;
import org.labelrank.partition.Partition;

/**
 * The sets of nodes that decisions tie together, to tell whether two of them could be tied too. A
 * set is read when it is first asked about, and only once, so that a node with many decisions does
 * not cost all of them for each. It holds while communities only join.
 */
final class Ties {
  private final Partition partition;
  private final Graph graph;
  private final ValueRules rules;

  /** By node: the pieces of all that its decisions reach, whether those hold or not. */
  private final Int2ObjectMap<Pieces> reached = new Int2ObjectOpenHashMap<>(0);

  Ties(Partition partition, ValueRules rules) {
    this.partition = partition;
    this.rules = rules;
    graph = partition.graph();
  }

  /** Of two nodes that should be together. */
  boolean mayTie(int a, int b) {
    Pieces pieces = around(a);
    return pieces.mayJoin(pieces.placeOf(a), pieces.placeOf(b));
  }

  void tie(int a, int b) {
    Pieces pieces = around(a);
    pieces.join(pieces.placeOf(a), pieces.placeOf(b));
  }

  private Pieces around(int start) {
    Pieces known = reached.get(start);
    if (known != null) return known;
    IntList nodes = IntArrayList.of(start);
    IntSet met = new IntOpenHashSet(nodes);
    IntList holding = new IntArrayList();
    for (int i = 0; i < nodes.size(); i++) {
      int node = nodes.getInt(i);
      for (int other : graph.decisions().others(node, Decisions.TOGETHER)) {
        if (met.add(other)) nodes.add(other);
        if (other > node && partition.of(other) == partition.of(node))
          holding.addAll(IntList.of(node, other));
      }
    }
    Pieces pieces = new Pieces(graph, rules, nodes.toIntArray());
    nodes.forEach(node -> reached.put(node, pieces));
    for (int i = 0; i < holding.size(); i += 2) tie(holding.getInt(i), holding.getInt(i + 1));
    return pieces;
  }
}

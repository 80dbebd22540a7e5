package org.labelrank.repair;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.labelrank.cycle.Network;
import org.labelrank.graph.Graph;
import org.labelrank.graph.RowBuffer;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.graph.Volumes;

/** Cuts a network out of the graph, with only the links inside it, and so its own null model. */
public final class Subnetwork {
  private Subnetwork() {}

  /** Of these nodes, by their place in the array. */
  public static Network of(Graph graph, int[] nodes) {
    Int2IntOpenHashMap places =
        new Int2IntOpenHashMap(nodes, IntStream.range(0, nodes.length).toArray());
    places.defaultReturnValue(NONE);
    return of(graph, nodes, places::get);
  }

  /**
   * A copy of these nodes, which have no link to any other. It keeps their degrees and the
   * resolution. {@code place} is scratch space by node.
   */
  public static Network closed(Network whole, int[] nodes, int[] place) {
    Rows rows = whole.rows();
    Volumes degrees = new Volumes(nodes.length, whole.degrees().directed());
    double weight = 0;
    for (int i = 0; i < nodes.length; i++) {
      place[nodes[i]] = i;
      degrees.set(i, whole.degrees().out(nodes[i]), whole.degrees().in(nodes[i]));
      weight += degrees.out(i);
    }
    RowBuffer buffer = new RowBuffer(new Rows(nodes.length));
    for (int i = 0; i < nodes.length; i++) {
      int node = nodes[i];
      buffer.begin(i, rows.size(node));
      for (int e = rows.start(node), end = rows.end(node); e < end; e++)
        buffer.addIf(true, place[Graph.neighbour(rows.keys(node)[e])], rows.values(node)[e]);
    }
    return new Network(
        buffer.finish(),
        degrees,
        nodes.length,
        nodes.length,
        weight > 0 ? weight : 1,
        whole.resolution());
  }

  /** Of these nodes of a network, without directions. */
  public static Network within(Network network, int[] nodes) {
    Int2IntOpenHashMap places =
        new Int2IntOpenHashMap(nodes, IntStream.range(0, nodes.length).toArray());
    places.defaultReturnValue(NONE);
    return of(network.rows(), false, nodes, places::get);
  }

  /**
   * Of units of nodes.
   *
   * @param nodes sorted by unit, which are numbered from 0 without a gap
   * @param unitOf NONE for any other node
   */
  public static Network of(Graph graph, int[] nodes, IntUnaryOperator unitOf) {
    return of(graph.rows(), graph.directed(), nodes, unitOf);
  }

  private static Network of(Rows rows, boolean directed, int[] nodes, IntUnaryOperator unitOf) {
    int count = unitOf.applyAsInt(nodes[nodes.length - 1]) + 1;

    RowBuffer buffer = new RowBuffer(new Rows(count));
    Volumes degrees = new Volumes(count, directed);
    Scores links = new Scores();
    double weight = 0;
    for (int unit = 0, from = 0, to = 0; unit < count; unit++, from = to) {
      long entries = 0;
      while (to < nodes.length && unitOf.applyAsInt(nodes[to]) == unit)
        entries += rows.size(nodes[to++]);
      links.reset((int) Math.min(entries, count));
      double in = 0;
      double out = 0;
      for (int i = from; i < to; i++) {
        int node = nodes[i];
        int[] keys = rows.keys(node);
        double[] weights = rows.values(node);
        for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
          int other = unitOf.applyAsInt(Graph.neighbour(keys[e]));
          if (other == NONE) continue;
          if (other != unit) links.add(other, weights[e]);
          if (Graph.incoming(keys[e])) in += weights[e];
          else out += weights[e];
        }
      }
      if (directed) degrees.set(unit, out, in);
      else degrees.set(unit, in / 2, in / 2);
      weight += degrees.out(unit);
      buffer.begin(unit, links.size());
      for (int i = 0; i < links.size(); i++) buffer.addIf(true, links.key(i), links.value(i));
    }
    return new Network(buffer.finish(), degrees, count, count, weight > 0 ? weight : 1, 1);
  }
}

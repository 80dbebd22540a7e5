package org.labelrank.cycle;

import java.util.Arrays;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Volumes;
import org.labelrank.partition.Partition;

/**
 * A graph at one layer of folding.
 *
 * @param movable nodes from this index on are anchors: each stands for a whole community that is
 *     held fixed, and has an empty row
 * @param weight the weight m of the whole graph, of which this layer may show a part
 */
public record Network(
    Rows rows, Volumes degrees, int movable, int size, double weight, double resolution) {
  public static Network of(Partition partition, int tenant, double resolution) {
    Graph graph = partition.graph();
    int size = graph.nodes().bound();
    double weight = partition.sums().weight(tenant);
    return new Network(
        graph.rows(), graph.degrees(), size, size, weight > 0 ? weight : 1, resolution);
  }

  /** The null model: the link weight that chance puts between the node and such a volume. */
  public double expected(int node, double out, double in) {
    return resolution * (degrees.out(node) / weight * in + degrees.in(node) / weight * out);
  }

  /** Each node in a community of its own. */
  public int[] singletons() {
    int[] community = new int[size];
    Arrays.setAll(community, node -> node);
    return community;
  }

  /** A copy of the labels in which each anchor has one of its own. */
  int[] withAnchorsApart(int[] labels) {
    int[] copy = labels.clone();
    for (int anchor = movable; anchor < size; anchor++) copy[anchor] = -1 - anchor;
    return copy;
  }
}

package org.labelrank.testkit;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Seeded graphs with planted communities. */
public final class Generator {
  private Generator() {}

  /**
   * Communities of 20 to 500 consecutive nodes, with skewed degrees, five edges a node, and a fifth
   * of the edges between communities. Node numbers run from 0 to {@code edges / 5}.
   */
  public static Edges planted(int edgeCount, long seed) {
    return planted(edgeCount, 5, seed);
  }

  /** The same with another number of edges a node. */
  public static Edges planted(int edgeCount, int perNode, long seed) {
    Random random = new Random(seed);
    int nodes = edgeCount / perNode;
    Edges edges = new Edges();
    for (int first = 0, size; first < nodes; first += size) {
      size = (int) (20 * Math.pow(25, random.nextDouble()));
      if (nodes - first - size < 20) size = nodes - first;
      LongOpenHashSet seen = new LongOpenHashSet();
      for (int node = first; node < first + size; node++) {
        for (int added = 0; added < perNode; ) {
          int other =
              random.nextInt(5) == 0
                  ? random.nextInt(nodes)
                  : first + (int) (size * Math.pow(random.nextDouble(), 2));
          if (other != node
              && seen.add(((long) Math.min(node, other) << 32) | Math.max(node, other))) {
            edges.add(node, other);
            added++;
          }
        }
      }
    }
    return edges;
  }

  /**
   * Four loose groups of ten nodes, with parallel links, a few loops, and whole weights that make
   * ties.
   */
  public static Edges fourGroups(Random random) {
    Edges edges = new Edges();
    boolean whole = random.nextBoolean();
    for (int e = 0; e < 3 * 40; e++) {
      int source = e % 40;
      int target =
          random.nextInt(5) == 0 ? random.nextInt(40) : source / 10 * 10 + random.nextInt(10);
      edges.add(source, target, whole ? 1 + random.nextInt(2) : 0.1 + 5 * random.nextDouble());
    }
    return edges;
  }

  /**
   * So many links of one weight between random nodes of the graph, each between two that have none
   * yet.
   */
  public static Edges randomLinks(Edges graph, int count, double weight, Random random) {
    Set<List<Integer>> taken = new HashSet<>();
    graph.forEach((a, b, any) -> taken.add(List.of(Math.min(a, b), Math.max(a, b))));
    int[] nodes = graph.nodes();
    Edges links = new Edges();
    while (links.size() < count) {
      int a = nodes[random.nextInt(nodes.length)];
      int b = nodes[random.nextInt(nodes.length)];
      if (a != b && taken.add(List.of(Math.min(a, b), Math.max(a, b)))) links.add(a, b, weight);
    }
    return links;
  }
}

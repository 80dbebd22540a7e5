package org.labelrank.bench;

import java.util.Random;
import org.labelrank.testkit.Edges;

/**
 * Seeded new relationships for a graph: four in five close a triangle, the others join any two
 * nodes.
 */
final class NewLinks {
  private final Random random = new Random(1);
  private final Edges edges;
  private final int[] nodes;

  /** By node: one of its neighbours, each as likely. */
  private final int[] neighbour;

  NewLinks(Edges edges) {
    this.edges = edges;
    nodes = edges.nodes();
    neighbour = new int[nodes[nodes.length - 1] + 1];
    int[] degrees = new int[neighbour.length];
    for (int e = 0; e < edges.size(); e++) {
      if (random.nextInt(++degrees[edges.source(e)]) == 0)
        neighbour[edges.source(e)] = edges.target(e);
      if (random.nextInt(++degrees[edges.target(e)]) == 0)
        neighbour[edges.target(e)] = edges.source(e);
    }
  }

  int anyNode() {
    return nodes[random.nextInt(nodes.length)];
  }

  Edges next(int count) {
    Edges links = new Edges();
    while (links.size() < count) {
      int e = random.nextInt(edges.size());
      if (random.nextInt(5) == 0) links.add(anyNode(), anyNode());
      else if (neighbour[edges.target(e)] != edges.source(e))
        links.add(edges.source(e), neighbour[edges.target(e)]);
    }
    return links;
  }
}

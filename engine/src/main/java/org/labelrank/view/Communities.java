package org.labelrank.view;

import java.util.function.IntPredicate;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.partition.Partition;

/**
 * The communities of one level, as far as a drawing must know them. They are numbered as in the
 * partition.
 */
public interface Communities {
  /** Of a hub, a drawing looks at only so many links. */
  int MOST_LINKS = 2000;

  /** Receives a node's links. */
  interface LinkAction {
    void accept(int other, double weight);
  }

  Partition partition();

  /** The community's lasting id. */
  long id(int community);

  /** Whether the community's nodes carry its id. */
  boolean isWritten(int community);

  /** The first so many that are shown and pass the test. */
  int[] largestFirst(IntPredicate test, long limit);

  default Graph graph() {
    return partition().graph();
  }

  default int of(int node) {
    return partition().of(node);
  }

  default int size(int community) {
    return partition().size(community);
  }

  default void forLinks(int node, LinkAction action) {
    Rows rows = graph().rows();
    for (int e = rows.start(node); e < Math.min(rows.end(node), rows.start(node) + MOST_LINKS); e++)
      action.accept(Graph.neighbour(rows.keys(node)[e]), rows.values(node)[e]);
  }
}

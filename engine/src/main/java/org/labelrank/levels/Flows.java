package org.labelrank.levels;

import org.labelrank.partition.Assignment;

/** Nodes in groups, as much as the map equation needs to know. */
interface Flows extends Assignment {
  /** The weight of the group's links to all other nodes of the graph. */
  double cut(int group);

  /** The sum of the cuts of all groups that share a null model with the node. */
  double totalCut(int node);

  default double term(int group) {
    return MapEquation.term(cut(group), volumes().total(group));
  }

  /** The cut that the node would have alone. {@code inRow} is the weight of its row. */
  double exit(int node, double inRow);

  /** Whether the node may join the group of this neighbour. */
  boolean mayJoin(int node, int neighbour);
}

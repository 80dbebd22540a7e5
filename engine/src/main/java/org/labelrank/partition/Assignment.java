package org.labelrank.partition;

import org.labelrank.graph.Volumes;

/** Nodes in communities, as much as settling needs to know. */
public interface Assignment {
  /** The community of each node. */
  int[] communities();

  Volumes volumes();

  int size(int community);

  /** An empty community. */
  int open();

  void move(int node, int community);
}

package org.labelrank.graph;

/** The changes that a reader of the database can make to a tracked graph. */
public interface Editor {
  /** Adds a node without links and returns its index. */
  int addNode(long id);

  /** Removes a node and its links. */
  void removeNode(int node);

  /** Sets a link's weight; 0 removes it, and the present weight changes nothing. */
  void setWeight(int from, int to, double weight);
}

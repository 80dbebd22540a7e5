package org.labelrank.partition;

/** Running sums over the communities of a partition, which tells them of every change. */
public interface Sums {
  /** The link's weight has changed in the graph. A weight of 0 is no link. */
  void linkChanged(int from, int to, double before, double after);

  /** Takes the node out (-1) before its degree or its traits change, and puts it back (1) after. */
  void countNode(int node, int sign);

  /** The same around a change of the node's values, or of whether it counts. */
  default void countValues(int node, int sign) {}

  /** All nodes may have other communities. */
  default void recount() {}

  /** The node has moved. Either community may be {@link Partition#NONE}. */
  void moved(int node, int from, int to);
}

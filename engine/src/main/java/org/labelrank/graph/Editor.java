package org.labelrank.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The changes that a reader of the database can make to a tracked graph. */
public interface Editor {
  /** Adds a node without links and returns its index. */
  int addNode(long id, @Nullable Object tenant);

  /** Those that the node has a link with, ascending. */
  int[] neighbours(int node);

  /** How many links the node has. */
  int degree(int node);

  /** Removes a node and its links. */
  void removeNode(int node);

  /** Sets a link's weight; 0 removes it, and the present weight changes nothing. */
  void setWeight(int from, int to, double weight);

  /** Sets whether the node {@link Graph#isCounted counts}, and how many neighbours it may have. */
  void setTraits(int node, boolean counted, int maxDegree);

  /** Sets the node's {@link NodeValues values}. */
  void setValues(int node, List<@Nullable Object> values);

  /** Sets what users have {@link Decisions decided} about two nodes. */
  void setDecision(int a, int b, int decision);

  /** Sets the node's {@link Digests digest}. */
  void setDigest(int node, int digest);

  /** Sets the digest of the relationships between two nodes. */
  void setDigest(int a, int b, int digest);
}

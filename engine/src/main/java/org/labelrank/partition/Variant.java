package org.labelrank.partition;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Scores;
import org.labelrank.work.Deferred;
import org.labelrank.work.Workers;

/** A way to find communities and keep them current, in the partition it is bound to. */
public interface Variant {
  /** What a run took. */
  record Run(int visitedNodes, int iterations, boolean converged) {}

  /** The graph's weight at the last run over all nodes, and how much of it has changed since. */
  record Drift(double weight, double changed) {
    public static final Drift NONE = new Drift(0, 0);
  }

  /** NONE for a variant whose updates do not drift from a fresh run. */
  default Drift drift() {
    return Drift.NONE;
  }

  /** Goes on from a stored drift, after {@link #resume}. */
  default void resumeDrift(Drift stored) {}

  /** Finds all communities; if {@code seeded}, starting from the partition as it stands. */
  Run detect(boolean seeded, Workers workers);

  /** Takes the partition as it stands for an earlier result. */
  void resume(Workers workers);

  /** Follows the changes, which are already in the graph. */
  Run update(Changes changes, Workers workers);

  /** Once no more nodes move in its partition. Others may have moved some since {@link #update}. */
  default void endUpdate(Changes changes) {}

  /** Whether it keeps something by the numbers of communities that must not be lost. */
  default boolean needsItsNumbers() {
    return false;
  }

  /** Whether later updates may leave large work {@link #deferred}. At first they may not. */
  default void mayDefer(boolean allowed) {}

  /** The one piece of work that is waited for. A later update may drop it. */
  default @Nullable Deferred deferred() {
    return null;
  }

  /** Adds the node's row to {@code row}, by community, in any scale. */
  void row(int node, Scores row);

  /**
   * How strongly a node would be drawn to the community; it would join none that is negative.
   *
   * @param weight of the node's links to it
   * @param ownDegree the part of the community's volume that is the node's own
   */
  default double attraction(int community, double weight, double degree, double ownDegree) {
    return weight;
  }

  /** The communities that are not connected, if the variant promises that all are. */
  BitSet fallenApart(Workers workers);

  long bytes();
}

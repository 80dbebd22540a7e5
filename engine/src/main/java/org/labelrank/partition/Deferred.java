package org.labelrank.partition;

import org.labelrank.graph.Graph;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * Work that is too large for an update to wait for. Another thread does it meanwhile, and the first
 * update after that takes over the result, as far as it still applies.
 */
public interface Deferred {
  /** In nodes and row entries: what a search gets through in a few ordinary updates' time. */
  long SMALL = 60_000;

  /** The nodes and row entries in so many of the graph's nodes, on average. */
  static long work(Graph graph, long nodes) {
    return (long) (nodes * (1 + graph.rows().entries() / (1.0 + graph.nodes().count())));
  }

  /** Its size, in the same measure. */
  long work();

  /** Copies what the work needs. The model may change during {@code pause}, and only then. */
  void read(Control control, Runnable pause);

  /** Works on the copy alone. */
  void compute(Workers workers);

  /** For any thread. */
  boolean isComputed();
}

package org.labelrank.journal;

import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Transaction;

/** A piece of a journal, in one node. It is never changed. */
public record Segment(Place place, long node, Items items) {
  /** Gets a segment's bytes, which stay off the heap. */
  public interface Items {
    /** Null if they are gone or damaged. */
    byte @Nullable [] read(Transaction tx);
  }
}

package org.labelrank.model;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import org.labelrank.engine.Move;
import org.labelrank.journal.MoveBatch;

/**
 * Remembers which of the nodes in a log of moves have been deleted, since Neo4j gives their node
 * ids to other nodes. Any thread may use it.
 */
final class Deletions {
  /** By node id: the position of the batch that deleted its latest node. */
  @GuardedBy("this")
  private final Long2LongMap deleted = new Long2LongOpenHashMap(0);

  /**
   * By node id: the position of the batch in which it lost its ids. The model no longer watches
   * such a node.
   */
  @GuardedBy("this")
  private final Long2LongMap departed = new Long2LongOpenHashMap(0);

  /** The position up to which the log has been followed. */
  @GuardedBy("this")
  private long next;

  @GuardedBy("this")
  private int sizeAfterSweep;

  synchronized void follow(MoveBatch batch) {
    next = batch.position() + 1;
    if (batch.restates()) return;
    for (Move move : batch.moves()) {
      for (long node : move.nodes().toLongArray()) {
        if (move.deleted()) deleted.put(node, batch.position());
        if (move.to().isAbsent() && !move.deleted()) departed.put(node, batch.position());
        else departed.remove(node);
      }
    }
  }

  synchronized long next() {
    return next;
  }

  /** Whether the node of a move in the batch at this position has been deleted since. */
  synchronized boolean isDeleted(long node, Move move, long position) {
    // Within one batch, a deletion comes before the arrival of the next node with that id.
    return move.deleted() || deleted.getOrDefault(node, -1) > position;
  }

  synchronized boolean hasDeparted(long node) {
    return departed.containsKey(node);
  }

  /** Forgets what only batches before this position could ask, once that is worth a pass. */
  synchronized void sweep(long position) {
    if (deleted.size() + departed.size() < 2 * sizeAfterSweep + 1024) return;
    deleted.values().removeIf((long at) -> at < position);
    departed.values().removeIf((long at) -> at < position);
    sizeAfterSweep = deleted.size() + departed.size();
  }

  synchronized long bytes() {
    return 32L * (deleted.size() + departed.size());
  }
}

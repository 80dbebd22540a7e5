package org.labelrank.journal;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.stream.LongStream;
import org.labelrank.engine.Move;
import org.labelrank.engine.Traits;

/**
 * Remembers which of the nodes in a journal have been deleted, since Neo4j gives their node ids to
 * other nodes. It leaves out members with keys, which tell their nodes. Any thread may use it.
 */
public final class Deletions {
  /** By node id: the position of the batch that deleted its latest node. */
  @GuardedBy("this")
  private final Long2LongMap deleted = new Long2LongOpenHashMap(0);

  /**
   * By node id: the position of the batch in which it lost its ids. The model no longer watches
   * such a node.
   */
  @GuardedBy("this")
  private final Long2LongMap departed = new Long2LongOpenHashMap(0);

  @GuardedBy("this")
  private int sizeAfterSweep;

  public synchronized void follow(MoveBatch batch) {
    for (Move move : batch.moves()) {
      for (long node : move.identities().toLongArray()) {
        if (Traits.isKey(node)) continue;
        if (move.deleted()) deleted.put(node, batch.position());
        if (move.to().isAbsent() && !move.deleted()) departed.put(node, batch.position());
        else departed.remove(node);
      }
    }
  }

  /** For a copy of the database, in which the nodes that had left cannot be found. */
  public synchronized void loseDeparted() {

    departed.keySet().forEach(node -> deleted.put(node, departed.get(node) + 1));
    departed.clear();
  }

  /** A copy of one of its two maps, as nodes and positions in turn. */
  synchronized long[] pairs(int map) {
    return map(map).long2LongEntrySet().stream()
        .flatMapToLong(entry -> LongStream.of(entry.getLongKey(), entry.getLongValue()))
        .toArray();
  }

  synchronized void put(int map, long node, long position) {
    map(map).put(node, position);
  }

  @GuardedBy("this")
  private Long2LongMap map(int map) {
    return map == 0 ? deleted : departed;
  }

  /** Whether the node of a move in the batch at this position has been deleted since. */
  public synchronized boolean isDeleted(long node, Move move, long position) {
    // Within one batch, a deletion comes before the arrival of the next node with that id.
    return move.deleted() || deleted.getOrDefault(node, -1) > position;
  }

  public synchronized boolean hasDeparted(long node) {
    return departed.containsKey(node);
  }

  /** Forgets what only batches before this position could ask, once that is worth a pass. */
  public synchronized void sweep(long position) {
    if (deleted.size() + departed.size() < 2 * sizeAfterSweep + 1024) return;
    deleted.values().removeIf((long at) -> at < position);
    departed.values().removeIf((long at) -> at < position);
    sizeAfterSweep = deleted.size() + departed.size();
  }

  public synchronized long bytes() {
    return 32L * (deleted.size() + departed.size());
  }
}

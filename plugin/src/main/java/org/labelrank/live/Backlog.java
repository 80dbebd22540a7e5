package org.labelrank.live;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.LongStream;
import org.labelrank.graph.Graph;
import org.labelrank.graph.NodeIndex;
import org.labelrank.graph.Rows;
import org.labelrank.store.OwnTransaction;
import org.labelrank.store.PropertyWriter;
import org.labelrank.tracking.CommunityTable;
import org.labelrank.tracking.Tracker;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.GraphDatabaseService;

/**
 * Nodes whose properties may be behind the model. The newest are written first, so a small update
 * does not wait behind a large merge. A node stays until its write has committed.
 */
final class Backlog {
  /** Nodes in a transaction: users who want one of them wait for it. */
  static final int BATCH = 4096;

  private final Tracker tracker;
  private final PropertyWriter writer;
  private final IntArrayList due = new IntArrayList();
  private final IntArrayList locked = new IntArrayList();
  private final BitSet listed = new BitSet();
  private long written;

  Backlog(Tracker tracker, PropertyWriter writer) {
    this.tracker = tracker;
    this.writer = writer;
  }

  void add(int node) {
    if (listed.get(node)) return;
    listed.set(node);
    due.add(node);
  }

  void addAll() {
    for (int node = tracker.graph().nodes().bound() - 1; node >= 0; node--) add(node);
  }

  /** Memberships follow from a node's links and its neighbours' ids. */
  void addWithNeighbours(int node) {
    add(node);
    Rows rows = tracker.graph().rows();
    for (int e = rows.start(node); e < rows.end(node); e++)
      add(Graph.neighbour(rows.keys(node)[e]));
  }

  int dueCount() {
    return due.size();
  }

  int size() {
    return due.size() + locked.size();
  }

  /** The properties written so far. */
  long written() {
    return written;
  }

  LongStream lockedIds() {
    return locked.intStream().mapToLong(tracker.graph().nodes()::id);
  }

  void retryLocked() {
    due.addAll(locked);
    locked.clear();
  }

  /** Writes the newest batch, and commits it together with what the transaction holds. */
  void writeAndCommit(OwnTransaction own) {
    finish(List.of(write(own, 0)));
  }

  /** Writes a batch on each thread. */
  void writeSome(GraphDatabaseService db, Workers workers, int batchesPerThread) {
    Batch[] batches =
        new Batch[Math.min(workers.threads() * batchesPerThread, (due.size() + BATCH - 1) / BATCH)];
    workers.forEach(
        batches.length,
        (worker, batch) -> {
          try (OwnTransaction own = new OwnTransaction(db)) {
            batches[batch] = write(own, batch);
          }
        });
    finish(List.of(batches));
  }

  private record Batch(IntList locked, long written) {}

  private Batch write(OwnTransaction own, int batch) {
    NodeIndex nodes = tracker.graph().nodes();
    IntList refused = new IntArrayList();
    long count = 0;
    int end = due.size() - batch * BATCH;
    for (int i = end - 1; i >= Math.max(0, end - BATCH); i--) {
      int node = due.getInt(i);
      if (tracker.id(node) == CommunityTable.NO_ID) continue;
      int result =
          writer.write(
              own,
              nodes.id(node),
              writer.values(tracker.id(node), () -> tracker.memberships(node)));
      if (result == PropertyWriter.LOCKED) refused.add(node);
      else count += result;
    }
    own.commit();
    return new Batch(refused, count);
  }

  private void finish(List<Batch> batches) {
    int rest = Math.max(0, due.size() - batches.size() * BATCH);
    while (due.size() > rest) listed.clear(due.popInt());
    if (rest == 0) due.trim(1024);
    for (Batch batch : batches) {
      written += batch.written;
      locked.addAll(batch.locked);
      batch.locked.forEach(listed::set);
    }
  }
}

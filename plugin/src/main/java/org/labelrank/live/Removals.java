package org.labelrank.live;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import org.labelrank.store.OwnTransaction;
import org.labelrank.store.PropertyWriter;
import org.neo4j.graphdb.GraphDatabaseService;

/** Nodes that have yet to lose a model's properties. */
final class Removals {
  private final PropertyWriter writer;
  private final boolean evenInScope;
  private final LongArrayList due = new LongArrayList();
  private final LongArrayList locked = new LongArrayList();

  Removals(PropertyWriter writer, boolean evenInScope) {
    this.writer = writer;
    this.evenInScope = evenInScope;
  }

  void add(LongList nodes) {
    due.addAll(nodes);
  }

  boolean hasDue() {
    return !due.isEmpty();
  }

  int size() {
    return due.size() + locked.size();
  }

  LongList locked() {
    return locked;
  }

  LongList all() {
    LongList all = new LongArrayList(due);
    all.addAll(locked);
    return all;
  }

  void retryLocked() {
    due.addAll(locked);
    locked.clear();
  }

  /** Runs one transaction, and returns how many properties it removed. */
  long removeSome(GraphDatabaseService db) {
    int from = Math.max(0, due.size() - Backlog.BATCH);
    LongArrayList refused = new LongArrayList();
    long removed = 0;
    try (OwnTransaction own = new OwnTransaction(db)) {
      for (int i = from; i < due.size(); i++) {
        int count = writer.remove(own, due.getLong(i), evenInScope);
        if (count == PropertyWriter.LOCKED) refused.add(due.getLong(i));
        else removed += count;
      }
      own.commit();
    }
    due.size(from);
    if (from == 0) due.trim(64);
    locked.addAll(refused);
    return removed;
  }
}

package org.labelrank.live;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.store.Marks;
import org.labelrank.store.ModelStore;
import org.labelrank.store.OwnTransaction;
import org.labelrank.store.PropertyWriter;
import org.labelrank.tracking.Ledger;
import org.labelrank.tracking.Tracker;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.GraphDatabaseService;

/**
 * Brings the database in line with a tracker: first the checkpoint, then the node properties. In
 * that order no node ever carries an id that a restart could give out again.
 */
final class Publisher {
  /** At most this many versions go unsaved, so a restart skips as many. */
  static final int UNSAVED_VERSIONS = 64;

  /** How long versions that change no node wait for a save. */
  private static final long SAVE_DELAY_NANOS = 250_000_000;

  private static final long LOCK_RETRY_NANOS = 5_000_000;

  final Backlog backlog;
  final Removals removals;

  private final GraphDatabaseService db;
  private final Ledger ledger;
  private final Flags flags;
  private volatile ModelStore store;
  private volatile boolean detecting;
  private long behindSince;
  private boolean behind;
  private boolean storeLocked;

  Publisher(GraphDatabaseService db, Tracker tracker, Flags flags, ModelStore store) {
    this.db = db;
    this.flags = flags;
    this.store = store;
    ledger = tracker.ledger();
    detecting = store.marks().detecting();
    PropertyWriter writer =
        new PropertyWriter(flags.scope, store.header().definition().properties());
    backlog = new Backlog(tracker, writer);
    removals = new Removals(writer, false);
  }

  ModelStore store() {
    return store;
  }

  /** Whether a detect has yet to write some nodes. */
  boolean detecting() {
    return detecting;
  }

  void detectDone() {
    detecting = false;
  }

  int owedNodes() {
    return backlog.size() + removals.size();
  }

  boolean hasDue() {
    return !storeLocked && (backlog.dueCount() > 0 || removals.hasDue());
  }

  /** While true, no further version may be issued. */
  boolean saveOverdue() {
    return ledger.summary().version() - ledger.savedVersion() >= UNSAVED_VERSIONS;
  }

  /** The ids of the nodes that other transactions hold; null if they hold the model's own. */
  @Nullable LongSet locked() {
    if (storeLocked) return null;
    LongSet locked = new LongOpenHashSet(removals.locked());
    backlog.lockedIds().forEach(locked::add);
    return locked;
  }

  void retryLocked() {
    storeLocked = false;
    backlog.retryLocked();
    removals.retryLocked();
  }

  /** How long until there is something to write. */
  long idleNanos() {
    if (hasDue()) return 0;
    if (storeLocked || owedNodes() > 0) return LOCK_RETRY_NANOS;
    return isBehind()
        ? Math.max(0, behindSince + SAVE_DELAY_NANOS - System.nanoTime())
        : Long.MAX_VALUE;
  }

  /** Writes a bounded part. If {@code urgent}, it is larger, and no save is put off. */
  void writeSome(Workers workers, boolean urgent) {
    if (owedNodes() == 0) detecting = false;
    if (isBehind()
        && (urgent
            || hasDue()
            || saveOverdue()
            || System.nanoTime() - behindSince >= SAVE_DELAY_NANOS)) {
      try (OwnTransaction own = new OwnTransaction(db)) {
        ModelStore next = store.append(own, marks(), ledger);
        storeLocked = next == null;
        if (next == null) return;
        backlog.writeAndCommit(own);
        saved(next);
      }
    } else if (backlog.dueCount() > 0) {
      backlog.writeSome(db, workers, urgent ? 8 : 1);
    }
    if (removals.hasDue()) removals.removeSome(db);
  }

  /** Stores another definition; false if the model's nodes are locked. */
  boolean redefine(Definition definition) {
    try (OwnTransaction own = new OwnTransaction(db)) {
      ModelStore next =
          store.replace(
              own, new ModelStore.Header(definition, store.header().createdAt()), marks(), ledger);
      if (next == null) return false;
      own.commit();
      saved(next);
      return true;
    }
  }

  Marks marks() {
    return new Marks(
        detecting, removals.size() > 0, store.marks().shared() || flags.sawForeignValues());
  }

  private boolean isBehind() {
    boolean now = ledger.hasUnsaved() || !marks().equals(store.marks());
    if (now && !behind) behindSince = System.nanoTime();
    behind = now;
    return now;
  }

  private void saved(ModelStore next) {
    store = next;
    ledger.saved();
    behind = false;
  }
}

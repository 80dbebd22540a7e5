package org.labelrank.model;

import static java.util.Objects.requireNonNull;

import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.engine.Engine;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Transactions;
import org.labelrank.mirror.Mirror;
import org.labelrank.read.Inbox;
import org.labelrank.stored.ModelStore;
import org.labelrank.stored.WriteProgress;
import org.labelrank.work.Workers;
import org.labelrank.write.Backlog;
import org.labelrank.write.Ownership;
import org.labelrank.write.Scheduler;
import org.neo4j.graphdb.GraphDatabaseService;

/**
 * Brings the database in line with an engine: first the checkpoint, then all else. In that order no
 * node ever carries an id that a restart could give out again.
 */
public final class Publisher {
  /** At most this many versions go unsaved, so a restart skips as many. */
  public static final int UNSAVED_VERSIONS = 64;

  /**
   * How long versions that change no node wait for a save, and the longest wait for a held store.
   */
  private static final long SAVE_DELAY_NANOS = 250_000_000;

  final Backlog backlog;
  final Ownership ownership;
  final Mirror mirror;
  final Scheduler<OwnTransaction> scheduler;
  private final GraphDatabaseService db;
  private final Engine engine;
  private final Inbox inbox;
  private volatile ModelStore store;
  private volatile boolean detecting;
  private OptionalLong saveAt = OptionalLong.empty();

  /** While another transaction holds the model's own nodes: how long the last wait for them was. */
  private long storeHeldNanos;

  Publisher(
      GraphDatabaseService db, Engine engine, Inbox inbox, ModelStore store, Ownership ownership) {
    this.ownership = ownership;
    this.db = db;
    this.inbox = inbox;
    this.store = store;
    this.engine = engine;
    detecting = store.progress().detecting();
    scheduler = Scheduler.on(db);
    backlog = new Backlog(scheduler, engine.view(), store.header().definition(), ownership, inbox);
    mirror =
        new Mirror(
            scheduler,
            engine.view(),
            store.header(),
            inbox,
            Transactions.read(db, tx -> Internals.countNodes(tx, OwnNames.COMMUNITY)) > 0);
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

  /** Whether there is something to write that has not been tried yet. */
  boolean hasDue() {
    return storeHeldNanos == 0 && scheduler.hasDue();
  }

  int owedNodes() {
    return scheduler.size()
        + (mirror.needsComparing() || engine.ledger().hasUnsavedAlerts() ? 1 : 0);
  }

  /** While true, no further version may be issued. */
  boolean saveOverdue() {
    return engine.view().summary(0).version() - engine.ledger().savedVersion() >= UNSAVED_VERSIONS;
  }

  /** Whether other transactions have held something that is owed ever since that time. */
  boolean isHeldSince(long nanos) {
    return storeHeldNanos > 0 || scheduler.isHeldSince(nanos);
  }

  /** How long until there is something to write. */
  long idleNanos() {
    if (storeHeldNanos > 0) return nanosUntilSave();
    return mirror.needsComparing()
        ? 0
        : Math.min(scheduler.idleNanos(), isBehind() ? nanosUntilSave() : Long.MAX_VALUE);
  }

  /** Writes a bounded part. If {@code urgent}, it is larger, and no save is put off. */
  void writeSome(Workers workers, boolean urgent) {
    if (mirror.needsComparing()) Transactions.run(db, tx -> mirror.compare(tx, workers.control()));
    if (owedNodes() == 0) detecting = false;
    if (saveAt.isEmpty() && isBehind()) saveIn(SAVE_DELAY_NANOS);
    if (storeHeldNanos == 0 && engine.ledger().hasUnsavedAlerts()) saveIn(0);
    if (!isBehind()) storeHeldNanos = 0;
    else if (idleNanos() == 0 || (storeHeldNanos == 0 && (urgent || saveOverdue()))) save();

    if (storeHeldNanos == 0 && !engine.ledger().hasUnsaved() && scheduler.idleNanos() == 0)
      scheduler.writeSome(workers, urgent ? 8 : 1);
  }

  private void save() {
    AtomicReference<@Nullable ModelStore> next = new AtomicReference<>();
    WriteProgress progress = progress();
    if (scheduler.writeAfter(
        own -> {
          next.set(store.append(own, progress, engine, ownership));
          return next.get() != null;
        })) {
      saved(requireNonNull(next.get()));
    } else {
      storeHeldNanos = Math.min(SAVE_DELAY_NANOS, 2 * storeHeldNanos + 4_000_000);
      saveIn(storeHeldNanos);
    }
  }

  /** Stores another definition; false if the model's nodes are locked. */
  boolean redefine(Definition definition) {
    Header header = store.header().with(definition);
    ModelStore next =
        OwnTransaction.attemptFor(
            db,
            own ->
                store.replace(
                    own, header, progress(), engine.ledger().checkpoint(true), ownership));
    if (next != null) saved(next);
    return next != null;
  }

  WriteProgress progress() {
    return new WriteProgress(
        detecting,
        backlog.hasLeavers(),
        store.progress().shared() || inbox.sawForeignValues(),
        detecting && store.progress().overwriting());
  }

  private void saveIn(long nanos) {
    saveAt = OptionalLong.of(System.nanoTime() + nanos);
  }

  private long nanosUntilSave() {
    return saveAt.isEmpty() ? 0 : Math.max(0, saveAt.getAsLong() - System.nanoTime());
  }

  private boolean isBehind() {
    return engine.ledger().hasUnsaved()
        || ownership.hasUnsaved()
        || !progress().equals(store.progress());
  }

  /** These nodes now hold all that the model has. */
  void saved(ModelStore next) {
    store = next;
    engine.ledger().saved();
    ownership.saved();
    saveAt = OptionalLong.empty();
    storeHeldNanos = 0;
  }
}

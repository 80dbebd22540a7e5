package org.labelrank.live;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.Outcome;
import org.labelrank.journal.ModelNodes;
import org.labelrank.journal.ModelStore;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Transactions;
import org.labelrank.live.State.Event;
import org.labelrank.memory.Job;
import org.labelrank.model.Database;
import org.labelrank.model.Detection;
import org.labelrank.model.Model;
import org.labelrank.model.Resumption;
import org.labelrank.model.SavedState;
import org.labelrank.model.Updates;
import org.labelrank.read.Inbox;
import org.labelrank.read.Notes;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Transaction;

/** Keeps a model in step with its graph and its stored nodes. It runs on the updater's thread. */
final class Maintenance {
  static final long IDLE = Long.MAX_VALUE;

  private final ModelHolder holder;
  private final Database database;

  private final Follower follower;
  private final ImportWait importWait;
  private final Restoration restoration;

  Maintenance(ModelHolder holder) {
    this.holder = holder;
    database = holder.database;
    follower = new Follower(holder);
    importWait = new ImportWait(holder);
    restoration = new Restoration(holder, this::delete);
  }

  /** One bounded step of the automatic work; returns how long until there is more. */
  long step(Job job) {
    if (!holder.state().runsByItself() || !database.writable) return IDLE;
    restoration.endIfTheGraphIsGone(job);
    // A variable that held the model here would keep a reload from freeing it.
    boolean news = loaded(job).inbox().hasNotes();
    if (holder.state() == State.WAITING) return news ? importWait.lookAgain() : IDLE;
    followIfDue(job);
    Model model = loaded(job);
    long idle = Math.min(model.publisher().writeSome(job), model.updates().idleNanos());
    return model.updates().areDue() ? 0 : idle;
  }

  /** Null unless an automatic update was due. */
  @Nullable Outcome followIfDue(Job job) {
    return isDue(loaded(job).updates()) ? follow(job) : null;
  }

  private static boolean isDue(Updates updates) {
    updates.noteExpiries();
    return updates.areDue();
  }

  /** The one way to the model in memory. It loads the model first if need be. */
  Model loaded(Job job) {
    Model current = holder.model();
    if (current != null) return current;
    SavedState stored = holder.readStored();
    if (stored == null) throw new ModelHolder.NoSuchModel();
    return load(stored, job);
  }

  /** Puts a stored model in service. */
  Model load(SavedState stored, Job job) {
    Definition definition = stored.definition();
    boolean waiting = holder.state() == State.WAITING;
    // Where the log has the result of an interrupted detect, a load finishes the writing.
    if (stored.store().progress().detecting()
        && (!stored.log().head().hasBase() || importWait.readsACopy())
        && database.writable
        && !waiting) {
      database.info("finishes the interrupted detect of '" + holder.name + "'.");
      return detect(
              new Detection(database, definition, stored.store().progress().overwriting(), stored),
              false,
              job)
          .model();
    }
    long began = System.nanoTime();
    Inbox inbox = new Inbox(stored.scope(), definition);

    Model loaded =
        holder.bringIn(
            inbox,
            definition.concurrency(),
            job,
            workers -> load(stored, inbox, workers),
            model -> model);
    long took = System.nanoTime() - began;
    importWait.loaded(took);
    if (!waiting && database.writable)
      database.info("loaded '" + holder.name + "' in " + took / 1_000_000 + " ms.");
    if (!waiting || !loaded.updates().foundWhatWasStored()) return loaded;
    goOn(job);
    return loaded(job);
  }

  private Model load(SavedState stored, Inbox inbox, Workers workers) {
    Model caughtUp = follower.catchUp(stored, inbox, workers);
    return caughtUp != null
        ? caughtUp
        : Resumption.run(database, stored, inbox, importWait.readsACopy(), workers);
  }

  /** The old model stays in service unless the new one is stored. */
  Detection.Result detect(Detection detection, boolean called, Job job) {
    Inbox inbox = detection.prepare();
    Detection.Result result =
        holder.bringIn(
            inbox,
            detection.concurrency(),
            job,
            workers -> detection.run(inbox, called, workers),
            Detection.Result::model);
    restoration.stopWatching();
    importWait.reset();
    database.definitionsChanged.run();
    return result;
  }

  /** Ends a wait for an import's graph, or for a call to finish a detect. */
  void goOn(Job job) {
    importWait.end(job);
  }

  /**
   * Follows the inbox in memory; after an overflow, by loading everything anew. Null if the result
   * could not be saved, since another transaction holds the model's node.
   */
  @Nullable Outcome follow(Job job) {
    releaseIfOverflowed(job);
    Model model = loaded(job);
    Outcome outcome;
    // Before the notes are taken: if there is no transaction to be had, nothing is lost.
    try (Transaction tx = Transactions.begin(database.db);
        Workers workers = new Workers(model.definition().concurrency(), job)) {
      if (model.publisher().isStoreHeld(tx)) {
        tx.commit();
        return null;
      }
      // A load covers all earlier commits, even if the new inbox overflows meanwhile.
      Notes notes = Objects.requireNonNullElseGet(model.inbox().take(), Notes::new);
      restoration.endIfTheGraphIsGone(tx, job);
      if (notes.deleted.isEmpty() && !notes.nodes.isEmpty()) restoration.stopWatching();
      outcome = model.updates().run(tx, notes, workers);
    }
    job.close();
    holder.account(model);
    return outcome;
  }

  void releaseIfOverflowed(Job job) {
    Model model = loaded(job);
    model.updates().noteExpiries();
    if (!model.inbox().hasOverflowed()) return;
    restoration.endIfTheGraphIsGone(job);
    // A reload starts from the ids on the nodes, so they should be the latest.
    model.publisher().writeDue(job, job);
    holder.release();
  }

  /**
   * Reads what is stored, and releases the model in memory if that is not the same.
   *
   * @param asFound others may have written unheard, so whatever is stored is the truth
   */
  void verify(boolean asFound, Job job) {
    if (!database.writable) holder.fire(Event.LEASE_LOST);
    else if (asFound) holder.fire(Event.LEASE_GAINED);
    if (database.writable) follower.forget();
    if (asFound) holder.release();
    Model model = holder.model();
    ModelStore known =
        model != null
            ? model.publisher().store()
            : Optional.ofNullable(holder.savedState()).map(SavedState::store).orElse(null);
    boolean heardAll = database.writable && !asFound;
    if (heardAll && known != null) database.commit(job, known::restoreLabels);
    SavedState stored = holder.readStored();
    if (stored == null) {
      if (!heardAll || !restoration.restore(job)) forget();
      return;
    }
    follower.compareWith(stored);
    Model kept = holder.model();
    if (kept != null && heardAll) kept.publisher().mendLog();
    if (heardAll && (known == null || !known.isInTheSameNodeAs(stored.store()))) {
      holder.fire(Event.IMPORTED);
      database.commit(job, own -> stored.store().setWaiting(own, true));
    }
  }

  void delete(Control caller) {
    while (OwnTransaction.attempt(database.db, own -> ModelNodes.shortenLog(own, holder.name)))
      caller.check();
    database.commit(caller, own -> ModelNodes.delete(own, holder.name));
    forget();
    database.definitionsChanged.run();
  }

  private void forget() {
    follower.forget();
    restoration.stopWatching();
    importWait.reset();
    holder.forget();
  }
}

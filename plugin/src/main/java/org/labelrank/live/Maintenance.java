package org.labelrank.live;

import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.Outcome;
import org.labelrank.journal.Gone;
import org.labelrank.journal.ModelNodes;
import org.labelrank.kernel.Transactions;
import org.labelrank.live.State.Event;
import org.labelrank.memory.Job;
import org.labelrank.memory.MemoryBudget;
import org.labelrank.model.Database;
import org.labelrank.model.Detection;
import org.labelrank.model.Model;
import org.labelrank.model.Plan;
import org.labelrank.model.Planner;
import org.labelrank.model.Request;
import org.labelrank.model.Resumption;
import org.labelrank.model.StartingPoint;
import org.labelrank.model.Updates;
import org.labelrank.read.Inbox;
import org.labelrank.read.Notes;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Transaction;

/** Keeps a model in step with its graph and its stored nodes. It runs on the updater's thread. */
final class Maintenance {
  static final long IDLE = Long.MAX_VALUE;

  private static final String GRAPH_DELETED =
      "Its nodes were deleted together with its graph. labelrank.apply creates it anew.";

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
    restoration = new Restoration(holder, job -> delete(GRAPH_DELETED, job));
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
    for (int attempt = 1; ; attempt++) {
      StartingPoint stored = holder.readStored();
      if (stored == null) throw new ModelHolder.NoSuchModel();
      try {
        return load(stored, job);
      } catch (Gone e) {
        // A follower's leader has tidied the journal meanwhile.
        if (attempt == 5) throw e;
      }
    }
  }

  /** Puts a stored model in service. */
  Model load(StartingPoint stored, Job job) {
    Definition definition = stored.definition();
    boolean waiting = holder.state() == State.WAITING;
    // Where the journal has the result of an interrupted detect, a load finishes the writing.
    if (stored.progress().detecting()
        && (!stored.journal().head().hasRoster() || importWait.readsACopy())
        && database.writable
        && !waiting) {
      database.info("finishes the interrupted detect of '" + holder.name + "'.");
      Request request = Request.toFinish(definition, stored.progress());
      detect(
          new Planner(database, request, holder.recall(stored, importWait.readsACopy(), job)),
          plan -> true,
          job);
      return loaded(job);
    }
    long began = System.nanoTime();
    Inbox inbox = new Inbox(stored.scope(), definition);

    Model loaded =
        holder.bringIn(
            inbox,
            definition.concurrency(),
            job,
            workers -> load(stored, inbox, job, workers),
            model -> model);
    long took = System.nanoTime() - began;
    importWait.loaded(took);
    if (!waiting && database.writable)
      database.info("loaded '" + holder.name + "' in " + took / 1_000_000 + " ms.");
    if (!waiting || !loaded.updates().foundWhatWasStored()) return loaded;
    goOn(job);
    return loaded(job);
  }

  private Model load(StartingPoint stored, Inbox inbox, Job job, Workers workers) {
    Model caughtUp = follower.catchUp(stored, inbox, workers);
    if (caughtUp != null) return caughtUp;
    boolean copied = importWait.readsACopy();
    return Resumption.run(database, holder.recall(stored, copied, job), inbox, copied, workers);
  }

  /**
   * Plans and commits. The old model stays in service unless the new one is stored. {@code review}
   * sees the plan in between.
   */
  <T> T detect(Planner planner, Function<Plan, T> review, Job job) {
    Inbox inbox = new Inbox(planner.scope, planner.definition());
    Map.Entry<Model, T> done =
        holder.bringIn(
            inbox,
            planner.definition().concurrency(),
            job,
            workers -> {
              Plan plan = planner.plan(workers);
              plan.checkMoves();
              T report = review.apply(plan);
              return Map.entry(Detection.commit(database, plan, inbox, job), report);
            },
            Map.Entry::getKey);
    restoration.stopWatching();
    importWait.reset();
    database.definitionsChanged.run();
    return done.getValue();
  }

  /** Ends a wait for an import's graph, or for a call to finish a detect. */
  void goOn(Job job) {
    importWait.end(job);
  }

  /** Follows the inbox in memory; after an overflow, by loading everything anew. */
  Outcome follow(Job job) {
    releaseIfOverflowed(job);
    Model model = loaded(job);
    Outcome outcome;
    // Before the notes are taken: if there is no transaction to be had, nothing is lost.
    try (Transaction tx = Transactions.begin(database.db);
        Workers workers = new Workers(model.definition().concurrency(), job)) {

      // A load covers all earlier commits, even if the new inbox overflows meanwhile.
      Notes notes = Objects.requireNonNullElseGet(model.inbox().take(), Notes::new);
      restoration.endIfTheGraphIsGone(tx, job);
      if (notes.deleted.isEmpty() && !notes.nodes.isEmpty()) restoration.stopWatching();
      outcome = model.updates().run(tx, notes, workers);
    }
    holder.updates.incrementAndGet();
    job.close();
    holder.account(model);
    return outcome;
  }

  void releaseIfOverflowed(Job job) {
    Model model = loaded(job);
    model.updates().noteExpiries();
    // A load takes less memory for each node than an update does.
    long needed = model.inbox().bytesToFollow();
    if (needed > MemoryBudget.HEAP.available(needed) || model.updates().needALoad())
      model.inbox().overflow();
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
    StartingPoint known = holder.known();
    boolean heardAll = database.writable && !asFound;
    boolean lives = true;
    StartingPoint found = null;
    // A deletion in batches can take the model's node just after it was seen, or put back.
    for (int attempt = 0; lives && found == null && attempt < 5; attempt++) {
      lives = !heardAll || known == null || restoration.restore(known, job);
      found = lives ? holder.readStored() : null;
    }
    StartingPoint stored = found;
    if (stored == null) {
      if (database.writable
          && (!lives || database.read(tx -> ModelNodes.isUnfinished(tx, holder.name))))
        deleteRemains(job);
      forget(lives ? "The database no longer has its nodes." : GRAPH_DELETED);
      return;
    }
    follower.compareWith(stored);
    if (heardAll
        && (known == null || known.journal().head().node() != stored.journal().head().node())) {
      holder.fire(Event.IMPORTED);
      database.commit(job, own -> stored.writer().setWaiting(own, true));
    }
  }

  /** Deletes what is left of a model whose node is gone, or was never finished. */
  void deleteRemains(Control caller) {
    ModelNodes.delete(database.db, holder.name, false, caller);
  }

  void delete(String reason, Control caller) {
    ModelNodes.delete(database.db, holder.name, true, caller);
    forget(reason);
    database.definitionsChanged.run();
  }

  private void forget(String reason) {
    if (holder.state() != State.ABSENT)
      database.info("ends the model '" + holder.name + "'. " + reason);
    follower.forget();
    restoration.stopWatching();
    importWait.reset();
    holder.forget();
  }
}

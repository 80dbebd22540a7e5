package org.labelrank.live;

import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.config.Refusal;
import org.labelrank.kernel.LockWait;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Transactions;
import org.labelrank.memory.Job;
import org.labelrank.memory.MemoryBudget;
import org.labelrank.model.CatchUp;
import org.labelrank.model.Database;
import org.labelrank.model.Detection;
import org.labelrank.model.Model;
import org.labelrank.model.Publisher;
import org.labelrank.model.Resumption;
import org.labelrank.model.WrittenIds;
import org.labelrank.read.Census;
import org.labelrank.read.Flags;
import org.labelrank.read.Notes;
import org.labelrank.read.PropertyConflicts;
import org.labelrank.read.Scope;
import org.labelrank.read.StoredIds;
import org.labelrank.stored.ModelNodes;
import org.labelrank.stored.ModelStore;
import org.labelrank.stored.Unreadable;
import org.labelrank.stored.WriteProgress;
import org.labelrank.tracking.Ledger;
import org.labelrank.tracking.Summary;
import org.labelrank.tracking.Tracker;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Transaction;

/**
 * One named model through its life: stored, loaded, replaced, released, gone. Only the updater's
 * thread calls its methods, except where they say otherwise.
 */
final class Keeper {
  final Database database;
  final String name;

  private volatile @Nullable Model model;
  private volatile @Nullable Flags incoming;
  private volatile @Nullable Listing listing;
  private volatile @Nullable Unreadable unreadable;
  private WrittenIds writtenIds = WrittenIds.NONE;
  private boolean sawForeignValues;

  /** The model as last known, while it is not in memory. */
  private Detection.@Nullable Earlier remembered;

  /** On a follower: a copy that is behind what is stored. */
  private @Nullable Model outdated;

  private boolean imported;
  private long nextLook = System.nanoTime();

  /** Its nodes were deleted and put back, so the rest of the graph may be about to go. */
  private boolean restored;

  /** What is known of a stored model without its graph. */
  record Listing(Definition definition, Summary summary) {}

  Keeper(Database database, String name) {
    this.database = database;
    this.name = name;
  }

  /** For any thread. */
  @Nullable Model model() {
    return model;
  }

  /** For any thread. */
  @Nullable Listing listing() {
    return listing;
  }

  /** For any thread. */
  @Nullable Unreadable unreadable() {
    return unreadable;
  }

  /** For any thread: the flags of a model that is being loaded. Read it before {@link #model}. */
  @Nullable Flags incoming() {
    return incoming;
  }

  /** Whether the model is in memory and owes the database nothing. */
  boolean isCurrent() {
    Model current = model;
    return current != null && current.figures().owedNodes() == 0;
  }

  boolean exists() {
    return listing != null || unreadable != null;
  }

  /**
   * Reads what is stored, and releases the model in memory if that is not the same.
   *
   * @param asFound others may have written unheard, so whatever is stored is the truth
   */
  void verify(boolean asFound, Job job) {
    try {
      Model current = model != null ? model : outdated;
      ModelStore known =
          current != null
              ? current.publisher.store()
              : remembered != null ? remembered.store() : null;
      boolean writes = database.writable && !asFound;
      Detection.Earlier stored = readStored();
      if (stored == null) {
        if (known == null || !writes || !restore(job)) forget();
        return;
      }
      boolean alike =
          current != null
              && stored.scope().equals(current.flags.scope)
              && stored.definition().equals(current.definition());
      boolean same =
          alike && current != null && database.read(current.publisher.store()::isCurrent);
      if (database.writable
          ? asFound || !same
          : !same || (current != null && current.tracker.hasChanges())) {
        if (alike && !database.writable) {
          outdated = current;
          model = null;
        } else release();
      }
      if (model == null) remembered = stored;
      if (writes && (known == null || !known.isInTheSameNodeAs(stored.store()))) {
        imported = true;
        commit(job, own -> stored.store().setWaiting(own, true));
      }
    } catch (Unreadable e) {
      release();
    }
  }

  /** Puts the model's deleted nodes back, unless its graph went with them. */
  private boolean restore(Job job) {
    Detection.Earlier known = model != null ? earlier() : remembered;
    if (known == null || imported || !database.read(tx -> graphLives(tx, job))) return false;
    listing = new Listing(known.definition(), known.checkpoint().summary());
    ModelStore[] created = new ModelStore[1];
    Model current = model;
    WriteProgress marks = current != null ? current.publisher.progress() : known.store().progress();
    commit(
        job,
        own ->
            (created[0] =
                    ModelStore.create(
                        own, known.store().header(), marks, known.checkpoint(), known.ownership()))
                != null);
    if (current != null) current.publisher.moveTo(created[0]);
    else remembered = readStored();
    restored = true;
    database.info(
        "put back the deleted nodes of the model '" + name + "'. labelrank.drop removes a model.");
    return true;
  }

  private boolean graphLives(Transaction tx, Job job) {
    Model current = model;
    Detection.Earlier known = remembered;
    if (current != null && !current.flags.hasOverflowed()) {
      if (current.tracker.graph().nodes().count() > 0) return current.hasANode(tx);
      return !current.flags.hasNotes() && Census.users(tx) > 0;
    }
    if (current != null)
      return StoredIds.anyWritten(tx, current.flags.scope, current.definition(), job);
    return known != null && StoredIds.anyWritten(tx, known.scope(), known.definition(), job);
  }

  /** A deletion in batches can take the model's nodes first, and the rest later. */
  void endIfTheGraphIsGone(Job job) {
    if (restored && !database.read(tx -> graphLives(tx, job))) end(job);
  }

  private void end(Job job) {
    commit(job, own -> ModelNodes.delete(own, name));
    forget();
    database.definitionsChanged.run();
    throw new NoSuchModel();
  }

  /** An imported model looks again after writes; returns how long until it may. */
  long lookForTheGraph(Job job) {
    if (!load(job).flags.hasNotes()) return Long.MAX_VALUE;
    long nanos = nextLook - System.nanoTime();
    if (nanos <= 0) release();
    return Math.max(0, nanos);
  }

  void stopWaiting(Job job) {
    if (!load(job).waiting) return;
    ModelStore store = load(job).publisher.store();
    commit(job, own -> store.setWaiting(own, false));
    imported = false;
    load(job).waiting = false;
    // Nodes that came since the load may be copies with labels that it has not met.
    if (store.progress().detecting() || load(job).flags.hasNotes()) release();
  }

  /** Commits the change, which returns false while another transaction is in its way. */
  void commit(Control caller, Predicate<OwnTransaction> change) {
    for (LockWait wait = new LockWait(caller); !OwnTransaction.attempt(database.db, change); )
      wait.pause("The stored model is unchanged.");
  }

  private Detection.@Nullable Earlier readStored() {
    try (Transaction tx = Transactions.begin(database.db)) {
      ModelStore.Contents contents = ModelStore.read(tx, name);
      unreadable = null;
      if (contents == null) {
        listing = null;
        return null;
      }
      Header header = contents.store().header();
      Summary summary = contents.checkpoint().summary();
      listing = new Listing(header.definition(), summary);
      imported |= contents.waiting();
      Scope scope =
          new Scope(
              header.definition().projection(),
              PropertyConflicts.of(
                  header.definition(), header.createdAt(), ModelStore.headers(tx)));
      return new Detection.Earlier(
          contents.store(),
          contents.checkpoint(),
          summary.version() + Publisher.UNSAVED_VERSIONS,
          scope,
          writtenIds,
          contents.ownership());
    } catch (Unreadable e) {
      if (unreadable == null) database.warn("cannot use a model.", e);
      unreadable = e;
      throw e;
    }
  }

  /** The model as it stands, from memory if it is there; null if there is none. */
  Detection.@Nullable Earlier earlier() {
    Model current = model;
    if (current == null) return readStored();
    Ledger ledger = current.tracker.ledger();
    return new Detection.Earlier(
        current.publisher.store(),
        ledger.checkpoint(true),
        ledger.issued(),
        current.flags.scope,
        WrittenIds.of(current),
        current.publisher.ownership);
  }

  /** The model in memory, loaded if need be. */
  Model load(Job job) {
    Model current = model;
    if (current != null) return current;
    Detection.Earlier stored = readStored();
    if (stored == null) throw new NoSuchModel();
    Definition definition = stored.definition();
    if (stored.store().progress().detecting() && database.writable && !imported) {
      database.info("finishes the interrupted detect of '" + name + "'.");
      return detect(
              new Detection(database, definition, stored.store().progress().overwriting(), stored),
              false,
              job)
          .model();
    }
    awaitUnheardCommits(job);
    Flags flags = new Flags(stored.scope(), definition.properties());
    if (sawForeignValues) flags.seeForeignValues();
    incoming = flags;
    try (Workers workers = new Workers(definition.concurrency(), job)) {
      long began = System.nanoTime();
      Model old = outdated;
      outdated = null;
      Model loaded = old == null ? null : CatchUp.run(database, old, stored, flags, workers);
      if (loaded == null) loaded = Resumption.run(database, stored, flags, workers);
      loaded.waiting = imported;
      nextLook = System.nanoTime() + 100_000_000 + 4 * (System.nanoTime() - began);
      install(loaded, job);
      if (!imported || !database.writable || loaded.tracker.hasChanges()) return loaded;
      stopWaiting(job);
      return load(job);
    } finally {
      incoming = null;
    }
  }

  /** The old model stays in service unless the new one is stored. */
  Detection.Result detect(Detection detection, boolean strict, Job job) {
    awaitUnheardCommits(job);
    Flags flags = detection.prepare();
    incoming = flags;
    try (Workers workers = new Workers(detection.concurrency(), job)) {
      Detection.Result result = detection.run(flags, strict, workers);
      imported = false;
      restored = false;
      install(result.model(), job);
      database.definitionsChanged.run();
      return result;
    } finally {
      incoming = null;
    }
  }

  private void awaitUnheardCommits(Job job) {
    for (; database.unheardCommits.getAsBoolean(); LockSupport.parkNanos(1_000_000)) job.check();
  }

  private Model install(Model loaded, Job job) {
    listing = new Listing(loaded.definition(), loaded.figures().summary());
    model = loaded;
    remembered = null;
    writtenIds = WrittenIds.NONE;
    sawForeignValues = false;
    MemoryBudget.HEAP.hold(this, loaded.figures().bytes());
    job.close();
    return loaded;
  }

  /** Follows the flags in memory; after an overflow, by loading everything anew. */
  Tracker.Outcome follow(Job job) {
    if (load(job).flags.hasOverflowed()) {
      endIfTheGraphIsGone(job);
      saveAndRelease(job);
    }
    Model current = load(job);
    // Before the notes are taken: if there is no transaction to be had, nothing is lost.
    try (Transaction tx = Transactions.begin(database.db);
        Workers workers = new Workers(current.definition().concurrency(), job)) {
      // A load covers all earlier commits, even if the new flags overflow meanwhile.
      Notes notes = Objects.requireNonNullElseGet(current.flags.take(), Notes::new);
      if (restored && !graphLives(tx, job)) end(job);
      if (notes.deleted.isEmpty() && !notes.nodes.isEmpty()) restored = false;
      Tracker.Outcome outcome = current.update(tx, notes, workers);
      tx.commit();

      job.close();
      account(current);
      return outcome;
    }
  }

  // A reload starts from the ids on the nodes, so they should be the latest.
  private void saveAndRelease(Job job) {
    load(job).writeDue(job, job);
    release();
  }

  private void account(Model current) {
    try {
      MemoryBudget.HEAP.reserve(
          this, current.figures().bytes(), "the growing model '" + name + "'");
      MemoryBudget.HEAP.hold(this, current.figures().bytes());
    } catch (Refusal e) {
      release();
      throw e;
    }
  }

  /** Frees the model's memory. What is stored stays. */
  void release() {
    outdated = null;
    Model current = model;
    if (current == null) {
      MemoryBudget.HEAP.release(this);
      return;
    }
    remembered = current.isBroken() ? null : earlier();
    listing =
        listing == null ? null : new Listing(current.definition(), current.figures().summary());
    model = null;
    MemoryBudget.HEAP.release(this);
    sawForeignValues = current.flags.sawForeignValues();
    writtenIds = current.isBroken() ? WrittenIds.NONE : WrittenIds.of(current);
  }

  /** The stored model is gone. */
  void forget() {
    release();
    listing = null;
    unreadable = null;
    writtenIds = WrittenIds.NONE;
    remembered = null;
    imported = false;
    restored = false;
    sawForeignValues = false;
  }

  /** {@link Models} turns it into a refusal that lists the models. */
  static final class NoSuchModel extends RuntimeException {}
}

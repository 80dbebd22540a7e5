package org.labelrank.live;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Refusal;
import org.labelrank.store.ModelStore;
import org.labelrank.store.Notes;
import org.labelrank.store.Rivals;
import org.labelrank.store.Scope;
import org.labelrank.store.Unreadable;
import org.labelrank.tracking.Ledger;
import org.labelrank.tracking.Summary;
import org.labelrank.tracking.Tracker;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Transaction;

/**
 * One named model through its life: stored, loaded, replaced, released, gone. Only the updater's
 * thread calls its methods, except where they say otherwise.
 */
final class Keeper {
  final Host host;
  final String name;

  private volatile @Nullable Model model;
  private volatile @Nullable Flags incoming;
  private volatile @Nullable Listing listing;
  private volatile @Nullable Unreadable unreadable;
  private Holdings holdings = Holdings.NONE;
  private boolean sawForeignValues;

  /** What is known of a stored model without its graph. */
  record Listing(Definition definition, Summary summary) {}

  Keeper(Host host, String name) {
    this.host = host;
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

  /** Reads what is stored, and releases the model in memory if that is not the same. */
  void verify() {
    try {
      Detection.Earlier stored = readStored();
      Model current = model;
      boolean same =
          stored != null
              && current != null
              && stored.scope().equals(current.flags.scope)
              && host.read(current.publisher.store()::isCurrent);
      if (!same) release();
      if (stored == null) forget();
    } catch (Unreadable e) {
      release();
    }
  }

  private Detection.@Nullable Earlier readStored() {
    try (Transaction tx = host.db.beginTx()) {
      ModelStore.Contents contents = ModelStore.read(tx, name);
      unreadable = null;
      if (contents == null) {
        listing = null;
        return null;
      }
      ModelStore.Header header = contents.store().header();
      Summary summary = contents.checkpoint().summary();
      listing = new Listing(header.definition(), summary);
      Scope scope =
          new Scope(
              header.definition().projection(),
              Rivals.of(header.definition(), header.createdAt(), ModelStore.headers(tx)));
      return new Detection.Earlier(
          contents.store(),
          contents.checkpoint(),
          summary.version() + Publisher.UNSAVED_VERSIONS,
          scope,
          holdings);
    } catch (Unreadable e) {
      if (unreadable == null) host.warn("cannot use a model.", e);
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
        Holdings.of(current));
  }

  /** The model in memory, loaded if need be. */
  Model load(Job job) {
    Model current = model;
    if (current != null) return current;
    Detection.Earlier stored = readStored();
    if (stored == null) throw new NoSuchModel();
    Definition definition = stored.definition();
    if (stored.store().marks().detecting() && host.writable) {
      host.info("finishes the interrupted detect of '" + name + "'.");
      return detect(new Detection(host, definition, true, stored), false, job).model();
    }
    Flags flags = new Flags(stored.scope(), definition.properties());
    if (sawForeignValues) flags.seeForeignValues();
    incoming = flags;
    try (Workers workers = new Workers(definition.concurrency(), job)) {
      return install(Resumption.run(host, stored, flags, workers), job);
    } finally {
      incoming = null;
    }
  }

  /** The old model stays in service unless the new one is stored. */
  Detection.Result detect(Detection detection, boolean strict, Job job) {
    Flags flags = detection.prepare();
    incoming = flags;
    try (Workers workers = new Workers(detection.concurrency(), job)) {
      Detection.Result result = detection.run(flags, strict, workers);
      install(result.model(), job);
      host.definitionsChanged.run();
      return result;
    } finally {
      incoming = null;
    }
  }

  private Model install(Model loaded, Job job) {
    listing = new Listing(loaded.definition(), loaded.figures().summary());
    model = loaded;
    holdings = Holdings.NONE;
    sawForeignValues = false;
    MemoryBudget.HEAP.hold(this, loaded.figures().bytes());
    job.close();
    return loaded;
  }

  /** Follows the flags in memory; after an overflow, by loading everything anew. */
  Tracker.Outcome follow(Job job) {
    Notes notes = load(job).flags.take();
    if (notes == null) {
      saveAndRelease(job);
      // The load covers all earlier commits, even if the new flags overflow meanwhile.
      notes = Objects.requireNonNullElseGet(load(job).flags.take(), Notes::new);
    }
    Model current = load(job);
    try (Workers workers = new Workers(current.definition().concurrency(), job)) {
      Tracker.Outcome outcome = current.update(notes, workers);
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
    Model current = model;
    if (current == null) return;
    listing =
        listing == null ? null : new Listing(current.definition(), current.figures().summary());
    model = null;
    MemoryBudget.HEAP.release(this);
    sawForeignValues = current.flags.sawForeignValues();
    holdings = current.isBroken() ? Holdings.NONE : Holdings.of(current);
  }

  /** The stored model is gone. */
  void forget() {
    release();
    listing = null;
    unreadable = null;
    holdings = Holdings.NONE;
    sawForeignValues = false;
  }

  /** {@link Models} turns it into a refusal that lists the models. */
  static final class NoSuchModel extends RuntimeException {}
}

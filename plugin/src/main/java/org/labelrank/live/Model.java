package org.labelrank.live;

import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Upkeep;
import org.labelrank.graph.NodeIndex;
import org.labelrank.store.ModelStore;
import org.labelrank.store.Notes;
import org.labelrank.store.Rereader;
import org.labelrank.store.Skipped;
import org.labelrank.tracking.Ledger;
import org.labelrank.tracking.Summary;
import org.labelrank.tracking.Tracker;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;

/** A model in memory. Its updater's thread changes it; other threads use {@link #read}. */
final class Model {
  /** Working memory for each note: edits, new rows and new nodes. */
  private static final long BYTES_PER_NOTE = 200;

  final Tracker tracker;
  final Flags flags;
  final Publisher publisher;

  private final GraphDatabaseService db;
  private final Skipped skipped;
  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private volatile boolean broken;
  private volatile Figures figures;
  private boolean membershipsUnchecked;
  private int mostOwed;

  /** A detect's caller left before all nodes were written. Nothing goes on until one asks. */
  volatile boolean interrupted;

  /**
   * What {@code status} shows, readable without the lock.
   *
   * @param owedNodes nodes that wait, apart from those in the flags
   */
  record Figures(
      Summary summary,
      int owedNodes,
      long owedSince,
      long skipped,
      @Nullable String skippedExample,
      long bytes,
      long eventFloor,
      long historyFloor) {}

  Model(GraphDatabaseService db, Tracker tracker, Skipped skipped, Flags flags, ModelStore store) {
    this.db = db;
    this.tracker = tracker;
    this.skipped = skipped;
    this.flags = flags;
    publisher = new Publisher(db, tracker, flags, store);
    flags.follow(tracker.graph());
    limitLogs(tracker.ledger(), definition().upkeep());
    figures = measure(System.nanoTime());
  }

  static void limitLogs(Ledger ledger, Upkeep upkeep) {
    ledger.events().limit(upkeep.eventLimit());
    ledger.history().limit(upkeep.historyLimit());
  }

  Definition definition() {
    return publisher.store().header().definition();
  }

  Figures figures() {
    return figures;
  }

  /** A change failed half way: the state must be loaded anew. */
  boolean isBroken() {
    return broken;
  }

  /** Has the next update compare every node's membership lists, which no fingerprint covers. */
  void recheckMemberships() {
    membershipsUnchecked = definition().membershipProperty() != null;
  }

  /** Whether an automatic update is due. */
  boolean shouldFollow() {
    boolean pending = flags.hasNotes() || tracker.hasChanges() || membershipsUnchecked;
    return pending
        && definition().upkeep().autoUpdate()
        && !interrupted
        && !publisher.saveOverdue();
  }

  /** Follows the notes in memory, and lists what to write. */
  Tracker.Outcome update(Notes notes, Workers workers) {
    Tracker.Outcome outcome;
    lock.writeLock().lock();
    try {
      broken = true;
      workers.control().need(BYTES_PER_NOTE * notes.size());
      if (notes.size() > 0) reread(notes, workers.control());
      outcome = tracker.update(workers);
      broken = false;
    } finally {
      lock.writeLock().unlock();
    }
    listWrites(notes, outcome);
    publish();
    flags.done();
    return outcome;
  }

  private void reread(Notes notes, Control control) {
    control.progress("reading changes", 0);
    try (Transaction tx = db.beginTx()) {
      publisher.removals.add(
          new Rereader(
                  tx,
                  flags.scope,
                  tracker.graph(),
                  tracker.changes(),
                  skipped,
                  flags.reads,
                  control)
              .apply(notes));
    }
  }

  private void listWrites(Notes notes, Tracker.Outcome outcome) {
    Backlog backlog = publisher.backlog;
    if (membershipsUnchecked) backlog.addAll();
    membershipsUnchecked = false;
    if (definition().membershipProperty() == null) {
      outcome.renamed().forEach(backlog::add);
    } else {
      outcome.changed().forEach(backlog::add);
      outcome.moved().forEach(backlog::addWithNeighbours);
      outcome.renamed().forEach(backlog::addWithNeighbours);
    }
    // A node that left and came back may have missed a write in between.
    for (LongSet ids : List.of(notes.edited, notes.nodes)) {
      ids.longStream()
          .mapToInt(tracker.graph().nodes()::indexOf)
          .filter(node -> node != NodeIndex.ABSENT)
          .forEach(backlog::add);
    }
  }

  /** Writes a bounded part of what is owed; returns how long until there is more. */
  long writeSome(Job job) {
    publisher.retryLocked();
    try (Workers workers = new Workers(definition().concurrency(), job)) {
      write(workers, false);
    }
    return publisher.idleNanos();
  }

  /** Writes all that is owed and not locked, unless the caller leaves. */
  void writeDue(Job job, Control caller) {
    publisher.retryLocked();
    try (Workers workers = new Workers(definition().concurrency(), job)) {
      do {
        caller.check();
        write(workers, true);
      } while (publisher.hasDue());
    }
  }

  private void write(Workers workers, boolean urgent) {
    int owed = publisher.owedNodes();
    mostOwed = owed == 0 ? 0 : Math.max(mostOwed, owed);
    if (owed > 0) workers.control().progress("writing", 1 - (double) owed / mostOwed);
    publisher.writeSome(workers, urgent);
    publish();
  }

  /** Stores the settings; false if the model's nodes are locked. */
  boolean configure(Upkeep upkeep) {
    lock.writeLock().lock();
    try {
      if (!publisher.redefine(definition().with(upkeep))) return false;
      limitLogs(tracker.ledger(), upkeep);
    } finally {
      lock.writeLock().unlock();
    }
    publish();
    return true;
  }

  /** Refreshes the {@link #figures}. */
  void publish() {
    figures = measure(figures.owedNodes > 0 ? figures.owedSince : System.nanoTime());
  }

  private Figures measure(long owedSince) {
    Ledger ledger = tracker.ledger();
    return new Figures(
        ledger.summary(),
        publisher.owedNodes() + tracker.changes().count(),
        owedSince,
        skipped.count(),
        skipped.example(),
        tracker.bytes() + skipped.bytes(),
        ledger.events().floor(),
        ledger.history().floor());
  }

  /** Runs the query between two updates. Empty if the model is broken. */
  <T> Optional<T> read(Control caller, Function<Model, T> query) throws InterruptedException {
    while (!lock.readLock().tryLock(50, TimeUnit.MILLISECONDS)) caller.check();
    try {
      return broken ? Optional.empty() : Optional.of(query.apply(this));
    } finally {
      lock.readLock().unlock();
    }
  }
}

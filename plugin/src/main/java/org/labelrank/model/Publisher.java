package org.labelrank.model;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Ledger;
import org.labelrank.engine.Outcome;
import org.labelrank.journal.ModelStore;
import org.labelrank.journal.Stored;
import org.labelrank.journal.WriteProgress;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Transactions;
import org.labelrank.memory.Job;
import org.labelrank.mirror.Mirror;
import org.labelrank.read.Inbox;
import org.labelrank.read.Notes;
import org.labelrank.read.Rereader;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.Backlog;
import org.labelrank.write.Ownership;
import org.labelrank.write.Scheduler;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * Brings the database in line with an engine: first the checkpoint and the moves, then all else. In
 * that order no node ever carries an id that a restart could give out again.
 */
public final class Publisher {
  /** At most this many versions go unsaved, so a restart skips as many. */
  static final int UNSAVED_VERSIONS = 64;

  final Backlog backlog;
  final Ownership ownership;
  final Mirror mirror;
  final Scheduler<OwnTransaction> scheduler;

  private final GraphDatabaseService db;
  private final Engine engine;
  private final Ledger ledger;
  private final MoveLog log;
  private final Guard guard;
  private final SavePolicy policy = new SavePolicy(System::nanoTime);

  /** Runs whenever what is owed may have changed. */
  private final Runnable changed;

  private volatile ModelStore store;
  private volatile boolean detecting;
  private int mostOwed;
  private final LongList unloggedLeavers = new LongArrayList(0);

  Publisher(
      GraphDatabaseService db,
      Engine engine,
      Inbox inbox,
      Guard guard,
      ModelStore store,
      Ownership ownership,
      MoveLog log,
      Runnable changed) {
    this.db = db;
    this.engine = engine;
    this.log = log;
    this.guard = guard;
    this.store = store;
    this.ownership = ownership;
    this.changed = changed;
    ledger = engine.ledger();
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
    if (!ownership.keptNodes().isEmpty())
      Transactions.run(
          db,
          tx -> {
            backlog.findKeptExample(tx);
            backlog.keptIds(tx, ownership.keptNodes().longStream()).forEach(ledger::reserve);
          });
  }

  public ModelStore store() {
    return store;
  }

  /** Whether a detect has yet to write some nodes. */
  public boolean isDetecting() {
    return detecting;
  }

  /**
   * Whether too many versions are unsaved. Updates wait until a save, because a restart skips only
   * that many.
   */
  public boolean isSaveOverdue() {
    return engine.view().summary(0).version() - ledger.savedVersion() >= UNSAVED_VERSIONS;
  }

  public long propertiesWritten() {
    return backlog.written();
  }

  /** For any thread, without the guard: the nodes of these communities, as far as they have one. */
  public Map<Long, Node> communityNodes(Transaction tx, Set<Long> ids) {
    return mirror.nodes(tx, ids);
  }

  /** Lists every node, and the {@code leavers} that the new scope leaves out. */
  void afterDetect(Outcome outcome, LongList leavers) {
    backlog.addAll();
    mirror.follow(outcome);
    leavers.forEach(backlog::addLeaver);
    changed.run();
  }

  /**
   * Lists the nodes that a stop left {@code unwritten}. The next update compares the {@code
   * unfinished} ones, and then clears the {@code leavers}.
   */
  void afterLoad(LongList unfinished, LongSet unwritten, LongList leavers) {
    if (detecting) backlog.addAll();
    unwritten.forEach(backlog::add);
    // A value may go only once the log has the node's departure, or a restart would take it for
    // deleted.
    leavers.forEach(
        node -> {
          if (log.expectsMoveOf(node)) unloggedLeavers.add(node);
          else backlog.addLeaver(node);
        });
    backlog.recheck(unfinished);
    changed.run();
  }

  boolean hasUnchecked() {
    return backlog.hasUnchecked() || log.expectsMoves();
  }

  void beforeRereading(Transaction tx, Notes notes) {
    mirror.follow(tx, notes);
  }

  void afterRereading(Transaction tx, Notes notes, Rereader.Crossings crossings) {
    crossings.left().forEach(mirror::relink);
    backlog.follow(tx, notes, crossings);
    backlog.keptIds(tx, notes.nodes.longStream()).forEach(ledger::reserve);
  }

  void afterUpdate(Notes notes, Outcome outcome) {
    log.add(outcome, notes.deleted, engine.view());
    unloggedLeavers
        .longStream()
        .filter(node -> !notes.deleted.contains(node))
        .forEach(backlog::addLeaver);
    unloggedLeavers.clear();
    backlog.follow(notes, outcome);
    mirror.follow(outcome);
    changed.run();
  }

  /** Whether the engine has something that a crash must not take back once a caller has seen it. */
  boolean mustSaveBeforeShown() {
    return log.store().hasUnsavedMoves() || ledger.hasUnsavedIds() || isSaveOverdue();
  }

  /** Ends an update, while its readers still wait. */
  void saveBeforeShown() {
    if (!mustSaveBeforeShown()) return;
    save();
    changed.run();
  }

  /** Whether an update must wait, because it could not be saved. */
  public boolean isStoreHeld(Transaction tx) {
    boolean held = store.isHeld(tx);
    if (held) policy.held();
    else if (!isUnsaved()) policy.saved();
    return held;
  }

  /** Whether the model's nodes were held at the last try, and the next is not due yet. */
  boolean isBackingOff() {
    return policy.isHeld() && policy.nanosUntilDue() > 0;
  }

  /** Gives up the part of the log that users have deleted. */
  public void mendLog() {
    if (!Transactions.read(db, log.store()::hasAllSegments))
      log.become(log.store().withoutSegments(engine.view().summary(0).version()));
    log.restate(engine.view());
  }

  int owedNodes() {
    return scheduler.size() + (mirror.needsComparing() || ledger.hasUnsavedAlerts() ? 1 : 0);
  }

  /** Gives all that is held or refused another try. */
  public void retryWrites() {
    scheduler.retryAll();
  }

  /** Writes a bounded part of what is owed, and returns how long until there is more. */
  public long writeSome(Job job) {
    try (Workers workers = workers(job)) {
      write(workers, false);
    }
    if (policy.isHeld()) return policy.nanosUntilDue();
    return mirror.needsComparing()
        ? 0
        : Math.min(scheduler.idleNanos(), isUnsaved() ? policy.nanosUntilDue() : Long.MAX_VALUE);
  }

  /** Writes all that is owed and not locked, unless the caller leaves. */
  public void writeDue(Job job, Control caller) {
    try (Workers workers = workers(job)) {
      do {
        caller.check();
        write(workers, true);
      } while (!policy.isHeld() && scheduler.hasDue());
    }
  }

  /** Ends a detect's writing, unless others have held something that is owed since that time. */
  public boolean finishWriting(long since, Job job, Control caller) {
    if (policy.isHeld() || scheduler.isHeldSince(since)) return false;
    detecting = false;
    writeDue(job, caller);
    return true;
  }

  private Workers workers(Job job) {
    return new Workers(store.header().definition().concurrency(), job);
  }

  /** If {@code urgent}, the part is larger, and no save is put off. */
  private void write(Workers workers, boolean urgent) {
    int owed = owedNodes();
    mostOwed = owed == 0 ? 0 : Math.max(mostOwed, owed);
    if (owed > 0) workers.control().progress("writing", 1 - (double) owed / mostOwed);
    if (mirror.needsComparing()) Transactions.run(db, tx -> mirror.compare(tx, workers.control()));
    if (owedNodes() == 0) detecting = false;
    if (scheduler.size() == 0 && !log.store().hasUnsavedMoves())
      log.become(log.store().allWritten());
    if (!isUnsaved() && policy.nanosUntilDue() == 0) policy.saved();
    else if (isUnsaved()
        && policy.isDue(
            urgent
                || log.store().hasUnsavedMoves()
                || scheduler.idleNanos() == 0
                || ledger.hasUnsavedAlerts()
                || isSaveOverdue())) save();
    if (!policy.isHeld()
        && !ledger.hasUnsaved()
        && !log.store().hasUnsavedMoves()
        && scheduler.idleNanos() == 0) scheduler.writeSome(workers, urgent ? 8 : 1);
    changed.run();
  }

  private void save() {
    AtomicReference<@Nullable Stored> next = new AtomicReference<>();
    WriteProgress progress = progress();
    if (scheduler.writeWith(
        (own, allWritten) -> {
          next.set(
              Stored.with(
                  own,
                  store.append(own, progress, ledger, ownership),
                  allWritten ? log.store().allWritten() : log.store()));
          return next.get() != null;
        })) savedAs(requireNonNull(next.get()));
    else policy.held();
  }

  /**
   * Stores other settings, and has the engine go by them. False if the model's nodes are locked.
   */
  public boolean configure(Definition next) {
    Header header = store.header().with(next);
    // Declaring rules cannot be undone, so a failure after it has the model loaded anew.
    boolean stored =
        guard.change(
            () -> {
              AtomicReference<@Nullable Stored> saved = new AtomicReference<>();
              boolean locked =
                  OwnTransaction.run(
                      db,
                      own -> {
                        if (!store.tryLockAll(own)) return false;
                        ledger.declare(header.definition().alertRules());
                        saved.set(
                            Stored.with(
                                own,
                                store.replace(
                                    own, header, progress(), ledger.checkpoint(true), ownership),
                                log.store()));
                        return true;
                      });
              if (!locked) return false;
              savedAs(requireNonNull(saved.get()));
              next.upkeep().limit(ledger);
              return true;
            });
    changed.run();
    return stored;
  }

  public WriteProgress progress() {
    return new WriteProgress(detecting, detecting && store.progress().overwriting());
  }

  private boolean isUnsaved() {
    return ledger.hasUnsaved()
        || ownership.hasUnsaved()
        || log.store().needsSaving()
        || !progress().equals(store.progress());
  }

  /** These nodes now hold all that the model has. */
  public void savedAs(Stored next) {
    store = next.model();
    log.become(next.log());
    ledger.saved();
    ownership.saved();
    policy.saved();
  }
}

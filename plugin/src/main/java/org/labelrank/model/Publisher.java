package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Map;
import java.util.Set;
import org.labelrank.config.OwnNames;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Ledger;
import org.labelrank.engine.Outcome;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Transactions;
import org.labelrank.memory.Job;
import org.labelrank.mirror.Mirror;
import org.labelrank.read.Inbox;
import org.labelrank.read.Notes;
import org.labelrank.read.Rereader;
import org.labelrank.recovery.Recovery;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.Backlog;
import org.labelrank.write.Ownership;
import org.labelrank.write.Scheduler;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * Lists what a model owes to the nodes, and writes it once the {@link Recorder} has stored it. In
 * that order no node ever carries an id that a restart could give out again.
 */
public final class Publisher {
  final Backlog backlog;
  final Mirror mirror;
  final Scheduler<OwnTransaction> scheduler;
  private final GraphDatabaseService db;
  private final Ledger ledger;
  private final Recorder recorder;

  /** Runs whenever what is owed may have changed. */
  private final Runnable changed;

  private int mostOwed;
  private final LongList unloggedLeavers = new LongArrayList(0);

  Publisher(
      GraphDatabaseService db, Engine engine, Inbox inbox, Recorder recorder, Runnable changed) {
    this.db = db;
    this.recorder = recorder;
    this.changed = changed;
    ledger = engine.ledger();
    scheduler = Scheduler.on(db);
    Ownership ownership = recorder.ownership;
    backlog =
        new Backlog(scheduler, engine.view(), recorder.header().definition(), ownership, inbox);
    mirror =
        new Mirror(
            scheduler,
            engine.view(),
            recorder.header(),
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

  public long propertiesWritten() {
    return backlog.written();
  }

  /** For any thread, without the guard: the nodes of these communities, as far as they have one. */
  public Map<Long, Node> communityNodes(Transaction tx, Set<Long> ids) {
    return mirror.nodes(tx, ids);
  }

  /**
   * Lists every node, and the {@code leavers} that the new scope leaves out. {@code blank} is as in
   * {@link Plan}.
   */
  void afterDetect(Outcome outcome, LongList leavers, boolean blank) {
    backlog.addAllDetected(blank);
    mirror.follow(outcome);
    leavers.forEach(backlog::addLeaver);
  }

  /**
   * Lists the nodes that a stop left unwritten. The next update compares the unfinished ones, and
   * then clears the leavers.
   */
  void afterLoad(Recovery.Resumed resumed) {
    if (recorder.isDetecting()) backlog.addAll();
    resumed.unwritten().forEach(backlog::add);
    // A value may go only once the node's departure is logged, or a restart would take it for
    // deleted.
    if (recorder.log.expectsMoves()) unloggedLeavers.addAll(resumed.unseen().leavers());
    else resumed.unseen().leavers().forEach(backlog::addLeaver);
    backlog.recheck(resumed.unfinished());
    changed.run();
  }

  void beforeRereading(Transaction tx, Notes notes) {
    mirror.follow(tx, notes);
  }

  void afterRereading(Transaction tx, Notes notes, Rereader.Crossings crossings) {
    crossings.left().forEach(mirror::relink);
    crossings.heirs().forEach(mirror::relink);
    backlog.follow(tx, notes, crossings);
    backlog.keptIds(tx, notes.nodes.longStream()).forEach(ledger::reserve);
  }

  void afterUpdate(Notes notes, Outcome outcome) {
    unloggedLeavers
        .longStream()
        .filter(node -> !notes.deleted.contains(node))
        .forEach(backlog::addLeaver);
    unloggedLeavers.clear();
    backlog.follow(notes, outcome);
    mirror.follow(outcome);
    changed.run();
  }

  int owedNodes() {
    return scheduler.size() + (mirror.needsComparing() || recorder.mustBeStored() ? 1 : 0);
  }

  /** Gives all that is held or refused another try. */
  public void retryWrites() {
    scheduler.retryAll();
  }

  /** Writes a bounded part of what is owed, and returns how long until there is more. */
  public long writeSome(Job job) {
    boolean untidy;
    try (Workers workers = workers(job)) {
      untidy = write(workers, false);
    }
    if (recorder.isHeld()) return recorder.idleNanos();
    return untidy || mirror.needsComparing()
        ? 0
        : Math.min(scheduler.idleNanos(), recorder.idleNanos());
  }

  /** Writes all that is owed and not locked, unless the caller leaves. */
  public void writeDue(Job job, Control caller) {
    try (Workers workers = workers(job)) {
      do {
        caller.check();
        write(workers, true);
      } while (!recorder.isHeld() && scheduler.hasDue());
    }
  }

  /** Ends a detect's writing, unless others have held something that is owed since that time. */
  public boolean finishWriting(long since, Job job, Control caller) {
    if (recorder.isHeld() || scheduler.isHeldSince(since)) {
      scheduler.retryHeldIfFew();
      return false;
    }
    recorder.endDetect();
    writeDue(job, caller);
    return true;
  }

  private Workers workers(Job job) {
    return new Workers(recorder.header().definition().concurrency(), job);
  }

  /** If {@code urgent}, the part is larger, and no save is put off. Returns whether to tidy on. */
  private boolean write(Workers workers, boolean urgent) {
    Control control = workers.control();
    int owed = owedNodes();
    mostOwed = owed == 0 ? 0 : Math.max(mostOwed, owed);
    if (owed > 0) control.progress("writing", 1 - (double) owed / mostOwed);
    if (mirror.needsComparing()) Transactions.run(db, tx -> mirror.compare(tx, control));
    if (owedNodes() == 0) recorder.endDetect();
    boolean stored =
        recorder.saveIfDue(
            urgent || scheduler.idleNanos() == 0,
            scheduler.size() == 0,
            scheduler::writeWith,
            control);
    if (stored && scheduler.idleNanos() == 0) scheduler.writeSome(workers, urgent ? 8 : 1);
    changed.run();
    return recorder.tidy(control);
  }
}

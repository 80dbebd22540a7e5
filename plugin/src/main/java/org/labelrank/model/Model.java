package org.labelrank.model;

import org.labelrank.config.Definition;
import org.labelrank.engine.Engine;
import org.labelrank.engine.View;
import org.labelrank.journal.Journal;
import org.labelrank.read.Inbox;
import org.labelrank.read.ReadState;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;

/**
 * The parts of one model in memory. Its updater's thread changes them, and other threads go through
 * its {@link Guard}.
 */
public final class Model {
  final GraphDatabaseService db;
  final Engine engine;
  final ReadState readState;
  private final Inbox inbox;
  private final Recorder recorder;
  private final Publisher publisher;
  private final Updates updates;
  private volatile ModelGauges gauges;

  Model(Database database, Engine engine, ReadState readState, Inbox inbox, Recorder recorder) {
    this.recorder = recorder;
    db = database.db;
    this.engine = engine;
    this.readState = readState;
    this.inbox = inbox;
    publisher = new Publisher(db, engine, inbox, recorder, this::publish);
    updates = new Updates(this, new DeferredWorker(database, definition().name(), guard()));
    inbox.follow(view(), recorder.log.deletions::hasDeparted);
    engine.ledger().resumeRules(definition().alertRules());
    definition().upkeep().limit(engine.ledger());
    gauges = ModelGauges.of(this, null);
  }

  public Definition definition() {
    return recorder.header().definition();
  }

  /** Other threads than the updater's use it only within {@link Guard#read}. */
  public View view() {
    return engine.view();
  }

  public Guard guard() {
    return recorder.guard;
  }

  /** What commits have noted. */
  public Inbox inbox() {
    return inbox;
  }

  /** From the notes to the engine. */
  public Updates updates() {
    return updates;
  }

  /** From the engine to the journal. */
  public Recorder recorder() {
    return recorder;
  }

  /** From the engine to the nodes. */
  public Publisher publisher() {
    return publisher;
  }

  /** What is stored of it now. */
  public Journal journal() {
    return recorder.writer.journal();
  }

  /** Stores other settings, and goes by them. It issues no id below {@code firstId} afterwards. */
  public void configure(Definition next, long firstId, Control caller) {
    recorder.configure(next, firstId, caller);
    publish();
  }

  /** Stores all that it has, and writes no node. */
  public void flush(Control caller) {
    recorder.flush(caller);
    publish();
  }

  /** The saved changes, as they are now. */
  public ChangeFeed changes() {
    return new ChangeFeed(db, recorder.log, journal(), inbox, view());
  }

  /** For any thread, without the guard. */
  public ModelGauges gauges() {
    return gauges;
  }

  /** Refreshes the {@link #gauges}. */
  void publish() {
    gauges = ModelGauges.of(this, gauges);
  }

  /** Whether anything waits to be followed or written. */
  public boolean isBehind() {
    return updates.isBehind() || gauges.owedNodes() > 0;
  }
}

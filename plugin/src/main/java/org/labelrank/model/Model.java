package org.labelrank.model;

import org.labelrank.config.Definition;
import org.labelrank.engine.Engine;
import org.labelrank.engine.View;
import org.labelrank.journal.ModelStore;
import org.labelrank.read.Inbox;
import org.labelrank.read.ReadState;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.GraphDatabaseService;

/**
 * The parts of one model in memory. Its updater's thread changes them, and other threads go through
 * its {@link Guard}.
 */
public final class Model {
  final GraphDatabaseService db;
  final Engine engine;
  final ReadState readState;
  final MoveLog log;

  private final Inbox inbox;
  private final Guard guard = new Guard();
  private final Publisher publisher;
  private final Updates updates;
  private volatile ModelFigures figures;

  Model(
      Database database,
      Engine engine,
      ReadState readState,
      Inbox inbox,
      ModelStore store,
      Ownership ownership,
      MoveLog log) {
    this.log = log;
    db = database.db;
    this.engine = engine;
    this.readState = readState;
    this.inbox = inbox;
    publisher = new Publisher(db, engine, inbox, guard, store, ownership, log, this::publish);
    updates = new Updates(this, new DeferredWorker(database, definition().name(), guard));
    inbox.follow(view(), log::hasDeparted);
    engine.ledger().resumeRules(definition().alertRules());
    definition().upkeep().limit(engine.ledger());
    figures = ModelFigures.of(this, view().summary(0), System.nanoTime());
  }

  public Definition definition() {
    return publisher.store().header().definition();
  }

  /** Other threads than the updater's use it only within {@link Guard#read}. */
  public View view() {
    return engine.view();
  }

  public Guard guard() {
    return guard;
  }

  /** What commits have noted. */
  public Inbox inbox() {
    return inbox;
  }

  /** From the notes to the engine. */
  public Updates updates() {
    return updates;
  }

  /** From the engine to the database. */
  public Publisher publisher() {
    return publisher;
  }

  /** The saved changes, as they are now. */
  public ChangeFeed changes() {
    return new ChangeFeed(db, log, log.store(), inbox);
  }

  /** For any thread, without the guard. */
  public ModelFigures figures() {
    return figures;
  }

  /** Refreshes the {@link #figures}. */
  void publish() {
    figures =
        ModelFigures.of(
            this,
            publisher.mustSaveBeforeShown() ? figures.summary() : view().summary(0),
            figures.owedNodes() > 0 ? figures.owedSince() : System.nanoTime());
  }

  /** Whether anything waits to be followed or written. */
  public boolean isBehind() {
    return updates.isBehind() || figures.owedNodes() > 0;
  }
}

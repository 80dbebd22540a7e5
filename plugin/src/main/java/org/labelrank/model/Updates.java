package org.labelrank.model;

import static org.labelrank.api.CommunityTable.NO_ID;

import java.util.concurrent.TimeUnit;
import org.labelrank.config.Window;
import org.labelrank.engine.Comparison;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.memory.UpdateNeeds;
import org.labelrank.read.Inbox;
import org.labelrank.read.Notes;
import org.labelrank.read.Rereader;
import org.labelrank.read.StoredIds;
import org.labelrank.scope.Census;
import org.labelrank.scope.WindowClock;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Transaction;

/**
 * Has a model's engine follow what commits have noted, and tells the publisher what came of it. The
 * updater's thread uses it.
 */
public final class Updates {
  /** How often to look whether a deferred repair is ready. */
  public static final long POLL_NANOS = 2_000_000;

  /** Fewer deletions are quick to follow in any graph. */
  private static final int LEAST_RELOAD = 2000;

  private final Model model;
  private final Engine engine;
  private final Inbox inbox;
  private final DeferredWorker deferredWorker;
  private final UpdateNeeds needs;

  /** A paused model was loaded while its graph differed, perhaps in the middle of a reload. */
  private boolean awaitsMembers;

  /** The version in which the last of all its earlier nodes went. */
  private long emptiedAt;

  Updates(Model model, DeferredWorker deferredWorker) {
    this.model = model;
    this.deferredWorker = deferredWorker;
    engine = model.engine;
    inbox = model.inbox();
    needs = new UpdateNeeds(model.definition().name());
    awaitsMembers = !model.definition().upkeep().autoUpdate() && engine.hasChanges();
  }

  public DeferredWorker deferredWorker() {
    return deferredWorker;
  }

  /** Whether, just after a load, the graph is the one that was stored. */
  public boolean foundWhatWasStored() {
    return new Comparison(engine).matches();
  }

  /** Whether a load has found differences that no update has followed. */
  public boolean foundDifferences() {
    return engine.hasChanges();
  }

  /**
   * Whether only a load can give the new nodes their members' places by key, or is quicker at it.
   */
  public boolean needALoad() {
    return model.definition().hasKeys()
        && ((awaitsMembers && inbox.hasNotes())
            || inbox.deletions() > Math.max(LEAST_RELOAD, engine.view().nodeCount() / 4));
  }

  /** Whether an automatic update is due. */
  public boolean areDue() {
    return hasChanges()
        && model.definition().upkeep().autoUpdate()
        && !model.recorder().mustBeStored();
  }

  boolean isBehind() {
    return hasChanges() || deferredWorker.isBusy();
  }

  private boolean hasChanges() {
    return inbox.hasNotes()
        || engine.hasChanges()
        || deferredWorker.isDone()
        || model.publisher().backlog.hasUnchecked()
        || model.recorder().log.expectsMoves();
  }

  /** How long until there may be something to follow that no commit announces. */
  public long idleNanos() {
    long expiry = model.readState.expiries().next();
    return Math.min(
        deferredWorker.isBusy() && model.definition().upkeep().autoUpdate()
            ? POLL_NANOS
            : Long.MAX_VALUE,
        expiry == Window.NEVER
            ? Long.MAX_VALUE
            : TimeUnit.MILLISECONDS.toNanos(Math.max(0, expiry - WindowClock.millis())));
  }

  /** Flags the relationships that have left the window. */
  public void noteExpiries() {
    View view = engine.view();
    model
        .readState
        .expiries()
        .takeDue(
            WindowClock.millis(),
            (a, b) -> {
              if (view.idAt(a) >= 0 && view.idAt(b) >= 0)
                inbox.noteExpiry(view.idAt(a), view.idAt(b));
            });
  }

  /**
   * Follows the notes, ends the transaction, lists what to write, and saves what readers must not
   * see unsaved.
   */
  public Outcome run(Transaction tx, Notes notes, Workers workers) {
    Outcome outcome =
        model
            .guard()
            .change(
                () -> {
                  deferredWorker.rethrow();
                  engine.mayDefer(model.definition().upkeep().autoUpdate());
                  long toFollow = UpdateNeeds.toFollow(notes.size(), notes.nodes.size());
                  workers.control().need(toFollow);
                  needs.checkGrowth(engine.view(), notes.size(), model.gauges().bytes());
                  if (notes.size() > 0) reread(tx, notes, workers.control());
                  Outcome result = engine.update(workers);
                  tx.commit();
                  workers
                      .control()
                      .need(toFollow + UpdateNeeds.toSave(result, engine.view().levels()));
                  model.recorder().log.add(result, notes.deleted, engine.view(), workers.control());
                  model.publisher().afterUpdate(notes, result);
                  inbox.done();
                  awaitsMembers = false;
                  model
                      .recorder()
                      .saveBeforeShown(model.publisher().scheduler::writeWith, workers.control());
                  model.publish();
                  return result;
                });
    deferredWorker.turnTo(engine.deferred(), outcome.changedCount());
    return outcome;
  }

  private void reread(Transaction tx, Notes notes, Control control) {
    control.progress("reading changes", 0);
    model.publisher().beforeRereading(tx, notes);
    Rereader.Crossings crossings =
        new Rereader(
                model.db,
                tx,
                inbox,
                engine,
                model.readState,
                WindowClock.millis(),
                stranger -> {},
                control)
            .apply(notes);
    if (!notes.deleted.isEmpty() && engine.view().nodeCount() == crossings.entered().size())
      emptiedAt = engine.ledger().issued() + 1;
    model.publisher().afterRereading(tx, notes, crossings);
  }

  /** Whether the graph that it follows has outlived the latest deletions. */
  public boolean graphLives(Transaction tx, Control control) {
    View view = engine.view();
    // An update has seen all old nodes deleted. The nodes there now are new data, not survivors.
    if (emptiedAt > engine.ledger().savedVersion()) return false;
    if (inbox.hasOverflowed())
      return StoredIds.anyWritten(tx, inbox.scope, model.definition(), control);
    if (view.nodeCount() == 0) return !inbox.hasNotes() && Census.users(tx) > 0;
    // Nodes without an id were new to the last load, so they are no survivors either.
    return view.nodes()
        .filter(node -> view.idOf(node, 0) != NO_ID)
        .anyMatch(id -> !inbox.wasDeleted(id) && Internals.node(tx, id) != null);
  }
}

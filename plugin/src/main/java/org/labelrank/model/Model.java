package org.labelrank.model;

import static org.labelrank.engine.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Upkeep;
import org.labelrank.config.Window;
import org.labelrank.engine.Comparison;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Transactions;
import org.labelrank.memory.Job;
import org.labelrank.read.Inbox;
import org.labelrank.read.Notes;
import org.labelrank.read.ReadState;
import org.labelrank.read.Rereader;
import org.labelrank.read.StoredIds;
import org.labelrank.scope.Census;
import org.labelrank.scope.WindowClock;
import org.labelrank.stored.ModelStore;
import org.labelrank.stored.WriteProgress;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.Backlog;
import org.labelrank.write.CarriedValues;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * A model in memory. Its updater's thread changes it; other threads go through its {@link Guard}.
 */
public final class Model {
  /** Working memory for each note: edits, new rows and new nodes. */
  private static final long BYTES_PER_NOTE = 200;

  /** How often to look whether a deferred repair is ready. */
  public static final long POLL_NANOS = 2_000_000;

  final Engine engine;
  final Inbox inbox;
  final Publisher publisher;

  final ReadState readState;

  final Guard guard = new Guard();
  private final DeferredWorker deferredWorker;
  final GraphDatabaseService db;
  private volatile ModelFigures figures;
  private boolean membershipsUnchecked;
  private int mostOwed;

  /** The version in which the last of all its earlier nodes went. */
  private long emptiedAt;

  private LongList unchecked = LongList.of();

  private @Nullable String keptExample;

  Model(
      Database database,
      Engine engine,
      ReadState readState,
      Inbox inbox,
      ModelStore store,
      Ownership ownership) {
    db = database.db;

    this.engine = engine;
    this.readState = readState;
    this.inbox = inbox;
    publisher = new Publisher(db, engine, inbox, store, ownership);
    deferredWorker = new DeferredWorker(database, definition().name(), guard);
    inbox.follow(view());
    engine.ledger().resumeRules(definition().alertRules());
    limitLogs(engine, definition().upkeep());
    if (!ownership.keptNodes().isEmpty())
      keptExample = Transactions.read(db, tx -> ownership.example(tx, definition()));
    figures = measure(System.nanoTime());
  }

  static void limitLogs(Engine engine, Upkeep upkeep) {
    engine.ledger().limit(upkeep.eventLimit(), upkeep.historyLimit());
  }

  public Definition definition() {
    return publisher.store().header().definition();
  }

  public ModelFigures figures() {
    return figures;
  }

  /** Other threads than the updater's use it only within {@link Guard#read}. */
  public View view() {
    return engine.view();
  }

  public Guard guard() {
    return guard;
  }

  public Inbox inbox() {
    return inbox;
  }

  public DeferredWorker deferredWorker() {
    return deferredWorker;
  }

  /** Whether, just after a load, the graph is the one that was stored. */
  public boolean matchesWhatIsStored() {
    return new Comparison(engine).matches();
  }

  /** Whether a load has found differences that no update has followed. */
  public boolean differsFromWhatIsStored() {
    return engine.hasChanges();
  }

  public ModelStore store() {
    return publisher.store();
  }

  /** The model's nodes were deleted, and these hold all that it has now. */
  public void restoredAs(ModelStore store) {
    publisher.saved(store);
  }

  public WriteProgress progress() {
    return publisher.progress();
  }

  /** Whether a detect has yet to write some nodes. */
  public boolean isDetecting() {
    return publisher.detecting();
  }

  /** While true, no further version may be issued. */
  public boolean isSaveOverdue() {
    return publisher.saveOverdue();
  }

  public long propertiesWritten() {
    return publisher.backlog.written();
  }

  /** Gives all that is held or refused another try. */
  public void retryWrites() {
    publisher.scheduler.retryAll();
  }

  /** Ends a detect's writing, unless others have held something that is owed since that time. */
  public boolean finishWriting(long since, Job job, Control caller) {
    if (publisher.isHeldSince(since)) return false;
    publisher.detectDone();
    writeDue(job, caller);
    return true;
  }

  /** For any thread: a search for the nodes of some communities, which needs no guard. */
  public BiFunction<Transaction, Set<Long>, Map<Long, Node>> communityNodes() {
    return publisher.mirror::nodes;
  }

  /**
   * Has the next update compare these nodes, and all membership lists, which no fingerprint covers.
   */
  void recheck(LongList nodes) {
    unchecked = nodes;
    membershipsUnchecked = definition().columns().membershipProperty() != null;
  }

  /** Whether anything waits to be followed or written. */
  public boolean isBehind() {
    return hasChanges() || figures.owedNodes() > 0 || deferredWorker.isBusy();
  }

  /** Whether an automatic update is due. */
  public boolean shouldFollow() {
    return hasChanges() && definition().upkeep().autoUpdate() && !publisher.saveOverdue();
  }

  private boolean hasChanges() {
    return inbox.hasNotes()
        || engine.hasChanges()
        || deferredWorker.isDone()
        || membershipsUnchecked
        || !unchecked.isEmpty();
  }

  /** Inbox the relationships that have left the window. */
  public void noteExpiries() {
    View view = view();
    readState
        .expiries()
        .takeDue(
            WindowClock.millis(),
            (a, b) -> {
              if (view.idAt(a) >= 0 && view.idAt(b) >= 0)
                inbox.noteExpiry(view.idAt(a), view.idAt(b));
            });
  }

  /** Follows the notes in memory, and lists what to write. */
  public Outcome update(Transaction tx, Notes notes, Workers workers) {
    Outcome outcome =
        guard.change(
            () -> {
              deferredWorker.rethrow();
              engine.mayDefer(definition().upkeep().autoUpdate());
              workers.control().need(BYTES_PER_NOTE * notes.size());
              if (notes.size() > 0) reread(tx, notes, workers.control());
              return engine.update(workers);
            });
    deferredWorker.turnTo(engine.deferred(), outcome.changedCount());
    listWrites(notes, outcome);
    publisher.mirror.follow(outcome);
    publish();
    inbox.done();
    return outcome;
  }

  private void reread(Transaction tx, Notes notes, Control control) {
    control.progress("reading changes", 0);
    publisher.mirror.follow(tx, notes);
    Rereader.Crossings crossings =
        new Rereader(tx, inbox, engine, readState, WindowClock.millis(), stranger -> {}, control)
            .apply(notes);
    if (!notes.deleted.isEmpty() && view().nodeCount() == crossings.entered().size())
      emptiedAt = engine.ledger().issued() + 1;
    crossings.left().forEach(publisher.backlog::addLeaver);
    crossings.left().forEach(publisher.mirror::relink);
    publisher.ownership.follow(notes, crossings.entered(), id -> values(tx, id));
    keptExample = publisher.ownership.example(tx, definition());
  }

  private @Nullable CarriedValues values(Transaction tx, long id) {
    try {
      Node node = view().contains(id) ? Internals.node(tx, id) : null;
      return node == null ? null : CarriedValues.of(node, definition(), view().nextId());
    } catch (NotFoundException e) {
      return null;
    }
  }

  /** Whether the graph that it follows has outlived the latest deletions. */
  public boolean graphLives(Transaction tx, Control control) {
    // An update has seen all old nodes deleted. The nodes there now are new data, not survivors.
    if (emptiedAt > engine.ledger().savedVersion()) return false;
    if (inbox.hasOverflowed()) return StoredIds.anyWritten(tx, inbox.scope, definition(), control);
    if (view().nodeCount() == 0) return !inbox.hasNotes() && Census.users(tx) > 0;
    // Nodes without an id were new to the last load, so they are no survivors either.
    return view()
        .nodes()
        .filter(node -> view().idOf(node, 0) != NO_ID)
        .anyMatch(id -> !inbox.wasDeleted(id) && Internals.node(tx, id) != null);
  }

  private void listWrites(Notes notes, Outcome outcome) {
    Backlog backlog = publisher.backlog;
    if (membershipsUnchecked) backlog.addAll();
    membershipsUnchecked = false;
    unchecked.forEach(backlog::add);
    unchecked = LongList.of();
    backlog.follow(outcome);
    // A node that left and came back may have missed a write in between.
    notes.edited.forEach(backlog::add);
    notes.nodes.forEach(backlog::add);
  }

  /** Writes a bounded part of what is owed; returns how long until there is more. */
  public long writeSome(Job job) {
    try (Workers workers = new Workers(definition().concurrency(), job)) {
      write(workers, false);
    }
    long next = readState.expiries().next();
    return Math.min(
        Math.min(publisher.idleNanos(), deferredWorker.isBusy() ? POLL_NANOS : Long.MAX_VALUE),
        next == Window.NEVER
            ? Long.MAX_VALUE
            : TimeUnit.MILLISECONDS.toNanos(Math.max(0, next - WindowClock.millis())));
  }

  /** Writes all that is owed and not locked, unless the caller leaves. */
  public void writeDue(Job job, Control caller) {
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
  public boolean configure(Upkeep upkeep) {
    Definition next = definition().with(upkeep);
    boolean stored =
        guard.exclusively(
            () -> {
              try {
                engine.ledger().declare(next.alertRules());
                return publisher.redefine(next);
              } finally {
                // Whichever definition is stored now.
                engine.ledger().declare(definition().alertRules());
                limitLogs(engine, definition().upkeep());
              }
            });
    publish();
    return stored;
  }

  /** Refreshes the {@link #figures}. */
  void publish() {
    figures = measure(figures.owedNodes() > 0 ? figures.owedSince() : System.nanoTime());
  }

  private ModelFigures measure(long owedSince) {
    return ModelFigures.of(this, keptExample, owedSince);
  }
}

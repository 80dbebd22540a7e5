package org.labelrank.live;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Release;
import org.labelrank.journal.ModelNodes;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Lease;
import org.labelrank.kernel.Transactions;
import org.labelrank.model.Database;
import org.labelrank.options.Refusal;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;

/** The models of one database: finds the stored ones, and keeps an updater running for each. */
final class Models {
  private static final Map<Object, Models> RUNNING = new ConcurrentHashMap<>();

  /** How often to ask whether this member may write. Nothing announces a change of leader. */
  private static final long PROBE_NANOS = 2_000_000_000L;

  private static final long VERIFY_WAIT_MILLIS = 1000;

  /** Set to false, this system property keeps every model of the server from updating. */
  static final String UPDATES = "labelrank.updates";

  private final Database database;
  private final DatabaseManagementService dbms;
  private final Lease lease;
  private final ChangeListener listener = new ChangeListener(this);
  private final boolean switchedOff = "false".equalsIgnoreCase(System.getProperty(UPDATES));
  private volatile boolean listening;

  @GuardedBy("syncing")
  private long term = Lease.NONE;

  @GuardedBy("syncing")
  private long lastCommit = -1;

  @GuardedBy("syncing")
  private boolean warned;

  private final Map<String, Updater> updaters = new ConcurrentHashMap<>();
  private final Thread watcher;
  private final Object syncing = new Object();
  private volatile boolean stale = true;

  Models(DatabaseManagementService dbms, GraphDatabaseService db, Lease lease, Log log) {
    this.dbms = dbms;
    this.lease = lease;
    database =
        new Database(
            db, log, () -> updaters().forEach(updater -> updater.recheck(Updater.Recheck.CHANGED)));
    watcher = new Thread(this::watch, "labelrank-watcher-" + db.databaseName());
    watcher.setDaemon(true);
  }

  static Models of(GraphDatabaseService db) {
    Models models = RUNNING.get(Internals.identity(db));
    if (models != null) return models;
    throw new Refusal(
        "LabelRank is not running in the database '"
            + db.databaseName()
            + "'. It works in standard databases, after a restart with labelrank.jar in the plugins folder.");
  }

  Database database() {
    return database;
  }

  Collection<Updater> updaters() {
    return updaters.values();
  }

  @Nullable Updater updater(String name) {
    return updaters.get(name);
  }

  void start() {
    RUNNING.put(Internals.identity(database.db), this);
    database.info("version " + Release.VERSION + " starts.");
    watcher.start();
  }

  void stop() {
    List<Thread> threads = new ArrayList<>(List.of(watcher));
    synchronized (this) {
      database.stopping = true;
      updaters().forEach(updater -> threads.add(updater.thread()));
    }
    RUNNING.remove(Internals.identity(database.db), this);
    // No interrupts: one that hits a thread in Neo4j's file I/O closes the file.
    threads.forEach(LockSupport::unpark);
    try {
      for (Thread thread : threads) thread.join(30_000);
      listen(false);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Someone else has touched the stored models. */
  void recheck() {
    stale = true;
    LockSupport.unpark(watcher);
  }

  /** Queues the command, on a new updater if the name has none. */
  void submit(String name, Updater.Command<?> command) {
    submit(name, command, Updater.Recheck.NONE);
  }

  private synchronized void submit(
      String name, Updater.Command<?> command, Updater.Recheck reason) {
    if (database.stopping) throw Updater.stopping();
    Updater updater = updaters.get(name);
    if (updater != null) updater.recheck(reason);
    if (updater != null && updater.submit(command)) return;
    listen(!switchedOff);
    updater = new Updater(database, name, this::ended);
    updater.recheck(reason);
    updater.submit(command);
    updaters.put(name, updater);
    updater.start();
  }

  private synchronized void ended(Updater updater) {
    updaters.remove(updater.holder.name, updater);
    if (updaters.isEmpty()) listen(false);
  }

  // Neo4j copies what a transaction changed as soon as there is any listener, at the user's cost.
  private synchronized void listen(boolean wanted) {
    if (wanted == listening) return;
    listening = wanted;
    if (wanted) {
      dbms.registerTransactionEventListener(database.db.databaseName(), listener);
      database.unheardCommits = Internals.commitsInFlight(database.db);
    } else {
      dbms.unregisterTransactionEventListener(database.db.databaseName(), listener);
    }
  }

  boolean isSwitchedOff() {
    return switchedOff;
  }

  /**
   * Makes the updaters match the stored models, if they may not.
   *
   * @param caller the transaction of a procedure that wants to know
   */
  void sync(@Nullable Transaction caller) {
    long commit = Internals.lastCommit(database.db);
    if (!needsRecheck(commit, caller != null)) return;
    // Before the lock, so that no caller waits behind a watcher that waits for a transaction.
    if (caller == null) Transactions.run(database.db, tx -> sync(tx, commit));
    else sync(caller, commit);
  }

  private boolean needsRecheck(long commit, boolean called) {
    synchronized (syncing) {
      // A follower's commits reach no listener, and its readers can find out when they come.
      boolean unheard = !listening || (!database.writable && called);
      if (unheard && commit != lastCommit) stale = true;
      return called || stale || !updaters.isEmpty();
    }
  }

  private void sync(Transaction tx, long commit) {
    synchronized (syncing) {
      if (switchedOff) database.heldBack = lease.term(tx) != Lease.NONE;
      long now = switchedOff ? Lease.NONE : lease.term(tx);
      // A transaction keeps the lease that it began with, so only a new one can tell of a change.
      if (!switchedOff && now != term) now = database.read(lease::term);
      if (!stale && now == term) return;
      stale = false;
      database.writable = now != Lease.NONE;
      try {
        verifyAll(database.writable && now != term);
        term = now;
        lastCommit = commit;
      } catch (RuntimeException e) {
        stale = true;
        throw e;
      }
    }
  }

  @GuardedBy("syncing")
  private void warnIfOutOfReach() {
    if (warned || switchedOff || Internals.isAllowed(database.db, "labelrank.drop")) return;
    warned = true;
    database.warn(
        "keeps updating stored models.",
        new Refusal(
            "dbms.security.procedures.allowlist hides the procedures that pause or drop them. Add labelrank.* to it, or stop all updates with server.jvm.additional=-D"
                + UPDATES
                + "=false."));
  }

  /** A new leader reloads: commits that arrived by replication called no listener. */
  @GuardedBy("syncing")
  private void verifyAll(boolean reload) {
    Set<String> names = database.read(ModelNodes::names);
    if (!names.isEmpty()) warnIfOutOfReach();
    names.addAll(updaters.keySet());
    List<CompletableFuture<?>> done = new ArrayList<>();
    for (String name : names) {
      Updater.Command<Boolean> verify = new Updater.Command<>(commands -> true, null, false);
      submit(name, verify, reload ? Updater.Recheck.UNHEARD : Updater.Recheck.CHANGED);
      done.add(verify.result);
    }
    // A busy updater verifies when it gets to it, and reports its own failures.
    CompletableFuture.allOf(done.toArray(CompletableFuture<?>[]::new))
        .exceptionally(e -> null)
        .completeOnTimeout(null, VERIFY_WAIT_MILLIS, TimeUnit.MILLISECONDS)
        .join();
  }

  private void watch() {
    while (!database.stopping) {
      boolean available = database.db.isAvailable(0);
      try {
        if (available) sync(null);
      } catch (RuntimeException | Error e) {
        database.warn("could not look for stored models.", e);
      }

      if (!database.stopping) LockSupport.parkNanos(available ? PROBE_NANOS : 20_000_000);
    }
  }
}

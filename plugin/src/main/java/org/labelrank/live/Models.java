package org.labelrank.live;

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
import org.labelrank.config.Refusal;
import org.labelrank.config.Release;
import org.labelrank.store.Internals;
import org.labelrank.store.ModelNodes;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.logging.Log;

/** The models of one database: finds the stored ones, and keeps an updater running for each. */
final class Models {
  private static final Map<Object, Models> RUNNING = new ConcurrentHashMap<>();

  /** How often to ask whether this member may write. Nothing announces a change of leader. */
  private static final long PROBE_NANOS = 2_000_000_000L;

  private static final long VERIFY_WAIT_MILLIS = 1000;

  private final Host host;
  private final Map<String, Updater> updaters = new ConcurrentHashMap<>();
  private final Thread watcher;
  private final Object syncing = new Object();
  private volatile boolean stale = true;

  Models(GraphDatabaseService db, Log log) {
    host = new Host(db, log, () -> updaters().forEach(Updater::unverify));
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

  Host host() {
    return host;
  }

  Collection<Updater> updaters() {
    return updaters.values();
  }

  @Nullable Updater updater(String name) {
    return updaters.get(name);
  }

  void start() {
    RUNNING.put(Internals.identity(host.db), this);
    host.info("version " + Release.VERSION + " starts.");
    watcher.start();
  }

  void stop() {
    List<Thread> threads = new ArrayList<>(List.of(watcher));
    synchronized (this) {
      host.stopping = true;
      updaters().forEach(updater -> threads.add(updater.thread()));
    }
    RUNNING.remove(Internals.identity(host.db), this);
    // No interrupts: one that hits a thread in Neo4j's file I/O closes the file.
    threads.forEach(LockSupport::unpark);
    try {
      for (Thread thread : threads) thread.join(30_000);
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
  synchronized void submit(String name, Updater.Command<?> command) {
    if (host.stopping) throw Updater.stopping();
    Updater updater = updaters.get(name);
    if (updater != null && updater.submit(command)) return;
    updater = new Updater(host, name, ended -> updaters.remove(name, ended));
    updater.submit(command);
    updaters.put(name, updater);
    updater.start();
  }

  /**
   * Makes the updaters match the stored models, if that is in doubt.
   *
   * @param asked a procedure wants to know; on a member that does not write, no listener would tell
   */
  void sync(boolean asked) {
    synchronized (syncing) {
      boolean wasWritable = host.writable;
      if (!asked || stale || !wasWritable) host.writable = Internals.isWritable(host.db);
      if (!stale && host.writable == wasWritable && (host.writable || !asked)) return;
      stale = false;
      try {
        verifyAll(host.writable && !wasWritable);
      } catch (RuntimeException e) {
        stale = true;
        throw e;
      }
    }
  }

  /** A new leader reloads: commits that arrived by replication called no listener. */
  private void verifyAll(boolean reload) {
    Set<String> names = host.read(ModelNodes::names);
    names.addAll(updaters.keySet());
    List<CompletableFuture<?>> done = new ArrayList<>();
    for (String name : names) {
      Updater.Command<Boolean> verify =
          new Updater.Command<>(commands -> commands.verify(reload), null);
      submit(name, verify);
      done.add(verify.result);
    }
    // A busy updater verifies when it gets to it, and reports its own failures.
    CompletableFuture.allOf(done.toArray(CompletableFuture<?>[]::new))
        .exceptionally(e -> null)
        .completeOnTimeout(null, VERIFY_WAIT_MILLIS, TimeUnit.MILLISECONDS)
        .join();
  }

  private void watch() {
    while (!host.stopping) {
      boolean available = host.db.isAvailable(0);
      try {
        if (available) sync(false);
      } catch (RuntimeException | Error e) {
        host.warn("could not look for stored models.", e);
      }

      if (!host.stopping) LockSupport.parkNanos(available ? PROBE_NANOS : 20_000_000);
    }
  }
}

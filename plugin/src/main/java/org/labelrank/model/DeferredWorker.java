package org.labelrank.model;

import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.labelrank.memory.Job;
import org.labelrank.work.Control;
import org.labelrank.work.Deferred;
import org.labelrank.work.Workers;

/** Does a model's deferred work on a thread of its own. Only the updater's thread calls it. */
public final class DeferredWorker {
  /** In nodes and row entries: about half a second. */
  private static final long LONG_WORK = 500_000;

  private static final int FEW_NODES = 200;

  private final Database database;
  private final String name;
  private final Guard guard;
  private @Nullable Thread thread;
  private volatile @Nullable Deferred work;
  private volatile @Nullable Throwable failure;
  private long started;
  private boolean lastChangeSmall;

  DeferredWorker(Database database, String name, Guard guard) {
    this.database = database;
    this.name = name;
    this.guard = guard;
  }

  /** After an update of so many changed nodes: works on this, and gives up anything else. */
  public void turnTo(@Nullable Deferred next, int changedNodes) {
    if (changedNodes > 0) lastChangeSmall = changedNodes <= FEW_NODES;
    if (next == work) return;
    stop();
    if (next == null) return;
    work = next;
    started++;
    thread =
        new Thread(
            () -> run(next), "labelrank-repairer-" + database.db.databaseName() + "-" + name);
    thread.setDaemon(true);
    thread.start();
  }

  /** Whether there is work that no update has taken over yet. */
  public boolean isBusy() {
    return work != null;
  }

  /** Whether a call of update should wait for it. After a small change, none waits for long. */
  public boolean isAwaited() {
    Deferred current = work;
    return current != null && (!lastChangeSmall || current.work() <= LONG_WORK);
  }

  /** How many pieces of work it has begun. */
  public long started() {
    return started;
  }

  /** Whether an update should take the work over now. */
  public boolean isDone() {
    Deferred current = work;
    return current != null && (current.isComputed() || failure != null);
  }

  /** Fails as the update would have, had it done the work itself. */
  void rethrow() {
    if (failure instanceof Error error) throw error;
    if (failure instanceof RuntimeException exception) throw exception;
  }

  /** Returns once the thread has ended, and its memory is free. */
  public void stop() {
    work = null;
    try {
      if (thread != null) thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    thread = null;
    failure = null;
  }

  private void run(Deferred mine) {
    Control stop =
        () -> {
          if (work != mine || database.stopping) throw new CancellationException();
        };
    try (Job job = new Job("a repair of '" + name + "'", stop, database::info)) {
      boolean read =
          guard
              .read(
                  job,
                  () -> {
                    mine.read(job, () -> guard.pause(job));
                    return true;
                  })
              .isPresent();
      if (read) mine.compute(new Workers(1, job));
    } catch (RuntimeException | Error e) {
      failure = e;
    }
  }
}

package org.labelrank.live;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.journal.Superseded;
import org.labelrank.journal.Unreadable;
import org.labelrank.memory.Job;
import org.labelrank.model.Database;
import org.labelrank.model.DeferredWorker;
import org.labelrank.model.Guard;
import org.labelrank.model.Model;
import org.labelrank.options.Refusal;
import org.labelrank.read.Inbox;
import org.labelrank.work.Control;

/**
 * The thread that owns one model. It runs the callers' commands in order, and between them follows
 * the inbox. It ends when the model is gone.
 *
 * <p>These threads meet at a model:
 *
 * <ul>
 *   <li>The <b>updater</b>, this thread, alone changes the model. It changes the engine under the
 *       write lock of the model's {@link Guard}, and reads it with no lock. The publisher, and the
 *       reading of notes, are its own.
 *   <li><b>Committing threads</b> of users run the {@link ChangeListener}. They add to the {@link
 *       Inbox} under its monitor, ask the engine only whether it contains a node, and fire one
 *       event under the monitor of the {@link ModelHolder}.
 *   <li><b>Calling threads</b> run procedures. They read the engine under the guard's read lock,
 *       and {@link Status} from volatile fields with no lock. To change anything they queue a
 *       {@link Command} under this object's monitor.
 *   <li>The <b>repairer</b> of a {@link DeferredWorker} copies part of the graph under the read
 *       lock, and then works on its copy alone. The updater applies the result.
 *   <li><b>Workers</b> help one of the other threads with a long step, under the locks of that
 *       thread, which waits for them.
 *   <li>The <b>watcher</b>, one for each database, finds stored models and changes of the lease. It
 *       starts updaters under the monitor of {@link Models}, and touches no model.
 * </ul>
 *
 * <p>Locks are taken in this order: the sync lock of {@code Models}, {@code Models} itself, an
 * updater; and a guard, a holder, an inbox. No thread waits for a database lock while it holds one
 * of them.
 */
final class Updater {

  private static final long MAX_SLEEP_NANOS = 1_000_000_000;

  /** How long a drop lets other work go on before it stops that work. */
  private static final long DROP_PATIENCE_NANOS = 1_000_000_000;

  final ModelHolder holder;
  private final ModelBean bean;
  private final Maintenance maintenance;

  private final Database database;
  private final Thread thread;
  private final Consumer<Updater> onEnd;

  @GuardedBy("this")
  private final Deque<Command<?>> commands = new ArrayDeque<>();

  private final Pace pace = new Pace();

  @GuardedBy("this")
  private boolean ended;

  private final AtomicReference<Recheck> due = new AtomicReference<>(Recheck.CHANGED);
  private volatile @Nullable Job job;

  /** The latest drop that has not begun. */
  private volatile @Nullable Command<?> waitingDrop;

  private volatile @Nullable Definition detecting;

  /** Why the model must be compared with what is stored before any further work. */
  enum Recheck {
    NONE,
    CHANGED,
    /** Others may have written unheard. */
    UNHEARD
  }

  /** A caller's request. */
  static final class Command<T> {
    final CompletableFuture<T> result = new CompletableFuture<>();
    private final Function<Commands, T> work;

    /** Set for a detect: the only work that stops half way when its caller leaves. */
    private final @Nullable Definition detects;

    private final boolean drops;
    private final long submitted = System.nanoTime();

    Command(Function<Commands, T> work, @Nullable Definition detects, boolean drops) {
      this.drops = drops;
      this.work = work;
      this.detects = detects;
    }
  }

  Updater(Database database, String name, Consumer<Updater> onEnd) {
    this.database = database;
    this.onEnd = onEnd;
    holder = new ModelHolder(database, name);
    maintenance = new Maintenance(holder);
    bean = new ModelBean(holder, this::status);
    thread = new Thread(this::run, "labelrank-updater-" + database.db.databaseName() + "-" + name);
    thread.setDaemon(true);
  }

  void start() {
    thread.start();
  }

  Thread thread() {
    return thread;
  }

  /** False if the thread has ended. */
  synchronized boolean submit(Command<?> command) {
    if (ended) return false;
    commands.add(command);
    if (command.drops) waitingDrop = command;
    LockSupport.unpark(thread);
    return true;
  }

  void recheck(Recheck reason) {
    due.accumulateAndGet(reason, (a, b) -> a.compareTo(b) > 0 ? a : b);
    LockSupport.unpark(thread);
  }

  private boolean needsRecheck() {
    return due.get() != Recheck.NONE;
  }

  /** Runs on users' committing threads. The note returns whether it is news. */
  void note(Predicate<Inbox> note) {
    if (holder.note(note)) LockSupport.unpark(thread);
  }

  /** For any thread. Null if there is no model, and none on its way. */
  @Nullable Status status() {
    return holder.status(job, detecting);
  }

  private void run() {
    try {
      while (!database.stopping) {
        Command<?> command = nextCommand();
        if (command != null) {
          execute(command);
        } else if (hasEnded()) {
          return;
        } else {
          long nanos = pace.waitNanos();
          if (nanos == 0 || (needsRecheck() && !pace.backingOff())) nanos = background();
          if (nanos > 0 && (holder.state() != State.ABSENT || needsRecheck())) sleep(nanos);
        }
      }
    } finally {
      end();
    }
  }

  // A lock that the work waited for may have used up an unpark, so look again, and never for ever.
  private void sleep(long nanos) {
    synchronized (this) {
      if (!commands.isEmpty() || database.stopping) return;
    }
    LockSupport.parkNanos(Math.min(nanos, MAX_SLEEP_NANOS));
  }

  private synchronized @Nullable Command<?> nextCommand() {
    Command<?> next = commands.poll();
    if (next != null && next.drops) waitingDrop = null;
    return next;
  }

  private synchronized boolean hasEnded() {
    ended = commands.isEmpty() && !needsRecheck() && holder.state() == State.ABSENT;
    return ended;
  }

  private void end() {
    synchronized (this) {
      ended = true;
      commands.forEach(command -> command.result.completeExceptionally(stopping()));
    }
    holder.forget();
    bean.follow();
    onEnd.accept(this);
  }

  private <T> void execute(Command<T> command) {
    Control caller =
        () -> {
          checkRunning();
          if (command.result.isCancelled()) throw new CancellationException();
        };
    detecting = command.detects;
    try {
      caller.check();
      String purpose =
          (command.detects != null ? "detect" : "an update") + " of '" + holder.name + "'";
      T result =
          work(
              purpose,
              command.detects != null ? caller : this::checkRunning,
              current -> command.work.apply(new Commands(holder, maintenance, current, caller)));
      Model model = holder.model();
      rest(model != null && model.gauges().owedNodes() == 0);
      command.result.complete(result);
    } catch (RuntimeException | Error e) {
      // A refused or abandoned call says nothing about a model that is still sound.
      if (recover(e)
          || !(e instanceof Refusal
              || e instanceof CancellationException
              || e instanceof ModelHolder.NoSuchModel)) failed(e);
      rest(false);
      command.result.completeExceptionally(e);
    } finally {
      detecting = null;
    }
  }

  /** One bounded step of the automatic work; returns how long to sleep after it. */
  private long background() {
    long began = System.nanoTime();
    try {
      String what = holder.model() == null ? "the load of '" : "an update of '";
      long nanos = work(what + holder.name + "'", this::checkRunning, maintenance::step);
      rest(true);
      Model model = holder.model();
      pace.worked(System.nanoTime() - began, model != null && model.inbox().takeAwaited());
      return nanos;
    } catch (RuntimeException | Error e) {
      recover(e);
      // Verifying sorts these out: they are no fault.
      if (!(e instanceof Superseded
          || e instanceof ModelHolder.NoSuchModel
          || e instanceof Unreadable)) failed(e);
      return 0;
    }
  }

  private <T> T work(String purpose, Control stop, Function<Job, T> work) {
    try (Job current = new Job(purpose, stop, database::info)) {
      job = current;
      Recheck found = due.getAndSet(Recheck.NONE);
      try {
        if (found != Recheck.NONE) maintenance.verify(found == Recheck.UNHEARD, current);
      } catch (Unreadable ignored) {
        // The state says so, and work that needs the model will throw.
      } catch (RuntimeException | Error e) {
        recheck(found);
        throw e;
      }
      bean.follow();
      return work.apply(current);
    } finally {
      job = null;
      bean.follow();
    }
  }

  /** Drops what can no longer be trusted, and returns whether that was the model in memory. */
  private boolean recover(Throwable e) {
    if (e instanceof Superseded || e instanceof ModelHolder.NoSuchModel) recheck(Recheck.CHANGED);
    Model model = holder.model();
    if (model == null || !model.guard().isBroken()) return false;
    holder.release();
    return true;
  }

  private void rest(boolean sound) {
    holder.rest(sound);
    if (sound) pace.succeeded();
  }

  private void failed(Throwable e) {
    holder.failed(e);
    database.warn(
        "could not update '" + holder.name + "'; next try in " + pace.failed() + " ms.", e);
  }

  private void checkRunning() {
    if (database.stopping) throw stopping();
    Command<?> drop = waitingDrop;
    if (drop != null
        && !drop.result.isDone()
        && System.nanoTime() - drop.submitted > DROP_PATIENCE_NANOS)
      throw new Refusal("labelrank.drop has stopped the work on the model '" + holder.name + "'.");
  }

  static Refusal stopping() {
    return new Refusal("The database is stopping.");
  }
}

package org.labelrank.live;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Refusal;
import org.labelrank.memory.Job;
import org.labelrank.model.Database;
import org.labelrank.model.Model;
import org.labelrank.read.Flags;
import org.labelrank.stored.ModelStore;
import org.labelrank.stored.Unreadable;
import org.labelrank.work.Control;

/**
 * The thread that owns one model. It runs the callers' commands in order, and between them follows
 * the flags. It ends when the model is gone.
 */
final class Updater {
  private static final long IDLE = Long.MAX_VALUE;
  private static final long MAX_SLEEP_NANOS = 1_000_000_000;

  final Keeper keeper;

  private final Database database;
  private final Thread thread;
  private final Consumer<Updater> onEnd;
  private final Deque<Command<?>> commands = new ArrayDeque<>();
  private final Pace pace = new Pace();
  private boolean ended;
  private volatile boolean unverified = true;
  private volatile boolean asFound;
  private volatile @Nullable Job job;
  private volatile @Nullable Definition detecting;
  private volatile @Nullable String failure;

  /** A caller's request. */
  static final class Command<T> {
    final CompletableFuture<T> result = new CompletableFuture<>();
    private final Function<Commands, T> work;

    /** Set for a detect: the only work that stops half way when its caller leaves. */
    private final @Nullable Definition detects;

    Command(Function<Commands, T> work, @Nullable Definition detects) {
      this.work = work;
      this.detects = detects;
    }
  }

  Updater(Database database, String name, Consumer<Updater> onEnd) {
    this.database = database;
    this.onEnd = onEnd;
    keeper = new Keeper(database, name);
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
    LockSupport.unpark(thread);
    return true;
  }

  /** Has the model compared with what is stored, before any further work. */
  void unverify() {
    unverified = true;
    LockSupport.unpark(thread);
  }

  /** The same, after a time in which others may have written unheard. */
  void unverifyAsFound() {
    asFound = true;
    unverify();
  }

  /** Runs on users' committing threads. The note returns whether it is news. */
  void note(Predicate<Flags> note) {
    Flags incoming = keeper.incoming();
    Model model = keeper.model();
    boolean news = incoming != null && note.test(incoming);
    if (model != null && model.flags != incoming) news |= note.test(model.flags);
    if (news) LockSupport.unpark(thread);
  }

  /** For any thread. Null if there is no model, and none on its way. */
  Reports.@Nullable Status status() {
    return StatusReader.read(keeper, job, detecting, failure);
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
          if (nanos == 0 || (unverified && !pace.backingOff())) nanos = background();
          if (nanos > 0 && (keeper.exists() || unverified)) sleep(nanos);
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
    return commands.poll();
  }

  private synchronized boolean hasEnded() {
    ended = commands.isEmpty() && !unverified && !keeper.exists();
    return ended;
  }

  private void end() {
    synchronized (this) {
      ended = true;
      commands.forEach(command -> command.result.completeExceptionally(stopping()));
    }
    keeper.forget();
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
          (command.detects != null ? "detect" : "an update") + " of '" + keeper.name + "'";
      T result =
          work(
              purpose,
              command.detects != null ? caller : this::checkRunning,
              current -> command.work.apply(new Commands(keeper, current, caller)));
      detecting = null;
      if (keeper.isCurrent()) succeeded();
      command.result.complete(result);
    } catch (RuntimeException | Error e) {
      detecting = null;
      // A refused or abandoned call says nothing about a model that is still sound.
      boolean lost = recover(e);
      if (lost
          || !(e instanceof Refusal
              || e instanceof CancellationException
              || e instanceof Keeper.NoSuchModel)) failed(e);
      command.result.completeExceptionally(e);
    }
  }

  /** One bounded step of the automatic work; returns how long to sleep after it. */
  private long background() {
    long began = System.nanoTime();
    try {
      long nanos = work("an update of '" + keeper.name + "'", this::checkRunning, this::step);
      succeeded();
      pace.worked(System.nanoTime() - began);
      return nanos;
    } catch (RuntimeException | Error e) {
      recover(e);
      // Verifying sorts these out: they are no fault.
      if (!(e instanceof ModelStore.Superseded
          || e instanceof Keeper.NoSuchModel
          || e instanceof Unreadable)) failed(e);
      return 0;
    }
  }

  private long step(Job current) {
    if (!keeper.exists() || keeper.unreadable() != null || !database.writable) return IDLE;
    keeper.endIfTheGraphIsGone(current);
    if (keeper.load(current).waiting) return keeper.lookForTheGraph(current);
    if (keeper.load(current).shouldFollow()) keeper.follow(current);
    Model model = keeper.load(current);
    if (model.interrupted) return IDLE;
    long idle = model.writeSome(current);
    return model.shouldFollow() ? 0 : idle;
  }

  private <T> T work(String purpose, Control stop, Function<Job, T> work) {
    try (Job current = new Job(purpose, stop, database::info)) {
      job = current;
      if (unverified) {
        unverified = false;
        boolean found = asFound;
        asFound = false;
        try {
          keeper.verify(found, current);
        } catch (RuntimeException | Error e) {
          asFound |= found;
          unverified = true;
          throw e;
        }
      }
      return work.apply(current);
    } finally {
      job = null;
    }
  }

  /** Drops what can no longer be trusted, and returns whether that was the model in memory. */
  private boolean recover(Throwable e) {
    if (e instanceof ModelStore.Superseded || e instanceof Keeper.NoSuchModel) unverified = true;
    Model model = keeper.model();
    if (model == null || !model.isBroken()) return false;
    keeper.release();
    return true;
  }

  private void succeeded() {
    failure = null;
    pace.succeeded();
  }

  private void failed(Throwable e) {
    failure = e instanceof Refusal ? e.getMessage() : e.toString();
    database.warn(
        "could not update '" + keeper.name + "'; next try in " + pace.failed() + " ms.", e);
  }

  private void checkRunning() {
    if (database.stopping) throw stopping();
  }

  static Refusal stopping() {
    return new Refusal("The database is stopping.");
  }
}

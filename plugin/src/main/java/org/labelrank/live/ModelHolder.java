package org.labelrank.live;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.journal.Unreadable;
import org.labelrank.live.State.Event;
import org.labelrank.memory.Job;
import org.labelrank.memory.MemoryBudget;
import org.labelrank.model.Database;
import org.labelrank.model.Model;
import org.labelrank.model.SavedState;
import org.labelrank.options.Refusal;
import org.labelrank.read.Inbox;
import org.labelrank.work.Workers;

/**
 * One named model's {@link State}, and what it holds in that state. Only the updater's thread
 * changes it, except that a commit can flag it. Any thread may read it.
 */
final class ModelHolder {
  final Database database;
  final String name;

  private volatile State state = State.ABSENT;
  private volatile @Nullable String error;

  @GuardedBy("this")
  private long rests;

  // A usable model has one of these two.
  private volatile @Nullable Model model;
  private volatile @Nullable SavedState savedState;

  /** The inbox of a model that is on its way into memory. */
  private volatile @Nullable Inbox incoming;

  /** The model does not exist. {@link ModelCalls} turns it into a refusal that lists the others. */
  static final class NoSuchModel extends RuntimeException {}

  ModelHolder(Database database, String name) {
    this.database = database;
    this.name = name;
  }

  State state() {
    return state;
  }

  @Nullable Model model() {
    return model;
  }

  /** The model as it stands, or as it was last read. */
  @Nullable SavedState savedState() {
    Model current = model;
    return current == null ? savedState : SavedState.of(current);
  }

  synchronized void fire(Event event) {
    state = state.after(event);
  }

  /** For a detect that changed nothing. */
  synchronized void returnTo(State before) {
    if (state == State.DETECTING) state = before.after(Event.FLAGGED);
  }

  /** Runs on users' committing threads. Returns whether any inbox found the note to be news. */
  boolean note(Predicate<Inbox> note) {
    Inbox next = incoming;
    Model current = model;
    boolean news = next != null && note.test(next);
    if (current != null && current.inbox() != next) news |= note.test(current.inbox());
    if (news) fire(Event.FLAGGED);
    return news;
  }

  /** Work is over. Under the lock, so that a commit's FLAGGED cannot be overtaken. */
  synchronized void rest(boolean sound) {
    rests++;
    notifyAll();
    if (sound && state.isUsable()) {
      error = null;
      fire(Event.RECOVERED);
    }
    Model current = model;
    if (current == null) return;
    fire(
        current.publisher().isDetecting()
            ? Event.DETECT_UNWRITTEN
            : !current.definition().upkeep().autoUpdate()
                ? Event.AUTO_UPDATE_OFF
                : current.isBehind() ? Event.BEHIND : Event.CAUGHT_UP);
  }

  /** How many pieces of work have ended. */
  synchronized long rests() {
    return rests;
  }

  /** Returns when more than so many have, or sooner. */
  synchronized void awaitRest(long seen, long nanos) throws InterruptedException {
    if (rests == seen) TimeUnit.NANOSECONDS.timedWait(this, nanos);
  }

  void failed(Throwable e) {
    if (state.isUsable()) error = e instanceof Refusal ? e.getMessage() : e.toString();
    fire(Event.WORK_FAILED);
  }

  /** What is stored, or null. If that cannot be read, the state says so and this throws. */
  @Nullable SavedState readStored() {
    try {
      SavedState stored = database.read(tx -> SavedState.read(tx, name));
      if (stored != null && model == null) {
        savedState = stored;
        if (!state.isUsable()) error = null;
        fire(Event.UNLOADED);
        if (!database.writable) fire(Event.LEASE_LOST);
        if (stored.waiting()) fire(Event.IMPORTED);
      }
      return stored;
    } catch (Unreadable e) {
      if (!Objects.equals(error, e.getMessage())) database.warn("cannot use a model.", e);
      release();
      error = e.getMessage();
      fire(e.isNewer() ? Event.TOO_NEW : Event.UNREADABLE);
      throw e;
    }
  }

  /** Puts the model that the work builds in service. The inbox hears commits meanwhile. */
  <T> T bringIn(
      Inbox inbox, int threads, Job job, Function<Workers, T> build, Function<T, Model> built) {
    database.awaitUnheardCommits(job);
    incoming = inbox;
    try (Workers workers = new Workers(threads, job)) {
      T result = build.apply(workers);
      replaceModel(built.apply(result));
      savedState = null;
      MemoryBudget.HEAP.hold(this, built.apply(result).figures().bytes());
      job.close();
      return result;
    } finally {
      incoming = null;
    }
  }

  private void replaceModel(@Nullable Model next) {
    Model old = model;
    model = next;
    if (old != null) old.updates().deferredWorker().stop();
  }

  /** Has the budget follow the model's size, or frees the model and refuses. */
  void account(Model grown) {
    try {
      MemoryBudget.HEAP.reserve(this, grown.figures().bytes(), "the growing model '" + name + "'");
      MemoryBudget.HEAP.hold(this, grown.figures().bytes());
    } catch (Refusal e) {
      release();
      throw e;
    }
  }

  /** Frees the model's memory. What is stored stays. */
  void release() {
    if (model == null) return;
    savedState = savedState();
    replaceModel(null);
    MemoryBudget.HEAP.release(this);
    fire(Event.UNLOADED);
  }

  /** The stored model is gone. */
  void forget() {
    fire(Event.GONE);
    replaceModel(null);
    savedState = null;
    error = null;
    MemoryBudget.HEAP.release(this);
  }

  /** Null if there is no model, and none on its way. {@code proposed} is a running detect's. */
  @Nullable Status status(@Nullable Job job, @Nullable Definition proposed) {
    State now = state;
    if (now == State.ABSENT) return null;
    SavedState known = savedState;
    Model current = model;
    if (current != null) return Status.of(name, now, error, job, current);
    if (known == null) known = savedState;
    return Status.of(name, now, error, job, now.isUsable() ? known : null, proposed);
  }
}

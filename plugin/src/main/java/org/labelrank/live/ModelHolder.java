package org.labelrank.live;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.journal.Contents;
import org.labelrank.journal.JournalWriter;
import org.labelrank.journal.Unreadable;
import org.labelrank.live.State.Event;
import org.labelrank.memory.Job;
import org.labelrank.memory.MemoryBudget;
import org.labelrank.model.Database;
import org.labelrank.model.Model;
import org.labelrank.model.RecalledModel;
import org.labelrank.model.StartingPoint;
import org.labelrank.options.Refusal;
import org.labelrank.read.Inbox;
import org.labelrank.recovery.StoredModel;
import org.labelrank.work.Workers;

/**
 * One named model's {@link State}, and what it holds in that state. Only the updater's thread
 * changes it, except that a commit can flag it. Any thread may read it.
 */
final class ModelHolder {
  final Database database;
  final String name;

  // Since the updater started.
  final AtomicLong updates = new AtomicLong();
  final AtomicLong failures = new AtomicLong();

  private volatile State state = State.ABSENT;
  private volatile @Nullable String error;

  @GuardedBy("this")
  private long rests;

  // A usable model has one of these two.
  private volatile @Nullable Model model;
  private volatile @Nullable StartingPoint unloaded;

  /** What the unloaded model last had in memory. Its nodes can be put back from that. */
  private @Nullable Contents remains;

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
  @Nullable StartingPoint known() {
    Model current = model;
    return current == null ? unloaded : StartingPoint.of(current);
  }

  @Nullable Contents remains() {
    return remains;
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
        current.recorder().isDetecting()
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
    failures.incrementAndGet();
    if (state.isUsable()) error = e instanceof Refusal ? e.getMessage() : e.toString();
    fire(Event.WORK_FAILED);
  }

  /**
   * What is stored, or null. It has the known writer unless another has changed it. If it cannot be
   * read, the state says so and this throws.
   */
  @Nullable StartingPoint readStored() {
    StoredModel stored =
        reading(
            () ->
                database.<@Nullable StoredModel>read(
                    tx -> StoredModel.read(database.db, tx, name)));
    if (stored == null) return null;
    StartingPoint known = known();
    boolean same = known != null && known.writer().adopt(stored.journal());
    JournalWriter writer =
        known != null && same ? known.writer() : new JournalWriter(database.db, stored.journal());
    StartingPoint found = database.read(tx -> StartingPoint.of(tx, writer));
    if (model != null) return found;
    unloaded = found;
    if (!same) remains = null;
    if (!state.isUsable()) error = null;
    fire(Event.UNLOADED);
    if (!database.writable) fire(Event.LEASE_LOST);
    if (stored.waiting()) fire(Event.IMPORTED);
    return found;
  }

  /** Reads all but the graph. {@code copied} says that the stored node ids mean other nodes. */
  RecalledModel recall(StartingPoint start, boolean copied, Job job) {
    RecalledModel saved = reading(() -> start.read(database.db, copied, job));
    if (model == null) remains = saved.contents();
    return saved;
  }

  private <T extends @Nullable Object> T reading(Supplier<T> read) {
    try {
      return read.get();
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
      unloaded = null;
      remains = null;
      MemoryBudget.HEAP.hold(this, built.apply(result).gauges().bytes());
      job.close();
      return result;
    } finally {
      incoming = null;
    }
  }

  private void replaceModel(@Nullable Model next) {
    Model old = model;
    model = next;
    if (old == null) return;
    // Readers that wait for its version to be stored turn to the next model.
    if (old.guard().isWithheld()) old.guard().retire();
    old.updates().deferredWorker().stop();
  }

  /** Has the budget follow the model's size, or frees the model and refuses. */
  void account(Model grown) {
    try {
      MemoryBudget.HEAP.reserve(this, grown.gauges().bytes(), "the growing model '" + name + "'");
      MemoryBudget.HEAP.hold(this, grown.gauges().bytes());
    } catch (Refusal e) {
      release();
      throw e;
    }
  }

  /** Frees the model's memory. What is stored stays. */
  void release() {
    Model old = model;
    if (old == null) return;
    unloaded = StartingPoint.of(old);
    remains = old.recorder().contents();
    replaceModel(null);
    MemoryBudget.HEAP.release(this);
    fire(Event.UNLOADED);
  }

  /** The stored model is gone. */
  void forget() {
    fire(Event.GONE);
    replaceModel(null);
    unloaded = null;
    remains = null;
    error = null;
    MemoryBudget.HEAP.release(this);
  }

  /** Null if there is no model, and none on its way. {@code proposed} is a running detect's. */
  @Nullable Status status(@Nullable Job job, @Nullable Definition proposed) {
    State now = state;
    if (now == State.ABSENT) return null;
    StartingPoint known = unloaded;
    Model current = model;
    if (current != null) return Status.of(name, now, error, job, current);
    if (known == null) known = unloaded;
    return Status.of(name, now, error, job, now.isUsable() ? known : null, proposed);
  }
}

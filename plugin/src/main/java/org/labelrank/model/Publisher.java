package org.labelrank.model;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.kernel.Fault;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.mirror.Mirror;
import org.labelrank.read.Flags;
import org.labelrank.stored.ModelStore;
import org.labelrank.stored.WriteProgress;
import org.labelrank.tracking.Ledger;
import org.labelrank.tracking.Tracker;
import org.labelrank.work.Workers;
import org.labelrank.write.Backlog;
import org.labelrank.write.Ownership;
import org.labelrank.write.PropertyWriter;
import org.labelrank.write.WriteQueue;
import org.neo4j.graphdb.GraphDatabaseService;

/**
 * Brings the database in line with a tracker: first the checkpoint, then the node properties. In
 * that order no node ever carries an id that a restart could give out again.
 */
public final class Publisher {
  /** At most this many versions go unsaved, so a restart skips as many. */
  public static final int UNSAVED_VERSIONS = 64;

  /** How long versions that change no node wait for a save. */
  private static final long SAVE_DELAY_NANOS = 250_000_000;

  private static final long LOCK_RETRY_NANOS = 5_000_000;

  public final Backlog backlog;
  final WriteQueue removals;
  public final Ownership ownership;
  public final Mirror mirror;

  /** In the order to write them. */
  private final List<WriteQueue> queues;

  /** By node that has left: the properties that hold the user's values. */
  private final Long2IntOpenHashMap keptByLeavers = new Long2IntOpenHashMap();

  private final GraphDatabaseService db;
  private final Ledger ledger;
  private final Flags flags;
  private volatile ModelStore store;
  private volatile boolean detecting;
  private OptionalLong saveAt = OptionalLong.empty();
  private boolean storeLocked;

  Publisher(
      GraphDatabaseService db,
      Tracker tracker,
      Flags flags,
      ModelStore store,
      Ownership ownership) {
    this.ownership = ownership;
    this.db = db;
    this.flags = flags;
    this.store = store;
    ledger = tracker.ledger();
    detecting = store.progress().detecting();
    List<String> properties = store.header().definition().properties();
    backlog =
        new Backlog(
            db,
            tracker,
            store.header().definition(),
            ownership,
            new PropertyWriter(
                flags.scope, properties, id -> flags.wasDeleted(id) ? -1 : ownership.keptOn(id)));
    PropertyWriter remover =
        new PropertyWriter(
            flags.scope, properties, id -> flags.wasDeleted(id) ? -1 : keptByLeavers.get(id));
    removals = new WriteQueue(db, false, (own, id) -> remover.remove(own, id, false));
    mirror = new Mirror(db, tracker, store.header(), flags);
    queues = Stream.concat(Stream.of(backlog.queue, removals), mirror.queues().stream()).toList();
  }

  public ModelStore store() {
    return store;
  }

  /** Whether a detect has yet to write some nodes. */
  public boolean detecting() {
    return detecting;
  }

  public void detectDone() {
    detecting = false;
  }

  int owedNodes() {
    return queues.stream().mapToInt(WriteQueue::size).sum() + (hasUnlisted() ? 1 : 0);
  }

  boolean hasDue() {
    return !storeLocked && (hasUnlisted() || queues.stream().anyMatch(WriteQueue::hasDue));
  }

  private boolean hasUnlisted() {
    return mirror.needsSurvey() || mirror.hasUnfinished();
  }

  /** While true, no further version may be issued. */
  public boolean saveOverdue() {
    return ledger.summary().version() - ledger.savedVersion() >= UNSAVED_VERSIONS;
  }

  /** A number for each item that other transactions hold; null if they hold the model's own. */
  public @Nullable LongSet locked() {
    if (storeLocked) return null;
    LongSet locked = new LongOpenHashSet();
    for (WriteQueue queue : queues)
      queue
          .locked()
          .forEach(item -> locked.add(HashCommon.murmurHash3(item) + queues.indexOf(queue)));
    return locked;
  }

  /** {@code all} also tries the refused nodes before their time. */
  public void retry(boolean all) {
    storeLocked = false;
    queues.forEach(queue -> queue.retry(all));
  }

  /** The node has left the scope, and loses the model's values. */
  void removeFrom(long id) {
    if (ownership.keptOn(id) != 0) {
      keptByLeavers.put(id, ownership.keptOn(id));
      flags.seeForeignValues();
    }
    ownership.forget(id);
    removals.add(id);
  }

  int refusedNodes() {
    return queues.stream().mapToInt(WriteQueue::refusedCount).sum();
  }

  /** Names one write that is refused, and why. */
  @Nullable String refusal() {
    for (WriteQueue queue : queues) {
      WriteQueue.Refused refused = queue.anyRefused();
      if (refused == null) continue;
      String what =
          queue == backlog.queue || queue == removals
              ? "The node with element id '"
                  + Internals.elementId(
                      db, queue == removals ? refused.item() : backlog.nodeId(refused.item()))
                  + "'"
              : "A community node or link";
      return what + " cannot be written, and is tried again later: " + refused.reason();
    }
    return null;
  }

  /** How long until there is something to write. */
  long idleNanos() {
    if (hasDue()) return 0;
    if (storeLocked || owedNodes() > 0) return LOCK_RETRY_NANOS;
    long retry = queues.stream().mapToLong(WriteQueue::retryNanos).min().orElseThrow();
    return isBehind() ? nanosUntilSave() : retry;
  }

  /** Writes a bounded part. If {@code urgent}, it is larger, and no save is put off. */
  void writeSome(Workers workers, boolean urgent) {
    mirror.prepare(workers.control());
    if (owedNodes() == 0) detecting = false;
    if (saveAt.isEmpty() && isBehind())
      saveAt = OptionalLong.of(System.nanoTime() + SAVE_DELAY_NANOS);
    if (isBehind() && (urgent || hasDue() || saveOverdue() || nanosUntilSave() == 0)) {
      saveWithABatch(queues.stream().filter(WriteQueue::hasDue).findFirst().orElse(removals));
      if (storeLocked) return;
    } else if (backlog.queue.hasDue()) {
      backlog.queue.writeSome(workers, urgent ? 8 : 1);
    }
    if (removals.hasDue()) removals.writeSome(workers, 1);
    if (!backlog.queue.hasDue())
      mirror.queues().stream()
          .filter(WriteQueue::hasDue)
          .findFirst()
          .ifPresent(queue -> queue.writeSome(new Workers(1, workers.control()), 1));
    if (removals.size() + removals.refusedCount() == 0) keptByLeavers.clear();
  }

  private void saveWithABatch(WriteQueue queue) {
    ModelStore next;
    try (OwnTransaction own = new OwnTransaction(db)) {
      next = store.append(own, progress(), ledger, ownership);
      if (next != null) queue.writeAndCommit(own);
    } catch (RuntimeException e) {
      if (Fault.of(e) == Fault.DATABASE) throw e;
      // A node may be at fault, and must not keep the checkpoint from being saved.
      next = OwnTransaction.attemptFor(db, own -> store.append(own, progress(), ledger, ownership));
    }
    storeLocked = next == null;
    if (next != null) saved(next);
  }

  /** Stores another definition; false if the model's nodes are locked. */
  boolean redefine(Definition definition) {
    Header header = store.header().with(definition);
    ModelStore next =
        OwnTransaction.attemptFor(
            db, own -> store.replace(own, header, progress(), ledger.checkpoint(true), ownership));
    if (next != null) saved(next);
    return next != null;
  }

  public WriteProgress progress() {
    return new WriteProgress(
        detecting,
        removals.size() + removals.refusedCount() > 0,
        store.progress().shared() || flags.sawForeignValues(),
        detecting && store.progress().overwriting());
  }

  private long nanosUntilSave() {
    return saveAt.isEmpty() ? 0 : Math.max(0, saveAt.getAsLong() - System.nanoTime());
  }

  private boolean isBehind() {
    return ledger.hasUnsaved() || ownership.hasUnsaved() || !progress().equals(store.progress());
  }

  /** These nodes now hold all that the model has. */
  public void saved(ModelStore next) {
    store = next;
    ledger.saved();
    ownership.saved();
    saveAt = OptionalLong.empty();
  }
}

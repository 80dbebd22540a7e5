package org.labelrank.write;

import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongCollection;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Fault;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.ConstraintViolationException;
import org.neo4j.graphdb.GraphDatabaseService;

/**
 * Items that wait to be written, in batches and newest first, so that a small update does not wait
 * behind a large merge. An item that is locked or refused is set aside, and holds up no other.
 */
public final class WriteQueue {
  /** In place of a count: another transaction holds the item. */
  public static final int LOCKED = -1;

  /** Items in a transaction: users who want one of them wait for it. */
  private static final int BATCH = 4096;

  /** Failed transactions that one batch may spend on finding the items at fault. */
  private static final int MAX_FAILURES = 64;

  private static final long FIRST_RETRY_NANOS = 250_000_000;
  private static final long MAX_RETRY_NANOS = 30_000_000_000L;

  /** Any worker thread may call it. */
  public interface Writer {
    /** Returns how many values changed, or {@link #LOCKED}. */
    int write(OwnTransaction own, long item);
  }

  /** An item that the database refused, and why. */
  public record Refused(long item, String reason) {}

  private final GraphDatabaseService db;
  private final Writer writer;
  private final @Nullable BitSet dense;
  private final LongOpenHashSet sparse = new LongOpenHashSet(0);
  private final LongArrayList due = new LongArrayList();
  private final LongArrayList locked = new LongArrayList();
  private final Long2ObjectLinkedOpenHashMap<String> refused = new Long2ObjectLinkedOpenHashMap<>();
  private long written;
  private long retryNanos = FIRST_RETRY_NANOS;
  private long retryAt;

  /**
   * An item is listed once, however often it is added. {@code small} ones take less memory for
   * that.
   */
  public WriteQueue(GraphDatabaseService db, boolean small, Writer writer) {
    this.db = db;
    this.writer = writer;
    dense = small ? new BitSet() : null;
  }

  public void add(long item) {
    if (list(item)) due.add(item);
  }

  private boolean list(long item) {
    if (dense == null) return sparse.add(item);
    boolean fresh = !dense.get((int) item);
    dense.set((int) item);
    return fresh;
  }

  public boolean hasDue() {
    return !due.isEmpty();
  }

  /** Without the refused ones. */
  public int size() {
    return due.size() + locked.size();
  }

  /** The values written so far. */
  public long written() {
    return written;
  }

  public LongList locked() {
    return locked;
  }

  public LongStream all() {
    return Stream.<LongCollection>of(due, locked, refused.keySet())
        .flatMapToLong(LongCollection::longStream);
  }

  public int refusedCount() {
    return refused.size();
  }

  public @Nullable Refused anyRefused() {
    return refused.isEmpty()
        ? null
        : new Refused(refused.firstLongKey(), refused.get(refused.firstLongKey()));
  }

  /** How long until the refused items get their next try. */
  public long retryNanos() {
    return refused.isEmpty() ? Long.MAX_VALUE : Math.max(0, retryAt - System.nanoTime());
  }

  /** Makes the locked items due, and the refused ones if their time has come or {@code all}. */
  public void retry(boolean all) {
    due.addAll(locked);
    locked.clear();
    if (refused.isEmpty() || (!all && retryNanos() > 0)) return;
    refused.keySet().forEach(this::add);
    if (!all) retryNanos = Math.min(MAX_RETRY_NANOS, 2 * retryNanos);
    retryAt = System.nanoTime() + retryNanos;
  }

  /** Writes the newest batch, and commits it with what the transaction holds. All or nothing. */
  public void writeAndCommit(OwnTransaction own) {
    Batch batch = new Batch(0);
    batch.commit(own, batch.from, batch.to);
    finish(batch);
  }

  /** Writes so many batches on each thread. */
  public void writeSome(Workers workers, int batchesPerThread) {
    Batch[] batches =
        new Batch[Math.min(workers.threads() * batchesPerThread, (due.size() + BATCH - 1) / BATCH)];
    Arrays.setAll(batches, Batch::new);
    workers.forEach(
        batches.length, (worker, b) -> batches[b].isolate(batches[b].from, batches[b].to));
    finish(batches);
  }

  private void finish(Batch... batches) {
    boolean clean = refused.isEmpty();
    for (int rest = Math.max(0, due.size() - batches.length * BATCH); due.size() > rest; ) {
      long item = due.popLong();
      if (dense != null) dense.clear((int) item);
      else sparse.remove(item);
      if (!clean) refused.remove(item);
    }
    if (due.isEmpty()) {
      due.trim(1024);
      sparse.trim(64);
    }
    for (Batch batch : batches) {
      written += batch.count;
      refused.putAll(batch.reasons);
      locked.addAll(batch.held);
      locked.addAll(batch.untried);
    }
    locked.forEach(this::list);
    if (clean) {
      retryNanos = FIRST_RETRY_NANOS;
      retryAt = System.nanoTime() + retryNanos;
    }
  }

  private final class Batch {
    final int from;
    final int to;
    final LongList held = new LongArrayList();
    final LongList untried = new LongArrayList();
    final Long2ObjectMap<String> reasons = new Long2ObjectLinkedOpenHashMap<>(0);
    long count;
    int failures;

    Batch(int fromTheEnd) {
      to = due.size() - fromTheEnd * BATCH;
      from = Math.max(0, to - BATCH);
    }

    /** A commit does not say which item it failed on, so a failed range is halved. */
    void isolate(int low, int high) {
      if (failures >= MAX_FAILURES) {
        untried.addAll(due.subList(low, high));
        return;
      }
      try (OwnTransaction own = new OwnTransaction(db)) {
        commit(own, low, high);
      } catch (RuntimeException e) {
        Fault fault = Fault.of(e);
        if (fault == Fault.DATABASE) throw e;
        failures++;
        if (high - low > 1) {
          isolate((low + high) >>> 1, high);
          isolate(low, (low + high) >>> 1);
        } else if (fault == Fault.LOCK) {
          held.add(due.getLong(low));
        } else {
          reasons.put(due.getLong(low), Fault.reason(e));
        }
      }
    }

    void commit(OwnTransaction own, int low, int high) {
      LongList nowHeld = new LongArrayList();
      Long2ObjectMap<String> nowRefused = new Long2ObjectLinkedOpenHashMap<>(0);
      long changed = 0;
      for (int i = high - 1; i >= low; i--) {
        try {
          int result = writer.write(own, due.getLong(i));
          if (result == LOCKED) nowHeld.add(due.getLong(i));
          else changed += result;
        } catch (ConstraintViolationException e) {
          // Uniqueness is checked before the write, and the transaction can go on.
          if (Fault.of(e) != Fault.CONTENT) throw e;
          nowRefused.put(due.getLong(i), Fault.reason(e));
        }
      }
      own.commit();
      count += changed;
      held.addAll(nowHeld);
      reasons.putAll(nowRefused);
    }
  }
}

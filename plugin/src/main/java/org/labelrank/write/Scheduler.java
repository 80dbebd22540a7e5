package org.labelrank.write;

import static org.labelrank.write.Item.HELD;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.GraphDatabaseService;

/**
 * Decides what is written when. All kinds share each batch, and the newest keys go first, so a
 * small update does not wait behind a large one. A key that is held or refused waits behind all
 * others, twice as long each time. One thread uses it.
 *
 * @param <T> a transaction
 */
public final class Scheduler<T> {
  /** Keys in a transaction: users who want one of their nodes wait for it. */
  static final int BATCH = 4096;

  private static final int FEW = 256;
  private static final long FIRST_HELD_NANOS = 4_000_000;
  private static final long LAST_HELD_NANOS = 250_000_000;
  private static final long FIRST_REFUSED_NANOS = 250_000_000;
  private static final long LAST_REFUSED_NANOS = 30_000_000_000L;

  private final Consumer<Predicate<T>> transaction;
  private final LongSupplier clock;
  private final List<Owed<T>> kinds = new ArrayList<>();
  private long nextRetry;

  /** {@code transaction} runs work, and commits it if it returns true. */
  Scheduler(Consumer<Predicate<T>> transaction, LongSupplier nanoClock) {
    this.transaction = transaction;
    clock = nanoClock;
    nextRetry = clock.getAsLong();
  }

  public static Scheduler<OwnTransaction> on(GraphDatabaseService db) {
    return new Scheduler<>(work -> OwnTransaction.run(db, work), System::nanoTime);
  }

  /** Within a batch, kinds are written in the order of these calls. */
  public Owed<T> register(Item<T> item) {
    Owed<T> kind = new Owed<>(item);
    kinds.add(kind);
    return kind;
  }

  /** How many keys wait, without the refused ones. */
  public int size() {
    return kinds.stream().mapToInt(kind -> kind.due.size() + kind.setAside.size()).sum()
        - refused();
  }

  public int refused() {
    return kinds.stream().mapToInt(kind -> kind.refused).sum();
  }

  /** Whether another transaction has held some key ever since that time. */
  public boolean isHeldSince(long nanos) {
    return kinds.stream()
        .flatMap(kind -> kind.setAside.values().stream())
        .anyMatch(setback -> setback.refusal() == null && setback.since() - nanos <= 0);
  }

  /** Gives every key that is set aside another try now. */
  public void retryAll() {
    kinds.forEach(kind -> kind.setAside.keySet().forEach(kind::add));
  }

  /**
   * For a caller who waits: gives the held keys another try now, if that is cheap. A node that
   * users write without pause is free only for moments, which the growing delays would miss.
   */
  public void retryHeldIfFew() {
    if (size() + refused() > FEW) return;
    for (Owed<T> kind : kinds)
      kind.setAside.forEach(
          (key, setback) -> {
            if (setback.refusal() == null) kind.add(key);
          });
  }

  /** How long until there is something to write. */
  public long idleNanos() {
    if (hasDue()) return 0;
    return kinds.stream().allMatch(Owed::isEmpty)
        ? Long.MAX_VALUE
        : Math.max(0, nextRetry - clock.getAsLong());
  }

  /**
   * Writes so many batches on each thread of a thread-safe kind that has many keys, and one of the
   * rest.
   */
  public void writeSome(Workers workers, int batchesPerThread) {
    List<Batch<T>> batches = new ArrayList<>();
    List<Owed<T>> rest = new ArrayList<>(kinds);
    for (Owed<T> kind : kinds) {
      if (!kind.item.isThreadSafe() || kind.due.size() <= BATCH) continue;
      rest.remove(kind);
      for (int b = 0; b < workers.threads() * batchesPerThread && !kind.due.isEmpty(); b++)
        batches.add(takeDue(List.of(kind), kind.item.batchSize()));
    }
    int parallel = batches.size();
    batches.add(parallel > 0 || hasFresh() ? takeDue(rest, BATCH) : takeRipe());
    try {
      workers.forEach(parallel, (worker, b) -> batches.get(b).write());
      batches.get(parallel).write();
    } finally {
      batches.forEach(this::finish);
    }
  }

  /**
   * Commits {@code last}, with a batch before it if that works. False if it is held, or returns
   * false. It is told whether its transaction leaves nothing owed.
   */
  public boolean writeWith(BiPredicate<T, Boolean> last) {
    Batch<T> batch = takeDue(kinds, BATCH);
    try {
      return batch.writeWith((tx, whole) -> last.test(tx, whole && size() == 0));
    } finally {
      finish(batch);
    }
  }

  /** Whether some key waits for its first try, or for the rest of a round of retries. */
  public boolean hasDue() {
    return hasFresh() || kinds.stream().anyMatch(kind -> !kind.ripe.isEmpty());
  }

  private boolean hasFresh() {
    return kinds.stream().anyMatch(kind -> !kind.due.isEmpty());
  }

  private Batch<T> takeDue(List<Owed<T>> from, int keys) {
    Batch<T> batch = new Batch<>(transaction);
    long sharing = from.stream().filter(kind -> !kind.due.isEmpty()).count();
    for (Owed<T> kind : from) {
      for (int taken = 0; !kind.due.isEmpty() && taken < keys / sharing; taken++)
        batch.add(kind, kind.take());
    }
    return batch;
  }

  private Batch<T> takeRipe() {
    long now = clock.getAsLong();
    if (nextRetry - now <= 0 && kinds.stream().allMatch(kind -> kind.ripe.isEmpty())) {
      nextRetry = now + LAST_REFUSED_NANOS;
      for (Owed<T> kind : kinds)
        kind.setAside.forEach(
            (key, setback) -> {
              if (setback.retryAt() - now <= 0) kind.ripe.add(key);
              else retryBy(setback.retryAt());
            });
    }
    Batch<T> batch = new Batch<>(transaction);
    for (Owed<T> kind : kinds) {
      while (!kind.ripe.isEmpty() && batch.entries.size() < BATCH)
        batch.add(kind, kind.ripe.popLong());
    }
    return batch;
  }

  private void finish(Batch<T> batch) {
    long now = clock.getAsLong();
    for (Batch.Entry<T> entry : batch.entries) {
      if (entry.refusal != null || entry.changes == HELD) {
        Owed.Setback last = entry.kind.setAside.get(entry.key);
        long least = entry.refusal == null ? FIRST_HELD_NANOS : FIRST_REFUSED_NANOS;
        long most = entry.refusal == null ? LAST_HELD_NANOS : LAST_REFUSED_NANOS;
        long delay = Math.min(most, Math.max(least, last == null ? 0 : 2 * last.delay()));
        entry.kind.setAside(
            entry.key,
            new Owed.Setback(entry.refusal, last == null ? now : last.since(), delay, now + delay));
        retryBy(now + delay);
      } else if (entry.changes == Batch.UNTRIED) {
        entry.kind.add(entry.key);
      } else {
        entry.kind.written += entry.changes;
        if (!entry.kind.setAside.isEmpty()) entry.kind.setAside(entry.key, null);
      }
    }
  }

  private void retryBy(long nanos) {
    if (nanos - nextRetry < 0) nextRetry = nanos;
  }
}

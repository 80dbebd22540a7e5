package org.labelrank.write;

import static org.labelrank.write.Item.HELD;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Fault;
import org.neo4j.graphdb.ConstraintViolationException;

/** Some keys on their way into one transaction. It finds those at fault, and commits the others. */
final class Batch<T> {
  static final int UNTRIED = -2;

  /** A transaction takes no further key once it has changed so much. */
  static final int MAX_CHANGES = 2 * Scheduler.BATCH;

  /** Failed transactions that one batch may spend on finding the keys at fault. */
  private static final int MAX_FAILURES = 64;

  /** A key, and what became of it. */
  static final class Entry<T> {
    final Owed<T> kind;
    final long key;
    int changes = UNTRIED;
    @Nullable String refusal;

    Entry(Owed<T> kind, long key) {
      this.kind = kind;
      this.key = key;
    }
  }

  final List<Entry<T>> entries = new ArrayList<>();
  private final Consumer<Predicate<T>> transaction;
  private int failures;

  Batch(Consumer<Predicate<T>> transaction) {
    this.transaction = transaction;
  }

  void add(Owed<T> kind, long key) {
    entries.add(new Entry<>(kind, key));
  }

  void write() {
    isolate(entries);
  }

  /** {@code last} runs in the same transaction, and is told whether that has written every key. */
  boolean writeWith(BiPredicate<T, Boolean> last) {
    // A key at fault must not keep the last part from being saved.
    for (List<Entry<T>> some = entries; ; some = List.of()) {
      try {
        if (commit(some, last)) return true;
        if (some.stream().allMatch(entry -> entry.refusal == null)) return false;
      } catch (RuntimeException e) {
        if (Fault.of(e) == Fault.LOCK && some.isEmpty()) return false;
        if (Fault.of(e) == Fault.DATABASE || some.isEmpty()) throw e;
      }
    }
  }

  /** A commit does not say which key it failed on, so a failed range is halved. */
  private void isolate(List<Entry<T>> some) {
    if (some.isEmpty() || failures >= MAX_FAILURES) return;
    try {
      if (!commit(some, (tx, whole) -> true))
        isolate(some.stream().filter(entry -> entry.refusal == null).toList());
    } catch (RuntimeException e) {
      if (Fault.of(e) == Fault.DATABASE) throw e;
      failures++;
      if (some.size() > 1) {
        isolate(some.subList(0, some.size() / 2));
        isolate(some.subList(some.size() / 2, some.size()));
      } else if (Fault.of(e) == Fault.LOCK) {
        some.get(0).changes = HELD;
      } else {
        some.get(0).refusal = Fault.reason(e);
      }
    }
  }

  /** All or nothing: an item that is refused half way leaves no trace. */
  private boolean commit(List<Entry<T>> some, BiPredicate<T, Boolean> last) {
    IntList changes = new IntArrayList(some.size());
    boolean[] sound = {false};
    transaction.accept(
        tx -> {
          sound[0] =
              writeAll(tx, some, changes)
                  && last.test(tx, changes.size() == entries.size() && !changes.contains(HELD));
          return sound[0];
        });
    for (int i = 0; sound[0] && i < changes.size(); i++) some.get(i).changes = changes.getInt(i);
    return sound[0];
  }

  private boolean writeAll(T tx, List<Entry<T>> some, IntList changes) {
    boolean sound = true;
    for (int i = 0, total = 0; i < some.size() && total < MAX_CHANGES; i++) {
      Entry<T> entry = some.get(i);
      try {
        int changed = entry.kind.item.write(tx, entry.key);
        changes.add(changed);
        total += Math.max(0, changed);
      } catch (ConstraintViolationException e) {
        // The transaction can go on, so one pass finds all that a uniqueness constraint refuses.
        if (Fault.of(e) != Fault.CONTENT) throw e;
        entry.refusal = Fault.reason(e);
        sound = false;
      }
    }
    return sound;
  }
}

package org.labelrank.work;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on the calling thread and on helpers, which start on first use.
 *
 * <p>Callers cut their work into tasks by its size alone, so no result depends on the thread count.
 */
@SuppressWarnings("ThreadPriorityCheck") // yield only shortens a wait
public final class Workers implements AutoCloseable {
  /** One of the numbered tasks. No two tasks run at once with the same {@code worker}. */
  @FunctionalInterface
  public interface Task {
    void run(int worker, int task);
  }

  /** A task that covers the items in {@code [from, to)}. */
  @FunctionalInterface
  public interface Range {
    void run(int worker, int from, int to);
  }

  private static final int RANGE = 4096;
  private static final long SPIN_NANOS = 2_000_000;

  private final int threads;
  private final Control control;
  private final List<Thread> helpers = new ArrayList<>();
  private volatile @Nullable Round round;
  private volatile boolean closed;

  public Workers(int threads, Control control) {
    this.threads = threads;
    this.control = control;
  }

  public int threads() {
    return threads;
  }

  public Control control() {
    return control;
  }

  /** Runs tasks 0 to {@code count - 1}, and returns or throws only once none is running. */
  public void forEach(int count, Task task) {
    Round current = new Round(count, task);
    if (count > 1 && threads > 1) {
      startHelpers();
      round = current;
      helpers.forEach(LockSupport::unpark);
    }
    current.work(0);
    long since = System.nanoTime();
    while (current.finished.get() < count) {
      if (System.nanoTime() - since < SPIN_NANOS) Thread.yield();
      else LockSupport.parkNanos(200_000);
    }
    round = null;
    Throwable failure = current.failure.get();
    if (failure instanceof Error error) throw error;
    if (failure instanceof RuntimeException exception) throw exception;
  }

  /** Covers items 0 to {@code size - 1} in ranges. */
  public void forRanges(int size, Range range) {
    forEach(
        (size + RANGE - 1) / RANGE,
        (worker, task) -> range.run(worker, task * RANGE, Math.min(size, (task + 1) * RANGE)));
  }

  private void startHelpers() {
    for (int i = helpers.size() + 1; i < threads; i++) {
      int worker = i;
      Thread helper = new Thread(() -> help(worker), "labelrank-worker-" + worker);
      helper.setDaemon(true);
      helper.start();
      helpers.add(helper);
    }
  }

  // Rounds follow each other faster than a parked thread wakes, so a helper spins briefly first.
  private void help(int worker) {
    long since = System.nanoTime();
    while (!closed) {
      Round current = round;
      if (current != null && current.work(worker)) since = System.nanoTime();
      else if (System.nanoTime() - since < SPIN_NANOS) Thread.yield();
      else LockSupport.park();
    }
  }

  @Override
  public void close() {
    closed = true;
    helpers.forEach(LockSupport::unpark);
    try {
      for (Thread helper : helpers) helper.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private final class Round {
    final int count;
    final Task task;
    final AtomicInteger next = new AtomicInteger();
    final AtomicInteger finished = new AtomicInteger();
    final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    Round(int count, Task task) {
      this.count = count;
      this.task = task;
    }

    boolean work(int worker) {
      boolean worked = false;
      for (int i; next.get() < count && (i = next.getAndIncrement()) < count; worked = true) {
        try {
          if (failure.get() == null) {
            control.check();
            task.run(worker, i);
          }
        } catch (RuntimeException | Error e) {
          failure.compareAndSet(null, e);
        } finally {
          finished.incrementAndGet();
        }
      }
      return worked;
    }
  }
}

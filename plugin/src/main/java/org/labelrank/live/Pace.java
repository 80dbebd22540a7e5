package org.labelrank.live;

/**
 * Decides when the updater may work by itself. A lone commit is followed at once. Under a stream of
 * commits the updater pauses, so that changes coalesce and users keep most of the processor.
 */
final class Pace {
  /** The updater's share of one core, as long as that takes pauses of at most the maximum. */
  private static final double DUTY = 0.04;

  /**
   * Its share for work that a writer may wait for. A client that reads its new ids before it writes
   * again has nothing to coalesce, so a pause would only delay it.
   */
  private static final double AWAITED_DUTY = 0.3;

  private static final long MAX_PAUSE_NANOS = 50_000_000;

  /** The rest that can be saved up for a burst of work that a writer may wait for. */
  private static final long MAX_CREDIT_NANOS = 750_000_000;

  /** The same for other work. With more, a burst of commits would be followed one by one. */
  private static final long UNAWAITED_CREDIT_NANOS = 100_000_000;

  private static final long FIRST_BACK_OFF_MILLIS = 250;
  private static final long MAX_BACK_OFF_MILLIS = 30_000;

  private long resumeAt = System.nanoTime() - MAX_CREDIT_NANOS;
  private long backOffMillis;

  long waitNanos() {
    return Math.max(0, resumeAt - System.nanoTime());
  }

  boolean backingOff() {
    return backOffMillis > 0;
  }

  void worked(long nanos, boolean awaited) {
    double duty = awaited ? AWAITED_DUTY : DUTY;
    long now = System.nanoTime();
    long credit = awaited ? MAX_CREDIT_NANOS : UNAWAITED_CREDIT_NANOS;
    long ahead = Math.max(resumeAt - now, -credit) + (long) (nanos / duty);
    resumeAt = now + Math.min(ahead, MAX_PAUSE_NANOS);
  }

  /** Returns the back-off in milliseconds. */
  long failed() {
    backOffMillis =
        Math.min(MAX_BACK_OFF_MILLIS, Math.max(FIRST_BACK_OFF_MILLIS, 2 * backOffMillis));
    resumeAt = System.nanoTime() + backOffMillis * 1_000_000;
    return backOffMillis;
  }

  void succeeded() {
    if (backingOff()) resumeAt = System.nanoTime();
    backOffMillis = 0;
  }
}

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

  /** The rest that can be saved up for a burst. */
  private static final long MAX_CREDIT_NANOS = 750_000_000;

  /**
   * The same for a stream of rounds that no writer waits for. With more, a burst of commits would
   * be followed one by one.
   */
  private static final long STREAM_CREDIT_NANOS = 100_000_000;

  private static final long FIRST_BACK_OFF_MILLIS = 250;
  private static final long MAX_BACK_OFF_MILLIS = 30_000;

  private long resumeAt = System.nanoTime() - MAX_CREDIT_NANOS;
  private long streamResumesAt = resumeAt;
  private long backOffMillis;

  long waitNanos() {
    long now = System.nanoTime();
    return Math.max(0, Math.max(resumeAt - now, streamResumesAt - now));
  }

  boolean backingOff() {
    return backOffMillis > 0;
  }

  void worked(long nanos, boolean awaited) {
    long cost = (long) (nanos / (awaited ? AWAITED_DUTY : DUTY));
    resumeAt = postponed(resumeAt, cost, MAX_CREDIT_NANOS);
    // One long round is no stream, and must not delay the commit after it.
    if (!awaited)
      streamResumesAt =
          postponed(streamResumesAt, Math.min(cost, MAX_PAUSE_NANOS), STREAM_CREDIT_NANOS);
  }

  private static long postponed(long time, long cost, long credit) {
    long now = System.nanoTime();
    return now + Math.min(Math.max(time - now, -credit) + cost, MAX_PAUSE_NANOS);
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

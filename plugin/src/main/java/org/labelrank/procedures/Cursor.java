package org.labelrank.procedures;

import static java.util.Objects.requireNonNullElse;

import java.util.Iterator;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.labelrank.journal.Cursors;
import org.labelrank.journal.Gone;
import org.labelrank.live.ModelCalls;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Span;

/** A caller's place in a log that is numbered by sequence, and how long it waits for more. */
final class Cursor {
  private static final long MAX_WAIT_MILLIS = 300_000;

  /** Cursors come from the clock in microseconds, and no count of alerts gets that far. */
  private static final long LEAST_CURSOR = 1_000_000_000_000_000L;

  /** What a log calls its entries, the key that bounds it, and why a cursor can be ahead of it. */
  record Log(String entry, String limitKey, String whenAhead) {
    static final Log ALERTS =
        new Log(
            "alert",
            "eventLimit",
            "The database was restored, or the model was dropped and detected anew, which starts again at 1.");
    static final Log CHANGES =
        new Log(
            "change",
            "changeLimit or changeRetention",
            "The cursor is another model's, or the database was restored. Copy the ids again, and follow from lastChange of labelrank.status.");
  }

  private final Log log;
  private final ModelCalls calls;
  private final String model;
  private final long waitNanos;
  private final boolean given;
  private long after;

  Cursor(Options options, Log log, ModelCalls calls) {
    this.log = log;
    this.calls = calls;
    Span wait = Span.of(requireNonNullElse(options.get("wait"), "PT0S"));
    if (wait == null || wait.after(0, 1) > MAX_WAIT_MILLIS)
      throw options.invalid(
          "wait", "a duration or ISO text such as 'PT30S', of at most five minutes");
    waitNanos = wait.after(0, 1) * 1_000_000;
    model = options.modelName();
    given = options.get("after") != null;
    after = options.integer("after", 0, 0, Long.MAX_VALUE);
  }

  /** Whether the caller has given an alert's own number, and not its cursor. */
  boolean isSequence() {
    return after < LEAST_CURSOR;
  }

  /** Where the caller stands. */
  long after() {
    return after;
  }

  /**
   * Returns the number of the entry to read on from, or refuses if the log no longer has all after
   * it. The cursor then stands at the last, so that entries which the caller leaves out cannot
   * outrun its wait.
   */
  long advance(Cursors cursors, long floorNumber, long lastNumber) {
    long floor = cursors.cursorOf(floorNumber);
    long last = cursors.cursorOf(lastNumber);
    if (given && after < floor)
      throw new Refusal(
          "The "
              + log.entry
              + "s after "
              + after
              + " can no longer be listed in full: all is retained only after "
              + floor
              + ". Ask from there, or leave out after. labelrank.configure can raise "
              + log.limitKey
              + "."
              + (log.equals(Log.CHANGES)
                  ? " A cursor also ends with a drop or an import of its model. Then copy the ids again."
                  : ""));
    if (after > last && calls.isWritable())
      throw new Refusal(
          "'after' is "
              + after
              + ", but the last "
              + log.entry
              + " is "
              + last
              + ". "
              + log.whenAhead);
    long from = after <= floor ? floorNumber : Math.min(lastNumber, cursors.numberOf(after));
    if (from == Cursors.NEVER)
      throw new Refusal(
          "'after' is "
              + after
              + ", but no "
              + log.entry
              + " has had that place here. "
              + log.whenAhead);
    after = Math.max(after, last);
    return from;
  }

  /** Repeats the query until it has rows or the wait is over. */
  <T> Stream<T> await(Supplier<Iterator<T>> query) {
    Iterator<T> rows = whileRetained(() -> calls.await(model, waitNanos, query));
    return Stream.<Optional<T>>generate(
            () -> whileRetained(() -> rows.hasNext() ? Optional.of(rows.next()) : Optional.empty()))
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow);
  }

  static <T> T whileRetained(Supplier<T> read) {
    try {
      return read.get();
    } catch (Gone e) {
      throw new Refusal(
          "Some of the changes were dropped while this call read them. Ask again. labelrank.configure can raise changeLimit or changeRetention.");
    }
  }
}

package org.labelrank.journal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Translates between the numbers of a log's entries, which count from 1 without gaps, and the
 * cursors that users hold. Cursors jump to the clock at the first entry after each load. So one
 * that was issued after a backup falls into a gap of the restored log, and never means another
 * entry.
 */
public record Cursors(List<Jump> jumps) {
  /** Stands for a cursor that the log has never issued. */
  public static final long NEVER = -1;

  /** Each cursor is its entry's number. */
  public static final Cursors PLAIN = startingAt(0, 0);

  /** The entries after {@code number} have the cursors after {@code cursor}. */
  public record Jump(long number, long cursor) {}

  public static Cursors startingAt(long number, long cursor) {
    return new Cursors(List.of(new Jump(number, cursor)));
  }

  public long cursorOf(long number) {
    Jump jump = jumps.get(lastWith(each -> each.number < number));
    return jump.cursor + number - jump.number;
  }

  /** The cursor must not be below the first. The number may be one that is yet to come. */
  public long numberOf(long cursor) {
    int at = lastWith(each -> each.cursor < cursor);
    long number = jumps.get(at).number + cursor - jumps.get(at).cursor;
    return at + 1 < jumps.size() && number > jumps.get(at + 1).number ? NEVER : number;
  }

  /** The jump from the last entry to the clock, in microseconds. It never goes back. */
  Jump jumpAfter(long last, long millis) {
    return new Jump(last, Math.max(1000 * millis, cursorOf(last) + 1));
  }

  /** With one more jump, and without those that only entries up to the floor needed. */
  Cursors with(Jump jump, long floor) {
    List<Jump> kept =
        new ArrayList<>(jumps.subList(lastWith(each -> each.number < floor), jumps.size()));
    kept.add(jump);
    return new Cursors(kept);
  }

  /** The jumps that pass the test must come first. The first counts in any case. */
  private int lastWith(Predicate<Jump> test) {
    int at = jumps.size() - 1;
    while (at > 0 && !test.test(jumps.get(at))) at--;
    return at;
  }
}

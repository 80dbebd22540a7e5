package org.labelrank.api;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToLongFunction;

/** The newest entries of a log that is ordered by version, or by a sequence of its own. */
public final class Series<T> {
  /** Entries, and the last version from which any were dropped, or 0. */
  public record Slice<T>(List<T> entries, long floor) {}

  private final ArrayDeque<T> entries;
  private final ToLongFunction<T> version;
  private long floor;
  private int limit = Integer.MAX_VALUE;

  public Series(Slice<T> stored, ToLongFunction<T> version) {
    this.version = version;
    entries = new ArrayDeque<>(stored.entries());
    floor = stored.floor();
  }

  /** The log is complete for all versions after this one. */
  public long floor() {
    return floor;
  }

  /** The entries after the version, oldest first. */
  public Slice<T> after(long since) {
    List<T> newer = new ArrayList<>();
    for (Iterator<T> each = entries.descendingIterator(); each.hasNext(); ) {
      T entry = each.next();
      if (version.applyAsLong(entry) <= since) break;
      newer.add(entry);
    }
    Collections.reverse(newer);
    return new Slice<>(newer, floor);
  }

  public void limit(int most) {
    limit = most;
    while (entries.size() > limit)
      floor = Math.max(floor, version.applyAsLong(entries.removeFirst()));
  }

  public void add(T entry) {
    entries.addLast(entry);
    limit(limit);
  }

  public int size() {
    return entries.size();
  }
}

package org.labelrank.figures;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.labelrank.partition.Tally;

/** The most frequent value, and on a tie the lowest. */
final class Top implements Tally {
  /** For each different value in a community, without its text. */
  static final int ENTRY_BYTES = 136;

  private record Held(int community, Object value) {}

  private record Rank(int community, int count, Object value) {}

  private static final Comparator<Rank> BEST_FIRST =
      Comparator.comparingInt(Rank::community)
          .thenComparingInt(rank -> -rank.count)
          .thenComparing(Rank::value, ValueOrder::compare);

  private final Map<Held, Integer> counts = new HashMap<>();
  private final NavigableSet<Rank> ranks = new TreeSet<>(BEST_FIRST);
  private long textBytes;

  @Override
  public void add(int c, int node, Object value, int sign) {
    int before = count(c, value);
    if (before > 0) ranks.remove(new Rank(c, before, value));
    if (before + sign > 0) {
      counts.put(new Held(c, value), before + sign);
      ranks.add(new Rank(c, before + sign, value));
    } else {
      counts.remove(new Held(c, value));
    }
    if ((before == 0 || before + sign == 0) && value instanceof String text)
      textBytes += sign * (40L + text.length());
  }

  private int count(int c, Object value) {
    return counts.getOrDefault(new Held(c, value), 0);
  }

  @Override
  public @Nullable Object valueWith(int c, @Nullable Object lost, List<Object> gained) {
    Map<Object, Integer> changes = new HashMap<>();
    // Only one value loses a node, so the winner is one of the first two, or has gained.
    Rank next = new Rank(c, Integer.MAX_VALUE, 0L);
    for (int i = 0; i < 2 && (next = ranks.higher(next)) != null && next.community == c; i++)
      changes.put(next.value, 0);
    gained.forEach(value -> changes.merge(value, 1, Integer::sum));
    if (lost != null) changes.merge(lost, -1, Integer::sum);
    return changes.entrySet().stream()
        .map(change -> new Rank(c, count(c, change.getKey()) + change.getValue(), change.getKey()))
        .filter(rank -> rank.count > 0)
        .min(BEST_FIRST)
        .map(Rank::value)
        .orElse(null);
  }

  @Override
  public long bytes() {
    return (long) ENTRY_BYTES * counts.size() + textBytes;
  }
}

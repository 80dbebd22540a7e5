package org.labelrank.figures;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.partition.Tally;

/** How many nodes pass a filter, or which share of them. */
final class Count implements Tally {
  private final boolean share;
  private final Counters passing = new Counters();
  private final Counters all = new Counters();

  Count(boolean share) {
    this.share = share;
  }

  @Override
  public void add(int c, int node, Object value, int sign) {
    passing.add(c, sign * flag(value));
    if (share) all.add(c, sign);
  }

  @Override
  public @Nullable Object valueWith(int c, @Nullable Object lost, List<Object> gained) {
    long count = (long) passing.get(c) - (lost == null ? 0 : flag(lost));
    for (Object value : gained) count += flag(value);
    if (!share) return count;
    int nodes = all.get(c) - (lost == null ? 0 : 1) + gained.size();
    return nodes == 0 ? null : (double) count / nodes;
  }

  private static int flag(Object value) {
    return ((Double) value).intValue();
  }

  @Override
  public long bytes() {
    return passing.bytes() + all.bytes();
  }
}

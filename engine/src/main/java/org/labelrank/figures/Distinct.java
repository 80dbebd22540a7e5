package org.labelrank.figures;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.partition.Tally;

/** How many different values the nodes have. */
final class Distinct implements Tally {
  /** With the spare cells of its table. */
  static final int ENTRY_BYTES = 28;

  private final Counters different = new Counters();

  /** By a hash of community and value: how many nodes have it. */
  private final Long2IntOpenHashMap holders = new Long2IntOpenHashMap();

  @Override
  public void add(int c, int node, Object value, int sign) {
    int before = holders.addTo(key(c, value), sign);
    if (before + sign == 0) holders.remove(key(c, value));
    if (before == 0 || before + sign == 0) different.add(c, sign);
  }

  @Override
  public Object valueWith(int c, @Nullable Object lost, List<Object> gained) {
    long count = different.get(c);
    if (lost != null && holders.get(key(c, lost)) == 1 && !gained.contains(lost)) count--;
    return gained.isEmpty()
        ? count
        : count
            + gained.stream().distinct().filter(value -> holders.get(key(c, value)) == 0).count();
  }

  private static long key(int c, Object value) {
    return HashCommon.murmurHash3(c + 1L) + (Long) value;
  }

  @Override
  public long bytes() {
    return different.bytes() + (long) ENTRY_BYTES * holders.size();
  }
}

package org.labelrank.replay;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.IdentityRules;

/** The graph at one step of a history. Going on to the next costs what changes. */
final class Snapshot {
  /** The relationships between two nodes, each by its place. */
  static final class Pair {
    final int low;
    final int high;
    double upward;
    double downward;
    private int count;
    private int latest = -1;

    Pair(long ends) {
      low = (int) (ends >> 32);
      high = (int) ends;
    }
  }

  /** What one step changed, in the order of the nodes' ids. */
  record Step(int[] arrived, List<Pair> pairs, int[] left) {}

  private final History history;
  private final Long2ObjectOpenHashMap<Pair> pairs = new Long2ObjectOpenHashMap<>();
  private final int[] degrees;
  private final BitSet present = new BitSet();

  /** By relationship: the one that entered its pair before it, or -1. */
  private final int[] earlier;

  private final BitSet hubs = new BitSet();

  /** By node: those that it has a relationship with. It is kept only where there can be hubs. */
  private final @Nullable Int2ObjectMap<IntSet> met;

  private long counted;

  Snapshot(History history, boolean withHubs) {
    met = withHubs ? new Int2ObjectOpenHashMap<>() : null;
    this.history = history;
    degrees = new int[history.nodes.size()];
    earlier = new int[history.ends.size()];
  }

  /** Without those at hubs, as in a detect. */
  long relationshipCount() {
    return counted;
  }

  Step advance(int step) {
    Long2ObjectOpenHashMap<Pair> changed = new Long2ObjectOpenHashMap<>();
    Int2IntOpenHashMap before = new Int2IntOpenHashMap();
    history
        .changes(step)
        .forEach(
            change -> {
              int r = change < 0 ? ~change : change;
              if (history.decisions.get(r) == IdentityRules.APART) return;
              long ends = history.ends.getLong(r);
              Pair pair = pairs.computeIfAbsent(ends, Pair::new);
              changed.put(ends, pair);
              for (int node : new int[] {pair.low, pair.high}) {
                before.putIfAbsent(node, degrees[node]);
                degrees[node] += change < 0 ? -1 : 1;
                if (met != null)
                  met.computeIfAbsent(node, any -> new IntOpenHashSet(2))
                      .add(pair.low + pair.high - node);
              }
              count(pair, r, change < 0 ? -1 : 1);
            });
    changed.values().stream().filter(pair -> pair.count == 0).forEach(this::remove);
    return new Step(
        before
            .keySet()
            .intStream()
            .filter(node -> before.get(node) == 0 && degrees[node] > 0)
            .sorted()
            .toArray(),
        changed.keySet().longStream().sorted().mapToObj(changed::get).toList(),
        before
            .keySet()
            .intStream()
            .filter(node -> before.get(node) > 0 && degrees[node] == 0)
            .sorted()
            .toArray());
  }

  private void remove(Pair pair) {
    pairs.remove(key(pair.low, pair.high));
    if (met == null) return;
    met.get(pair.low).remove(pair.high);
    met.get(pair.high).remove(pair.low);
  }

  private void count(Pair pair, int r, int sign) {
    present.set(r, sign > 0);
    pair.count += sign;
    if (!hubs.get(pair.low) && !hubs.get(pair.high)) counted += sign;
    if (sign > 0) {
      earlier[r] = pair.latest;
      pair.latest = r;
    }
    double up = history.upward.getDouble(r);
    double down = history.downward.getDouble(r);
    pair.upward += sign * up;
    pair.downward += sign * down;
    // Subtracting most of a sum leaves mostly rounding errors, so the rest is added up afresh.
    if (sign < 0 && (pair.upward < 1e-3 * up || pair.downward < 1e-3 * down)) sumAfresh(pair);
  }

  private void sumAfresh(Pair pair) {
    int r = pair.latest;
    pair.upward = 0;
    pair.downward = 0;
    pair.latest = -1;
    for (int next; r >= 0; r = next) {
      next = earlier[r];
      if (!present.get(r)) continue;
      pair.upward += history.upward.getDouble(r);
      pair.downward += history.downward.getDouble(r);
      earlier[r] = pair.latest;
      pair.latest = r;
    }
  }

  void setHub(int node, boolean hub) {
    if (met == null || hubs.get(node) == hub) return;
    hubs.set(node, hub);
    met.get(node)
        .intStream()
        .filter(other -> other == node || !hubs.get(other))
        .mapToObj(other -> pairs.get(key(node, other)))
        .filter(Objects::nonNull)
        .forEach(pair -> counted += hub ? -pair.count : pair.count);
  }

  private static long key(int a, int b) {
    return (long) Math.min(a, b) << 32 | Math.max(a, b);
  }
}

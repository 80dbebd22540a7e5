package org.labelrank.replay;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * The decisions that hold at one step of a history. A veto brings no node into a snapshot, so it
 * may wait for its ends.
 */
final class Decided {
  /** Receives two nodes' places, and their decision now. */
  interface Action {
    void accept(int a, int b, int decision);
  }

  private final History history;

  /** By place: the relationships at that node that hold now. */
  private final Int2ObjectMap<IntSet> holding = new Int2ObjectOpenHashMap<>(0);

  Decided(History history) {
    this.history = history;
  }

  /**
   * Goes on to the step, and tells of each pair that has changed, or has an end that has {@code
   * arrived}.
   */
  void advance(int step, int[] arrived, Action action) {
    IntSet changed = new IntLinkedOpenHashSet();
    for (int change : history.changes(step)) {
      int r = change < 0 ? ~change : change;
      if (!history.decisions.containsKey(r)) continue;
      changed.add(r);
      for (int end : new int[] {low(r), high(r)}) {
        IntSet at = holding.computeIfAbsent(end, first -> new IntLinkedOpenHashSet(2));
        if (change < 0) at.remove(r);
        else at.add(r);
      }
    }
    for (int node : arrived) changed.addAll(holding.getOrDefault(node, IntSet.of()));
    for (int r : changed)
      action.accept(
          low(r),
          high(r),
          holding
              .get(low(r))
              .intStream()
              .filter(other -> history.ends.getLong(other) == history.ends.getLong(r))
              .map(history.decisions::get)
              .reduce(0, (a, b) -> a | b));
  }

  private int low(int r) {
    return (int) (history.ends.getLong(r) >> 32);
  }

  private int high(int r) {
    return (int) history.ends.getLong(r);
  }
}

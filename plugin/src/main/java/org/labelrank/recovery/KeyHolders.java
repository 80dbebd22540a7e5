package org.labelrank.recovery;

import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.labelrank.engine.View;
import org.labelrank.write.CarriedValues;

/**
 * Finds, during a load, the node that holds each key of the journal. A node that had it before
 * comes first, so any other has to wait until all are read.
 */
final class KeyHolders {
  /** A node that waits. */
  record Claim(long node, long key, CarriedValues values) {}

  private final Roster roster;
  private final Long2LongMap holders = new Long2LongOpenHashMap(0);
  private final List<Claim> waiting = new ArrayList<>();
  private boolean anyRenumbered;

  KeyHolders(Roster roster) {
    this.roster = roster;
  }

  /** Returns whether the node holds the key for certain. If not, it waits. */
  boolean claim(long node, long key, CarriedValues values) {
    if (roster.nodeOf(key) == node) {
      holders.put(key, node);
      return true;
    }
    // After a reload nearly all nodes wait, and have no values, so they can share one copy of that.
    CarriedValues last = waiting.isEmpty() ? values : waiting.get(waiting.size() - 1).values;
    boolean alike =
        values.present() == 0 && last.present() == 0 && values.labels() == last.labels();
    waiting.add(new Claim(node, key, alike ? last : values));
    return false;
  }

  /** Those that wait, in the order of their node ids. It can be called once. */
  List<Claim> takeWaiting() {
    List<Claim> taken = waiting.stream().sorted(Comparator.comparingLong(Claim::node)).toList();
    waiting.clear();
    return taken;
  }

  /** False if another node holds the key. */
  boolean grant(Claim claim) {
    if (holders.containsKey(claim.key)) return false;
    holders.put(claim.key, claim.node);
    anyRenumbered |= roster.lists(claim.key);
    return true;
  }

  /** Or NOBODY. */
  long nodeOf(long key) {
    return holders.getOrDefault(key, View.NOBODY);
  }

  boolean anyRenumbered() {
    return anyRenumbered;
  }
}

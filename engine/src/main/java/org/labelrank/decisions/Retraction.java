package org.labelrank.decisions;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import org.jspecify.annotations.Nullable;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Reconnect;
import org.labelrank.work.Control;

/**
 * Takes back the moves of a search that have broken a rule. A search knows no rules, so it would
 * make the same moves at every repair, and each time the community would be divided or joined in
 * another way.
 */
final class Retraction {
  private final Partition partition;
  private final @Nullable Partition parents;
  private final IntSet cutEnds = new IntOpenHashSet();

  /**
   * By the community that they are in, and then by the one that they were in: the nodes that have
   * moved.
   */
  private @Nullable Int2ObjectMap<Int2ObjectMap<IntList>> arrivals;

  Retraction(Partition partition, @Nullable Partition parents) {
    this.partition = partition;
    this.parents = parents;
  }

  /** If the two were together, sends each back with all that went its way. */
  void reunite(int a, int b) {
    int origin = partition.origin(a);
    if (origin == NONE || origin != partition.origin(b)) return;
    for (int c : new int[] {partition.of(a), partition.of(b)})
      sendBack(arrivalsIn(c).remove(origin), origin);
  }

  /** Sends back all that have left these communities. */
  void restore(IntSet origins) {
    if (origins.isEmpty()) return;
    for (int node : partition.moved().toIntArray()) {
      int origin = partition.origin(node);
      if (origins.contains(origin) && partition.of(node) != origin && partition.of(node) != NONE)
        sendBack(arrivalsIn(partition.of(node)).remove(origin), origin);
    }
  }

  /** Sends back the nodes that came from a community which goes on, as far as it has room. */
  void expelArrivals(int c, int cap) {
    Int2ObjectMap<IntList> byOrigin = arrivalsIn(c);
    for (int origin : byOrigin.keySet().toIntArray()) {
      if (partition.size(origin) > 0 && byOrigin.get(origin).size() <= cap - partition.size(origin))
        sendBack(byOrigin.remove(origin), origin);
    }
  }

  /** Splits what has fallen apart. */
  void finish(Control control) {
    Reconnect.around(partition, cutEnds, control);
  }

  private void sendBack(@Nullable IntList nodes, int origin) {
    if (nodes == null) return;
    if (partition.size(origin) > 0) {
      if (parents != null && parents.of(partition.anyMember(origin)) != parents.of(nodes.getInt(0)))
        return;
      cutEnds.add(partition.anyMember(origin));
    }
    for (int node : nodes) {
      Reconnect.noteLeaver(partition, node, cutEnds);
      cutEnds.add(node);
      partition.move(node, origin);
    }
  }

  private Int2ObjectMap<IntList> arrivalsIn(int c) {
    if (arrivals == null) {
      arrivals = new Int2ObjectOpenHashMap<>();
      for (int node : partition.moved()) {
        if (partition.origin(node) == NONE || partition.origin(node) == partition.of(node))
          continue;
        arrivals
            .computeIfAbsent(partition.of(node), first -> new Int2ObjectLinkedOpenHashMap<>(2))
            .computeIfAbsent(partition.origin(node), first -> new IntArrayList())
            .add(node);
      }
    }
    return arrivals.getOrDefault(c, new Int2ObjectOpenHashMap<>(0));
  }
}

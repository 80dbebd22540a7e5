package org.labelrank.levels;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.partition.Partition;
import org.labelrank.work.Control;

/**
 * Has each community under a size join its best linked neighbour in the same parent. It costs the
 * links of the small ones that changed, and of the nodes that changed parents. Deterministic.
 */
public final class SmallMerger {
  public static final int NO_MERGING = 0;

  private SmallMerger() {}

  /** {@code parents} is null for level 0. */
  public static void run(
      Partition partition, @Nullable Partition parents, int least, Control control) {
    if (least <= NO_MERGING) return;
    IntLinkedOpenHashSet waiting = new IntLinkedOpenHashSet(partition.touched());
    // A node that comes into a parent may be the first neighbour that a small community has there.
    for (int node : parents == null ? new int[0] : parents.moved().toIntArray()) {
      for (int other : partition.graph().neighbours(node)) waiting.add(partition.of(other));
    }
    while (!waiting.isEmpty()) {
      int c = waiting.removeFirstInt();
      if (partition.size(c) == 0 || partition.countedSize(c) >= least) continue;
      control.check();
      int[] members = partition.members(c);
      int best = bestLinked(partition, parents, members);
      if (best == NONE) continue;
      // The smaller side moves, or a chain of small ones would cost its length squared.
      boolean intoBest = members.length <= partition.size(best);
      for (int node : intoBest ? members : partition.members(best))
        partition.move(node, intoBest ? best : c);
      waiting.add(intoBest ? best : c);
    }
  }

  /** Of the members' neighbours in their parent; ties go to the smaller. NONE if they have none. */
  static int bestLinked(Partition partition, @Nullable Partition parents, int[] members) {
    Rows rows = partition.graph().rows();
    Int2DoubleLinkedOpenHashMap links = new Int2DoubleLinkedOpenHashMap();
    for (int node : members) {
      for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
        int other = Graph.neighbour(rows.keys(node)[e]);
        if (partition.of(other) != partition.of(node)
            && (parents == null || parents.of(other) == parents.of(node)))
          links.addTo(partition.of(other), rows.values(node)[e]);
      }
    }
    return links
        .keySet()
        .intStream()
        .reduce(
            (a, b) ->
                links.get(b) > links.get(a)
                        || (links.get(b) == links.get(a) && partition.size(b) < partition.size(a))
                    ? b
                    : a)
        .orElse(NONE);
  }
}

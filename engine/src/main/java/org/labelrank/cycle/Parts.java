package org.labelrank.cycle;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.partition.Overlaps;
import org.labelrank.partition.Partition;
import org.labelrank.work.Workers;

/** Nodes in groups, which are numbered from 0 in the order of their first member. */
public record Parts(int[] of, int count) {
  static final int LEFT_OUT = -1;

  /** Splits nodes with the same label into connected parts. */
  public static Parts connectedParts(Network level, int[] labels, Workers workers) {
    AtomicIntegerArray parents = new AtomicIntegerArray(level.singletons());
    Rows rows = level.rows();
    workers.forRanges(
        level.movable(),
        (worker, from, to) -> {
          for (int node = from; node < to; node++) {
            int[] keys = rows.keys(node);
            for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
              int other = Graph.neighbour(keys[e]);
              boolean once = other < node || other >= level.movable();
              if (once && labels[other] == labels[node]) union(parents, node, other);
            }
          }
        });
    int[] group = new int[level.size()];
    int count = 0;
    for (int node = 0; node < group.length; node++) {
      int parent = parents.get(node);
      group[node] = parent == node ? count++ : group[parent];
    }
    return new Parts(group, count);
  }

  /** The connected parts of nodes that share their label in both arrays. Anchors stay alone. */
  static Parts common(Network level, int[] first, int[] second, Workers workers) {
    Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    int[] both = new int[first.length];
    Arrays.setAll(
        both,
        node ->
            numbers.computeIfAbsent(
                Overlaps.pair(first[node], second[node]), pair -> numbers.size()));
    return connectedParts(level, level.withAnchorsApart(both), workers);
  }

  /** Numbers the labels densely; each is below {@code bound}. */
  public static Parts renumber(int[] labels, int bound) {
    int[] numbers = new int[bound];
    int[] group = new int[labels.length];
    int count = 0;
    for (int node = 0; node < labels.length; node++) {
      if (numbers[labels[node]] == 0) numbers[labels[node]] = ++count;
      group[node] = numbers[labels[node]] - 1;
    }
    return new Parts(group, count);
  }

  /** Leaves out nodes without links, so that finished components do not ride up every level. */
  Parts withoutUnlinked(Network level) {
    int[] numbers = new int[count];
    int[] group = new int[of.length];
    int kept = 0;
    for (int node = 0; node < of.length; node++) {
      boolean linked = node >= level.movable() || level.rows().size(node) > 0;
      if (linked && numbers[of[node]] == 0) numbers[of[node]] = ++kept;
      group[node] = linked ? numbers[of[node]] - 1 : LEFT_OUT;
    }
    return new Parts(group, kept);
  }

  // The smaller root always wins, so the outcome does not depend on the threads' order.
  private static void union(AtomicIntegerArray parents, int a, int b) {
    while (true) {
      a = root(parents, a);
      b = root(parents, b);
      int larger = Math.max(a, b);
      if (a == b || parents.compareAndSet(larger, larger, Math.min(a, b))) return;
    }
  }

  private static int root(AtomicIntegerArray parents, int node) {
    for (int parent; (parent = parents.get(node)) != node; node = parent) {
      int above = parents.get(parent);
      if (above != parent) parents.lazySet(node, above);
    }
    return node;
  }

  /** The communities that are not connected. */
  public static BitSet fallenApart(Partition partition, Workers workers) {
    int[] part = connectedParts(Network.of(partition, 0, 1), partition.communities(), workers).of();
    BitSet apart = new BitSet();
    for (int node = 0; node < part.length; node++) {
      int c = partition.of(node);
      if (c != NONE && part[node] != part[partition.anyMember(c)]) apart.set(c);
    }
    return apart;
  }
}

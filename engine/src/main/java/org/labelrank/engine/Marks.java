package org.labelrank.engine;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.labelrank.partition.Partition;

/**
 * Passes marks on over one update. A mark says, under a rule's name, that a community was reported
 * or spared, and at what size. It goes to each community that takes half its members from those
 * with it.
 */
final class Marks {
  private final Partition partition;
  private final IntFunction<Map<String, Long>> before;
  private final Int2ObjectMap<Map<Map.Entry<String, Long>, Integer>> votes =
      new Int2ObjectOpenHashMap<>();

  /** {@code before} has the marks by community, as of the partition's last commit. */
  Marks(Partition partition, IntFunction<Map<String, Long>> before) {
    this.partition = partition;
    this.before = before;
    Int2IntOpenHashMap arrivals = new Int2IntOpenHashMap();
    partition
        .moved()
        .forEach(
            node -> {
              int from = partition.origin(node);
              int to = partition.of(node);
              if (from == to || to == NONE || !partition.graph().isCounted(node)) return;
              arrivals.addTo(to, 1);
              if (from != NONE) pass(from, to, 1);
            });
    partition.touched().forEach(c -> pass(c, c, partition.countedSize(c) - arrivals.get(c)));
  }

  /** The id tells apart two reports of one size. It is stored. */
  static long mark(int size, long id) {
    return (long) size << 32 | Integer.toUnsignedLong(Long.hashCode(id));
  }

  static long size(long mark) {
    return mark >>> 32;
  }

  /** So many members of the new community come from the old one. */
  void pass(int from, int to, int members) {
    for (Map.Entry<String, Long> mark :
        members > 0 ? before.apply(from).entrySet() : Set.<Map.Entry<String, Long>>of())
      votes.computeIfAbsent(to, first -> new HashMap<>()).merge(mark, members, Integer::sum);
  }

  /** The marks that the community inherits. */
  Map<String, Long> of(int c) {
    Map<String, Long> marks = new HashMap<>();
    votes
        .getOrDefault(c, Map.of())
        .forEach(
            (mark, members) -> {
              if (2L * members >= partition.countedSize(c))
                marks.merge(mark.getKey(), mark.getValue(), Math::max);
            });
    return marks;
  }
}

package org.labelrank.decisions;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;
import org.labelrank.partition.Sums;
import org.labelrank.work.Control;

/**
 * Under components: the links that a rule keeps between two components, which join again once no
 * rule does.
 */
final class CutLinks implements Sums {
  private final Partition partition;
  private final Conflicts conflicts;

  /** By component: its nodes that may have such a link. */
  private final Int2ObjectMap<IntSet> borders = new Int2ObjectOpenHashMap<>(0);

  CutLinks(Partition partition, Conflicts conflicts) {
    this.partition = partition;
    this.conflicts = conflicts;
    partition.observe(this);
  }

  /** Lists the node if it has a link to another component. */
  void note(int node) {
    if (Arrays.stream(partition.graph().neighbours(node))
        .anyMatch(other -> partition.of(other) != partition.of(node))) list(node);
  }

  void list(int node) {
    list(node, partition.of(node));
  }

  /** Whether one of the node's links could join two components. */
  boolean couldRejoin(int node) {
    int c = partition.of(node);
    return Arrays.stream(partition.graph().neighbours(node))
        .map(partition::of)
        .distinct()
        .anyMatch(other -> other != c && other != NONE && conflicts.mayJoin(c, other));
  }

  /** Joins these components with their neighbours, as far as the rules allow. */
  void rejoin(IntSet components, Control control) {
    LinkOrder links = new LinkOrder(partition, false, LongSet.of());
    for (int c : components) {
      IntSet border = borders.get(c);
      if (border != null)
        border.removeIf((int node) -> !links.add(node, other -> partition.of(other) != c));
    }
    LongSet refused = new LongOpenHashSet();
    links.forEach(
        control,
        (a, b) -> {
          long pair = SharedMembers.pair(partition.of(a), partition.of(b));
          if (partition.of(a) == partition.of(b) || refused.contains(pair)) return;
          if (conflicts.mayJoin(partition.of(a), partition.of(b)))
            partition.join(partition.of(a), partition.of(b));
          else refused.add(pair);
        });
  }

  @Override
  public void linkChanged(int from, int to, double before, double after) {}

  @Override
  public void countNode(int node, int sign) {}

  @Override
  public void moved(int node, int from, int to) {
    IntSet border = borders.get(from);
    if (border == null) return;
    if (border.remove(node) && to != NONE) list(node, to);
    if (border.isEmpty()) borders.remove(from);
  }

  @Override
  public void recount() {
    borders.clear();
  }

  private void list(int node, int c) {
    borders.computeIfAbsent(c, first -> new IntOpenHashSet(2)).add(node);
  }

  long bytes() {
    return 150L * borders.size();
  }
}

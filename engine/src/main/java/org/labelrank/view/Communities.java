package org.labelrank.view;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.partition.Partition;
import org.labelrank.tracking.LevelLedger;
import org.labelrank.tracking.Tracker;

/** Questions about the communities of one level. They are numbered as in its partition. */
public record Communities(Tracker tracker, int level) {
  public LevelLedger ledger() {
    return tracker.ledger().level(level);
  }

  public Partition partition() {
    return ledger().partition();
  }

  /** The shown communities of the next level that lie in this one. */
  public IntSet children(int community) {
    IntSet children = new IntOpenHashSet();
    if (level + 1 == tracker.ledger().levels().size()) return children;
    LevelLedger below = tracker.ledger().level(level + 1);
    partition()
        .forMembers(
            community,
            node -> {
              if (below.isShown(below.partition().of(node)))
                children.add(below.partition().of(node));
            });
    return children;
  }

  /** Those that are shown and pass the test; ties go to the smaller id. */
  public int[] largestFirst(IntPredicate test) {
    Partition partition = partition();
    LevelLedger ledger = ledger();
    int[] communities =
        IntStream.range(0, partition.bound())
            .filter(c -> partition.size(c) > 0 && ledger.isShown(c))
            .filter(test)
            .toArray();
    IntArrays.quickSort(
        communities,
        (a, b) ->
            partition.size(a) != partition.size(b)
                ? Integer.compare(partition.size(b), partition.size(a))
                : Long.compare(ledger.id(a), ledger.id(b)));
    return communities;
  }

  int of(int node) {
    return partition().of(node);
  }

  int size(int community) {
    return partition().size(community);
  }

  interface LinkAction {
    void accept(int other, double weight);
  }

  void forLinks(int node, LinkAction action) {
    Rows rows = tracker.graph().rows();
    for (int e = rows.start(node); e < rows.end(node); e++)
      action.accept(Graph.neighbour(rows.keys(node)[e]), rows.values(node)[e]);
  }
}

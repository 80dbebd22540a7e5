package org.labelrank.view;

import java.util.List;
import org.labelrank.engine.LevelLedger;
import org.labelrank.engine.Tracker;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.partition.Partition;

/** Questions about the communities of one level. They are numbered as in its partition. */
public record Communities(Tracker tracker, int level) {
  private static final int MOST_LINKS = 2000;

  public LevelLedger ledger() {
    return tracker.ledger().level(level);
  }

  public Partition partition() {
    return ledger().partition();
  }

  /** How many shown communities of the next level lie in this one. */
  public int childCount(int community) {
    List<LevelLedger> levels = tracker.ledger().levels();
    return level + 1 == levels.size()
        ? 0
        : levels.get(level + 1).countWithin(ledger().id(community));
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

  /** Of a hub only the first, which are plenty for a drawing. */
  void forLinks(int node, LinkAction action) {
    Rows rows = tracker.graph().rows();
    for (int e = rows.start(node); e < Math.min(rows.end(node), rows.start(node) + MOST_LINKS); e++)
      action.accept(Graph.neighbour(rows.keys(node)[e]), rows.values(node)[e]);
  }
}

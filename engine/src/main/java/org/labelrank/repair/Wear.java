package org.labelrank.repair;

import static org.labelrank.partition.Partition.NONE;

import java.util.Arrays;
import org.labelrank.graph.Capacity;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Partition;

/** By community: the weight that has changed at its members since it was last worked over. */
public final class Wear {
  private final Partition partition;
  private double[] wear = new double[0];

  public Wear(Partition partition) {
    this.partition = partition;
  }

  public void add(int c, double weight) {
    if (c == NONE) return;
    if (c >= wear.length) wear = Arrays.copyOf(wear, Capacity.above(partition.bound()));
    wear[c] += weight;
  }

  /** Counts each change at the node's community or, if the node is gone, at its last one. */
  public void add(Changes changes) {
    for (int node : changes.nodes())
      add(
          partition.of(node) != NONE ? partition.of(node) : partition.origin(node),
          changes.weightAt(node));
  }

  /** Whether more than this share of its volume has changed. If so, the count starts again. */
  public boolean takeIfDue(int c, double share) {
    boolean due =
        c < wear.length && partition.size(c) > 0 && wear[c] > share * partition.volumes().total(c);
    if (due) wear[c] = 0;
    return due;
  }

  public void clear(int c) {
    if (c < wear.length) wear[c] = 0;
  }

  /** The numbers of emptied communities will be used again. */
  public void clearEmptied() {
    if (wear.length > 2 * Capacity.above(partition.bound()))
      wear = Arrays.copyOf(wear, partition.bound());
    partition
        .touched()
        .forEach(
            c -> {
              if (partition.size(c) == 0) clear(c);
            });
  }

  public long bytes() {
    return 8L * wear.length;
  }
}

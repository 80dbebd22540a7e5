package org.labelrank.partition;

import it.unimi.dsi.fastutil.ints.IntCollection;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import org.labelrank.graph.NodeIndex;

/** Goes over the members of some communities in slices, between which the model may change. */
public final class Pass {
  /** In nodes and row entries: well under a millisecond. */
  public static final int SLICE = 20_000;

  /** A scan passes so many nodes in the time that it takes to list and sort one member. */
  private static final int SCAN_SPEED = 50;

  private final Runnable pause;
  private int work;

  public Pass(Runnable pause) {
    this.pause = pause;
  }

  /** Counts work that is done, and pauses once it fills a slice. */
  public void did(int steps) {
    work += steps;
    if (work < SLICE) return;
    work = 0;
    pause.run();
  }

  /** Visits the nodes that are members when their turn comes, in ascending order. */
  public void overMembers(Partition partition, IntCollection chosen, IntConsumer visit) {
    BitSet isChosen = new BitSet();
    chosen.forEach((int c) -> isChosen.set(c));
    NodeIndex nodes = partition.graph().nodes();
    long members = chosen.intStream().mapToLong(partition::size).sum();
    int[] listed = null;
    if (members < SLICE && members * SCAN_SPEED < nodes.bound()) {
      listed =
          chosen.intStream().flatMap(c -> Arrays.stream(partition.members(c))).sorted().toArray();
    }
    for (int i = 0; i < (listed == null ? nodes.bound() : listed.length); i++) {
      int node = listed == null ? i : listed[i];
      int c = partition.of(node);
      if (c != Partition.NONE && isChosen.get(c)) visit.accept(node);
      did(1);
    }
  }
}

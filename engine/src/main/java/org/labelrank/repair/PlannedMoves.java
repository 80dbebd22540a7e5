package org.labelrank.repair;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.labelrank.partition.Partition;

/**
 * Where a search on a copy has put some nodes, its members. The partition may have changed since.
 */
public final class PlannedMoves {
  private final int[] part;
  private final int[] target;
  private final IntList movers = new IntArrayList();

  /** One node of each part. */
  private final IntList samples = new IntArrayList();

  /**
   * Takes the arrays over.
   *
   * @param before by member, its community when it was copied
   * @param part by member; each is connected in the copy
   * @param target by part: the community that it becomes or joins, or NONE for a new one
   */
  public PlannedMoves(int[] nodes, int[] before, int[] part, int[] target) {
    this.part = part;
    this.target = target;
    BitSet sampled = new BitSet();
    for (int i = 0; i < nodes.length; i++) {
      if (!sampled.get(part[i])) samples.add(nodes[i]);
      sampled.set(part[i]);
      if (target[part[i]] != before[i]) movers.add(i);
    }
  }

  public boolean isEmpty() {
    return movers.isEmpty();
  }

  /**
   * With nothing outdated, all stays connected. Otherwise each piece of a community gets a node in
   * {@code cutEnds}: one at or beside an outdated node or, if it has none and so is as planned, a
   * sample.
   *
   * @param isTarget whether a community that still has members may be joined
   * @param moving by member that is to move, the nodes that do so now
   * @param outdated the nodes that changed or moved since the copy was begun
   */
  public void apply(
      Partition partition,
      IntPredicate isTarget,
      IntFunction<int[]> moving,
      IntList outdated,
      IntSet cutEnds) {
    if (isEmpty()) return;
    for (int p = 0; p < target.length; p++) {
      if (target[p] != NONE && (partition.size(target[p]) == 0 || !isTarget.test(target[p])))
        target[p] = NONE;
    }
    BitSet joined = new BitSet();
    for (int m = 0; m < movers.size(); m++) {
      int p = part[movers.getInt(m)];
      for (int node : moving.apply(movers.getInt(m))) {
        if (target[p] == NONE) target[p] = partition.open();
        else if (!joined.get(p) && !outdated.isEmpty() && partition.size(target[p]) > 0)
          cutEnds.add(partition.anyMember(target[p]));
        joined.set(p);
        partition.move(node, target[p]);
      }
    }
    if (outdated.isEmpty()) return;
    cutEnds.addAll(samples);
    for (int node : outdated) {
      cutEnds.add(node);
      for (int neighbour : partition.graph().neighbours(node)) cutEnds.add(neighbour);
    }
  }
}

package org.labelrank.levels;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.labelrank.cycle.Parts;
import org.labelrank.cycle.Ranking;
import org.labelrank.graph.Graph;
import org.labelrank.partition.Changes;
import org.labelrank.partition.HeapSizes;
import org.labelrank.partition.Partition;
import org.labelrank.repair.DeferredQueue;
import org.labelrank.work.Deferred;
import org.labelrank.work.Workers;

/**
 * Keeps the levels below level 0 in step with it: first the groups, then the middle levels from the
 * top. Afterwards each community is connected and lies inside one parent.
 */
public final class Levels {
  private final List<Partition> partitions;
  private final Ranking parameters;
  private final int cap;
  private final int mergeBelow;
  private final Partition groups;
  private final GroupUpdate groupUpdate;
  private final List<MiddleLevel> middles = new ArrayList<>();
  private final List<DeferredQueue<LevelRepair>> repairs = new ArrayList<>();

  /** There are at least two partitions, coarsest first. */
  public Levels(List<Partition> partitions, Ranking parameters, int cap, int mergeBelow) {
    this.partitions = partitions;
    this.parameters = parameters;
    this.cap = cap;
    this.mergeBelow = mergeBelow;
    groups = partitions.get(partitions.size() - 1);
    groupUpdate = new GroupUpdate(partitions.get(0), groups, parameters, cap);
    for (int level = 1; level < partitions.size() - 1; level++)
      middles.add(
          new MiddleLevel(partitions.get(level - 1), partitions.get(level), groups, parameters));
    repairs.add(groupUpdate.repairs);
    middles.forEach(middle -> repairs.add(middle.repairs));
  }

  /**
   * {@code finishGroups} has the last word on the groups, before the middle levels are made of
   * them.
   */
  public void detect(Runnable finishGroups, Workers workers) {
    Graph graph = groups.graph();
    workers.control().need(HeapSizes.groups(graph.nodes().bound(), graph.rows().entries()));
    repairs.forEach(each -> each.forget(any -> true, any -> true));
    GroupDetection.run(partitions.get(0), groups, parameters, workers);
    SizeCap.enforce(groups, groups.touched(), parameters, cap, workers);
    // Middle levels are made of groups, so they need no merging of their own.
    SmallMerger.run(groups, partitions.get(0), mergeBelow, workers.control());
    finishGroups.run();
    for (MiddleLevel middle : middles) middle.detect(workers);
  }

  /** Returns how many nodes it visited. */
  public int update(Changes changes, Runnable finishGroups, Workers workers) {
    if (changes.turnsOver()) {
      detect(finishGroups, workers);
      return 0;
    }
    int visited = groupUpdate.run(changes, partitions.size() - 1, workers.control());
    // Merging may overfill a group. Dividing that at every touch would only undo and redo the
    // merge.
    SizeCap.enforce(
        groups, mergeBelow > 1 ? groupUpdate.repaired : groups.touched(), parameters, cap, workers);
    SizeCap.admitLoneNodes(groups, partitions.get(0), parameters, cap, workers.control());
    SmallMerger.run(groups, partitions.get(0), mergeBelow, workers.control());
    finishGroups.run();
    for (int m = 0; m < middles.size(); m++)
      middles.get(m).update(changes, m + 1, workers.control());
    repairs.forEach(each -> each.endUpdate(changes));
    return visited;
  }

  /** Whether later updates may leave large work {@link #deferred}. */
  public void mayDefer(boolean allowed) {
    repairs.forEach(each -> each.mayDefer(allowed));
  }

  /** At most one piece of work for each level. A later update may drop it. */
  public Stream<Deferred> deferred() {
    return repairs.stream().flatMap(each -> Stream.ofNullable(each.running()));
  }

  /** The communities of a level that are not connected. */
  public BitSet fallenApart(int level, Workers workers) {
    return Parts.fallenApart(partitions.get(level), workers);
  }

  public long bytes() {
    return groupUpdate.bytes() + middles.stream().mapToLong(MiddleLevel::bytes).sum();
  }

  /** The communities of more than so many nodes, in the order that keeps threads busy. */
  static int[] largestFirst(Partition partition, int above) {
    int[] chosen =
        IntStream.range(0, partition.bound()).filter(c -> partition.size(c) > above).toArray();
    IntArrays.stableSort(chosen, (a, b) -> Integer.compare(partition.size(b), partition.size(a)));
    return chosen;
  }
}

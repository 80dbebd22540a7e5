package org.labelrank.levels;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntCollection;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.labelrank.cycle.Network;
import org.labelrank.cycle.Parts;
import org.labelrank.cycle.Ranking;
import org.labelrank.cycle.Search;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;
import org.labelrank.repair.Subnetwork;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * Divides groups that have too many members: by modularity within the group, again and again, and
 * where that finds no division, by growing connected parts up to the cap.
 */
public final class SizeCap {
  public static final int NO_CAP = Integer.MAX_VALUE;

  /** A division that leaves more than this share in one part could repeat for a very long time. */
  private static final double MOST_IN_ONE_PART = 0.9;

  /** Around a larger hub most leaves stay alone in any division, so an update does not try. */
  private static final int MAX_ENTRIES = 1000;

  private final Graph graph;
  private final Ranking parameters;
  private final int cap;
  private final Control control;

  private SizeCap(Graph graph, Ranking parameters, int cap, Control control) {
    this.graph = graph;
    this.parameters = parameters;
    this.cap = cap;
    this.control = control;
  }

  /** Looks at these groups. */
  static void enforce(
      Partition groups, IntCollection among, Ranking parameters, int cap, Workers workers) {
    SizeCap divider = new SizeCap(groups.graph(), parameters, cap, workers.control());
    int[] large = among.intStream().filter(g -> groups.size(g) > cap).toArray();
    int[][][] parts = new int[large.length][][];
    workers.forEach(
        large.length,
        (worker, t) -> parts[t] = divider.divide(groups.members(large[t])).toArray(int[][]::new));
    for (int[][] ofOneGroup : parts) {
      for (int p = 1; p < ofOneGroup.length; p++) {
        int g = groups.open();
        for (int node : ofOneGroup[p]) groups.move(node, g);
      }
    }
  }

  /**
   * A node that finds its group full stays alone, where a fresh run would have divided the two
   * together. So each touched group is divided again with the lone nodes beside it, if fewer then
   * stay alone.
   */
  static void admitLoneNodes(
      Partition groups, Partition parents, Ranking parameters, int cap, Control control) {
    if (cap == NO_CAP) return;
    SizeCap divider = new SizeCap(groups.graph(), parameters, cap, control);
    IntSet candidates = new IntLinkedOpenHashSet();
    for (int g : groups.touched().toIntArray()) {
      if (groups.size(g) > 0)
        candidates.add(
            groups.size(g) > 1 ? g : SmallMerger.bestLinked(groups, parents, groups.members(g)));
    }
    candidates.remove(NONE);
    candidates.forEach(g -> divider.admit(groups, parents, g));
  }

  private void admit(Partition groups, Partition parents, int g) {
    int[] members = groups.members(g);
    if (Arrays.stream(members).mapToLong(graph.rows()::size).sum() > MAX_ENTRIES + 20L * cap)
      return;
    int[] lone =
        Arrays.stream(members)
            .flatMap(node -> Arrays.stream(graph.neighbours(node)))
            .filter(
                other ->
                    groups.of(other) != g
                        && groups.size(groups.of(other)) == 1
                        && parents.of(other) == parents.of(members[0]))
            .distinct()
            .toArray();
    if (lone.length == 0) return;
    List<int[]> parts =
        divide(IntStream.concat(Arrays.stream(members), Arrays.stream(lone)).sorted().toArray());
    if (parts.stream().filter(part -> part.length == 1).count() >= lone.length) return;
    SharedMembers.move(
        groups,
        parts.stream().flatMapToInt(Arrays::stream).toArray(),
        IntStream.range(0, parts.size())
            .flatMap(p -> Arrays.stream(parts.get(p)).map(any -> p))
            .toArray(),
        parts.size());
  }

  private List<int[]> divide(int[] nodes) {
    if (nodes.length <= cap) return List.of(nodes);
    Network network = Subnetwork.of(graph, nodes);
    Parts parts = Search.briefly(network, parameters, control);
    List<IntList> lists = Stream.<IntList>generate(IntArrayList::new).limit(parts.count()).toList();
    for (int i = 0; i < nodes.length; i++) lists.get(parts.of()[i]).add(nodes[i]);
    List<int[]> divided = new ArrayList<>();
    for (IntList part : lists)
      divided.addAll(
          part.size() > MOST_IN_ONE_PART * nodes.length
              ? grow(part.toIntArray())
              : divide(part.toIntArray()));
    return divided;
  }

  private List<int[]> grow(int[] nodes) {
    Rows rows = Subnetwork.of(graph, nodes).rows();
    boolean[] taken = new boolean[nodes.length];
    List<int[]> parts = new ArrayList<>();
    for (int seed = 0; seed < nodes.length; seed++) {
      if (taken[seed]) continue;
      taken[seed] = true;
      IntList part = IntArrayList.of(seed);
      for (int i = 0; i < part.size(); i++) {
        int node = part.getInt(i);
        for (int e = rows.start(node); e < rows.end(node) && part.size() < cap; e++) {
          int other = Graph.neighbour(rows.keys(node)[e]);
          if (!taken[other]) part.add(other);
          taken[other] = true;
        }
      }
      parts.add(part.intStream().map(i -> nodes[i]).toArray());
    }
    return parts;
  }
}

package org.labelrank.levels;

import static java.util.Objects.requireNonNull;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Graph;
import org.labelrank.graph.GraphBuilder;
import org.labelrank.graph.NodeIndex;
import org.labelrank.graph.Rows;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Pass;
import org.labelrank.partition.Reconnect;
import org.labelrank.repair.DeferredQueue;
import org.labelrank.repair.PlannedMoves;
import org.labelrank.repair.Region;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * Works over a large group, or the middle communities of a large parent, on a copy. Updates go on
 * meanwhile, and must be {@link #outdate told} to it.
 */
final class LevelRepair implements DeferredQueue.Piece {
  /** What would be done at once to a small one. In the copies, the members are community 0. */
  interface Method {
    void run(LevelPartitions copy, Control control);
  }

  /** The number of the group or the parent. */
  final int community;

  /** The weight of the members' links to each other community of the level. */
  final Int2DoubleMap around = new Int2DoubleLinkedOpenHashMap();

  private final LevelPartitions partitions;
  private final Method method;
  private final long work;
  private final IntSet outdated = new IntOpenHashSet();
  private IntList nodes = IntList.of();
  private final IntList before = new IntArrayList();
  private final IntList groupsBefore = new IntArrayList();
  private @Nullable GraphBuilder links;
  private volatile @Nullable PlannedMoves plan;

  LevelRepair(LevelPartitions partitions, int community, Method method) {
    this.partitions = partitions;
    this.community = community;
    this.method = method;
    work = DeferredQueue.work(partitions.whole(), IntList.of(community));
  }

  @Override
  public long work() {
    return work;
  }

  /** One more node of the copy stands for the rest of the graph. */
  @Override
  public void read(Control control, Runnable pause) {
    Graph graph = partitions.level().graph();
    Rows rows = graph.rows();
    Pass pass = new Pass(pause);
    Region members =
        new Region(
            partitions.whole(),
            IntList.of(community),
            2,
            pass,
            control,
            node -> {
              before.add(partitions.level().of(node));
              groupsBefore.add(partitions.groups().of(node));
            });
    nodes = IntArrayList.wrap(members.nodes());
    links =
        new GraphBuilder(
            new NodeIndex(LongStream.rangeClosed(0, nodes.size()).toArray()), graph.directed());
    GraphBuilder.Feed feed = links.feed();
    for (int i = 0; i < nodes.size(); i++) {
      int node = nodes.getInt(i);
      pass.did(1 + rows.size(node));
      if (graph.weight(node, node) > 0) feed.add(i, i, graph.weight(node, node));
      for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
        int key = rows.keys(node)[e];
        double weight = rows.values(node)[e];
        int other = members.placeOf(Graph.neighbour(key));
        if (other == NONE) {
          other = nodes.size();
          around.mergeDouble(partitions.level().of(Graph.neighbour(key)), weight, Double::sum);
        }
        if (other <= i) continue;
        if (Graph.incoming(key)) feed.add(other, i, weight);
        else feed.add(i, other, weight);
      }
    }
  }

  @Override
  public void compute(Workers workers) {
    Graph graph = requireNonNull(links).build(workers);
    links = null;
    Partition level = copy(graph, before);
    int[] numbers = level.communities().clone();
    if (!nodes.isEmpty())
      method.run(
          new LevelPartitions(
              copy(graph, IntArrayList.wrap(new int[nodes.size()])),
              level,
              partitions.isGroups() ? level : copy(graph, groupsBefore)),
          workers.control());
    int[] target = new int[level.bound()];
    Arrays.fill(target, NONE);
    for (int i = 0; i < nodes.size(); i++) target[numbers[i]] = before.getInt(i);
    plan = new PlannedMoves(nodes.toIntArray(), before.toIntArray(), level.communities(), target);
  }

  private static Partition copy(Graph graph, IntList communities) {
    Int2IntOpenHashMap numbers = new Int2IntOpenHashMap();
    int[] copied =
        IntStream.concat(communities.intStream(), IntStream.of(NONE))
            .map(c -> numbers.computeIfAbsent(c, any -> numbers.size()))
            .toArray();
    return new Partition(graph, copied, numbers.size());
  }

  @Override
  public boolean isComputed() {
    return plan != null;
  }

  @Override
  public void outdate(int node) {
    outdated.add(node);
  }

  /** Leaves the level nested and connected, and returns whether it had found anything to move. */
  boolean apply(Control control) {
    Partition level = partitions.level();
    IntSet cutEnds = new IntOpenHashSet();
    IntSet movedGroups = new IntOpenHashSet();
    PlannedMoves made = requireNonNull(plan);
    made.apply(
        level,
        c -> partitions.whole().of(level.anyMember(c)) == community,
        i -> moving(nodes.getInt(i), movedGroups),
        IntArrayList.toList(outdated.intStream().filter(node -> level.of(node) != NONE)),
        cutEnds);
    Reconnect.around(level, cutEnds, control);
    return !made.isEmpty();
  }

  /** At a middle level a group moves whole, as it is now, led by a member that has not changed. */
  private int[] moving(int node, IntSet movedGroups) {
    int g = partitions.groups().of(node);
    if (partitions.isGroups()) return g == community ? new int[] {node} : IntArrays.EMPTY_ARRAY;
    return !outdated.contains(node) && movedGroups.add(g)
        ? partitions.groups().members(g)
        : IntArrays.EMPTY_ARRAY;
  }
}

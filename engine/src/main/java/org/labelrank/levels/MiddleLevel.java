package org.labelrank.levels;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.labelrank.cycle.Cycle;
import org.labelrank.cycle.Network;
import org.labelrank.cycle.Parts;
import org.labelrank.cycle.Ranking;
import org.labelrank.cycle.Search;
import org.labelrank.cycle.Settle;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Reconnect;
import org.labelrank.partition.SharedMembers;
import org.labelrank.repair.DeferredQueue;
import org.labelrank.repair.Subnetwork;
import org.labelrank.repair.Wear;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * Joins the groups of each parent by modularity, counting only the links inside that parent. In an
 * update, nodes go where their group is, and a parent is worked over once enough has changed in it.
 */
final class MiddleLevel {
  private static final double DUE_SHARE = 0.1;
  private static final double STICKINESS = 0.01;

  private final Partition parents;
  private final Partition middle;
  private final Partition groups;
  private final Ranking parameters;
  private final Wear wear;
  final DeferredQueue<LevelRepair> repairs;

  MiddleLevel(Partition parents, Partition middle, Partition groups, Ranking parameters) {
    this.parents = parents;
    this.middle = middle;
    this.groups = groups;
    this.parameters = parameters;
    wear = new Wear(parents);
    repairs =
        new LevelPartitions(parents, middle, groups)
            .queue(
                any ->
                    (copy, control) ->
                        new MiddleLevel(copy.parents(), copy.level(), copy.groups(), parameters)
                            .repair(0, control));
  }

  /** One parent, with its groups as the nodes of a network. {@code unit} is by place in nodes. */
  private record Folded(int[] nodes, int[] unit, Network network) {}

  void detect(Workers workers) {
    int[] labels = new int[middle.graph().nodes().bound()];
    Arrays.setAll(
        labels, node -> parents.of(node) == NONE ? 0 : parents.anyMember(parents.of(node)));
    int[] tasks =
        Arrays.stream(Levels.largestFirst(parents, 1)).filter(this::hasSeveralGroups).toArray();
    int[] unitOfGroup = new int[groups.bound()];
    Arrays.fill(unitOfGroup, NONE);
    workers.forEach(
        tasks.length,
        (worker, t) -> {
          Folded folded = fold(tasks[t], g -> unitOfGroup[g], (g, unit) -> unitOfGroup[g] = unit);
          int[] part = Search.briefly(folded.network, parameters, workers.control()).of();
          for (int i = 0; i < folded.nodes.length; i++)
            labels[folded.nodes[i]] = folded.nodes[part[folded.unit[i]]];
        });
    middle.replace(labels, labels.length);
  }

  void update(Changes changes, int level, Control control) {
    IntSet cutEnds = changes.cutEnds(level);
    Borders.cut(middle, parents, cutEnds);
    Int2IntOpenHashMap homes = new Int2IntOpenHashMap();
    for (int node : groups.moved().toIntArray()) {
      if (groups.of(node) != NONE)
        Borders.move(middle, node, homes.computeIfAbsent(groups.of(node), this::home), cutEnds);
    }
    Reconnect.around(middle, cutEnds, control);
    wear.add(changes);
    parents
        .moved()
        .forEach(
            node -> {
              if (parents.of(node) != NONE && parents.of(node) != parents.origin(node))
                wear.add(parents.of(node), middle.graph().degrees().total(node));
            });
    for (int parent : parents.touched().toIntArray()) {
      if (wear.takeIfDue(parent, DUE_SHARE)
          && hasSeveralGroups(parent)
          && !repairs.defer(IntList.of(parent))) repair(parent, control);
    }
    LevelRepair computed = repairs.takeComputed(changes);
    if (computed != null) computed.apply(control);
    wear.clearEmptied();
  }

  /** Where a group's lasting members are or, for a new group, where most of its links go. */
  private int home(int g) {
    int stayer = groups.anyStayer(g);
    if (stayer != NONE) return middle.of(stayer);
    Rows rows = middle.graph().rows();
    Int2DoubleLinkedOpenHashMap pull = new Int2DoubleLinkedOpenHashMap();
    groups.forMembers(
        g,
        node -> {
          for (int e = rows.start(node); e < rows.end(node); e++) {
            int other = Graph.neighbour(rows.keys(node)[e]);
            if (parents.of(other) == parents.of(node))
              pull.addTo(middle.of(other), rows.values(node)[e]);
          }
        });
    return pull.keySet()
        .intStream()
        .reduce((a, b) -> pull.get(b) > pull.get(a) ? b : a)
        .orElse(middle.of(groups.anyMember(g)));
  }

  private void repair(int parent, Control control) {
    Int2IntOpenHashMap units = new Int2IntOpenHashMap();
    units.defaultReturnValue(NONE);
    Folded folded = fold(parent, units::get, units::put);
    int[] community = new int[folded.network.size()];
    Int2IntOpenHashMap numbers = new Int2IntOpenHashMap();
    for (int i = 0; i < folded.nodes.length; i++)
      community[folded.unit[i]] =
          numbers.computeIfAbsent(middle.of(folded.nodes[i]), c -> numbers.size());
    Workers alone = new Workers(1, control);
    Settle.all(folded.network, community, STICKINESS, alone);
    new Cycle(STICKINESS, alone).improve(folded.network, community);
    Parts parts = Parts.connectedParts(folded.network, community, alone);
    SharedMembers.move(
        middle,
        folded.nodes,
        Arrays.stream(folded.unit).map(unit -> parts.of()[unit]).toArray(),
        parts.count());
  }

  private interface UnitSetter {
    void set(int group, int unit);
  }

  private Folded fold(int parent, IntUnaryOperator unitOfGroup, UnitSetter setUnit) {
    IntArrayList nodes = new IntArrayList(parents.size(parent));
    IntArrayList unit = new IntArrayList(parents.size(parent));
    int count = 0;
    for (int member : parents.members(parent)) {
      if (unitOfGroup.applyAsInt(groups.of(member)) != NONE) continue;
      setUnit.set(groups.of(member), count);
      groups.forMembers(groups.of(member), nodes::add);
      while (unit.size() < nodes.size()) unit.add(count);
      count++;
    }
    return new Folded(
        nodes.elements(),
        unit.elements(),
        Subnetwork.of(
            middle.graph(),
            nodes.elements(),
            node -> parents.of(node) == parent ? unitOfGroup.applyAsInt(groups.of(node)) : NONE));
  }

  private boolean hasSeveralGroups(int parent) {
    return groups.size(groups.of(parents.anyMember(parent))) < parents.size(parent);
  }

  long bytes() {
    return wear.bytes();
  }
}

package org.labelrank.levels;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2DoubleLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import org.labelrank.cycle.Network;
import org.labelrank.cycle.Parts;
import org.labelrank.cycle.Ranking;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Volumes;
import org.labelrank.partition.Changes;
import org.labelrank.partition.HeapSizes;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Reconnect;
import org.labelrank.partition.SharedMembers;
import org.labelrank.repair.DeferredQueue;
import org.labelrank.repair.Subnetwork;
import org.labelrank.repair.Wear;
import org.labelrank.work.Control;

/**
 * Has the groups follow an update of the communities:
 *
 * <ol>
 *   <li>cuts them along the communities' borders;
 *   <li>settles the changed nodes, and splits groups that fell apart;
 *   <li>searches again inside each group in which enough change has added up, and lets what results
 *       join a neighbour.
 * </ol>
 */
final class GroupUpdate implements Flows {
  /** A node leaves its group only for a gain above this share of its degree. */
  private static final double STICKINESS = 0.05;

  /** A group is due once this share of its volume has changed. */
  private static final double DUE_SHARE = 0.2;

  /** A group divides or joins only for a gain above this share of its volume. */
  private static final double MARGIN = 0.04;

  private final Partition communities;
  private final Partition groups;
  private final Ranking parameters;
  private final int cap;
  private final Wear wear;
  final DeferredQueue<LevelRepair> repairs;

  /** The groups that the latest update has searched again, and their parts. */
  final IntSet repaired = new IntLinkedOpenHashSet();

  /** In a copy: the cuts of the groups that it leaves out. */
  private double unseenCut;

  private boolean[] marks = new boolean[0];

  GroupUpdate(Partition communities, Partition groups, Ranking parameters, int cap) {
    this.parameters = parameters;
    this.communities = communities;
    this.groups = groups;
    this.cap = cap;
    wear = new Wear(groups);
    repairs = new LevelPartitions(communities, groups, groups).queue(this::divideCopy);
  }

  /** Returns how many nodes it visited. */
  int run(Changes changes, int level, Control control) {
    IntSet cutEnds = changes.cutEnds(level);
    repaired.clear();
    Borders.cut(groups, communities, cutEnds);
    Network network = Network.of(groups, 0, 1);
    if (marks.length < network.size()) marks = new boolean[Capacity.above(network.size())];
    MapSettle settle = new MapSettle(network, this, STICKINESS, marks);
    for (int[] nodes :
        List.of(
            Arrays.stream(changes.nodes()).filter(changes::mayMove).toArray(),
            communities.moved().toIntArray())) {
      Arrays.stream(nodes).filter(node -> groups.of(node) != NONE).forEach(settle::wake);
    }
    int visited = settle.run(control, leaver -> Reconnect.noteLeaver(groups, leaver, cutEnds));
    visited += Reconnect.around(groups, cutEnds, control);

    wear.add(changes);
    changes.doubted(level).forEach(g -> wear.add(g, Double.POSITIVE_INFINITY));
    // Parts of one group may meet again in another community.
    communities
        .moved()
        .forEach(
            node -> {
              if (groups.of(node) != NONE && communities.origin(node) != communities.of(node)) {
                groups.touch(groups.of(node));
                wear.add(groups.of(node), network.degrees().total(node));
              }
            });
    for (int g : groups.touched().toIntArray()) {
      if (wear.takeIfDue(g, DUE_SHARE) && !repairs.defer(IntList.of(g)))
        visited += repair(g, control);
    }
    LevelRepair computed = repairs.takeComputed(changes);
    if (computed != null) takeOver(computed, control);
    for (int tenant : changes.byTenant().keySet()) {
      if (changes.turnsOver(tenant))
        Arrays.stream(groups.graph().tenants().members(tenant))
            .map(communities::of)
            .distinct()
            .forEach(c -> regroup(communities.members(c), control));
    }
    wear.clearEmptied();
    return visited;
  }

  private int repair(int g, Control control) {
    int[] members = groups.members(g);
    if (members.length > 3) divide(g, members, control);
    for (int part : Arrays.stream(members).map(groups::of).distinct().toArray()) {
      // Neighbours may have joined it meanwhile, or it them.
      if (groups.size(part) > 0) join(part);
      repaired.add(part);
    }
    return members.length;
  }

  private LevelRepair.Method divideCopy(int g) {
    double unseen = Math.max(0, totalCut(groups.anyMember(g)) - 2 * cut(g));
    return (copy, control) -> {
      GroupUpdate update = new GroupUpdate(copy.parents(), copy.groups(), parameters, cap);
      update.unseenCut = unseen;
      update.divide(0, copy.groups().members(0), control);
    };
  }

  // The links that the repair read spare a pass over a group that would join no other.
  private void takeOver(LevelRepair computed, Control control) {
    int g = computed.community;
    if (!computed.apply(control) && size(g) > 0 && partner(g, computed.around) != g) join(g);
  }

  private void divide(int g, int[] members, Control control) {
    GroupSearch search = search(members, cut(g), control);
    double change =
        search.terms()
            - term(g)
            + MapEquation.totalChange(totalCut(members[0]), search.ownCut() - cut(g));
    if (change < -MARGIN * volumes().total(g)) adopt(members, search, control);
  }

  /** Finds the groups of a whole community afresh. */
  private void regroup(int[] members, Control control) {
    adopt(
        members,
        search(
            members,
            Arrays.stream(members).map(groups::of).distinct().mapToDouble(this::cut).sum(),
            control),
        control);
  }

  private GroupSearch search(int[] members, double theirCut, Control control) {
    Graph graph = groups.graph();
    control.need(
        HeapSizes.repair(
            members.length, Arrays.stream(members).mapToLong(graph.rows()::size).sum()));
    GroupSearch search = GroupSearch.of(graph, members, Subnetwork.of(graph, members));
    search.setOtherCut(totalCut(members[0]) - theirCut);
    search.settle(control);
    search.improve(control);
    return search.orFromItsParts(parameters, control);
  }

  private void adopt(int[] members, GroupSearch search, Control control) {
    Parts parts = search.connectedGroups(control);
    SharedMembers.move(groups, members, parts.of(), parts.count());
    for (int node : members) repaired.add(groups.of(node));
  }

  private void join(int g) {
    Rows rows = groups.graph().rows();
    int[] members = groups.members(g);
    Int2DoubleLinkedOpenHashMap links = new Int2DoubleLinkedOpenHashMap();
    for (int node : members) {
      for (int e = rows.start(node); e < rows.end(node); e++) {
        int other = Graph.neighbour(rows.keys(node)[e]);
        links.addTo(groups.of(other), rows.values(node)[e]);
      }
    }
    int best = partner(g, links);
    for (int node : members) groups.move(node, best);
  }

  /** The group that this one should join, or itself. {@code links} are its weights to others. */
  private int partner(int g, Int2DoubleMap links) {
    int member = groups.anyMember(g);
    int best = g;
    double shortest = 0;
    for (int other : links.keySet().toIntArray()) {
      if (other == g
          || size(other) == 0
          || size(g) > cap - size(other)
          || communities.of(groups.anyMember(other)) != communities.of(member)) continue;
      double change =
          MapEquation.term(
                  cut(g) + cut(other) - 2 * links.get(other),
                  volumes().total(g) + volumes().total(other))
              - term(g)
              - term(other)
              + MapEquation.totalChange(totalCut(member), -2 * links.get(other))
              + MARGIN * Math.min(volumes().total(g), volumes().total(other));
      if (change < shortest) {
        best = other;
        shortest = change;
      }
    }
    return best;
  }

  long bytes() {
    return wear.bytes() + marks.length;
  }

  @Override
  public boolean mayJoin(int node, int neighbour) {
    return communities.of(node) == communities.of(neighbour) && size(groups.of(neighbour)) < cap;
  }

  @Override
  public double cut(int g) {
    return groups.sums().cut(g);
  }

  @Override
  public double totalCut(int node) {
    return unseenCut + groups.sums().totalCut(groups.graph().tenants().of(node));
  }

  @Override
  public double exit(int node, double inRow) {
    return inRow;
  }

  @Override
  public int[] communities() {
    return groups.communities();
  }

  @Override
  public Volumes volumes() {
    return groups.volumes();
  }

  @Override
  public int size(int g) {
    return groups.size(g);
  }

  @Override
  public int open() {
    return groups.open();
  }

  @Override
  public void move(int node, int g) {
    groups.move(node, g);
  }
}

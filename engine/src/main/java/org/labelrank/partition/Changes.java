package org.labelrank.partition;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Decisions;
import org.labelrank.graph.Editor;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;

/**
 * Applies one update's edits to the graph and to the partition of each level, and remembers what
 * they touched.
 */
public final class Changes implements Editor {
  /** Past this share of the weight changed at once, the old communities mislead. */
  private static final double TURNOVER_SHARE = 0.5;

  private static final int HUB_DEGREE = 2000;

  private final List<Partition> levels;
  private final Graph graph;

  /** By changed node: how much the weights of its links changed. */
  private final Int2DoubleOpenHashMap weightAt = new Int2DoubleOpenHashMap();

  private final IntArrayList flagged = new IntArrayList();
  private final IntArrayList added = new IntArrayList();
  private final IntList rekeyed = new IntArrayList();
  private final IntList tied = new IntArrayList();
  private final IntSet redecided = new IntLinkedOpenHashSet();
  private final IntArrayList bridges = new IntArrayList();
  private final IntArrayList unchecked = new IntArrayList();
  private final IntOpenHashSet receivers = new IntOpenHashSet();
  private final List<IntSet> cutEnds = new ArrayList<>();
  private final List<IntList> doubted = new ArrayList<>();

  /** By tenant: the changed weight, each link once. */
  private final Int2DoubleOpenHashMap weight = new Int2DoubleOpenHashMap();

  public Changes(List<Partition> levels) {
    this.levels = levels;
    graph = levels.get(0).graph();
    for (int level = 0; level < levels.size(); level++) {
      cutEnds.add(new IntOpenHashSet());
      doubted.add(new IntArrayList());
    }
  }

  @Override
  public int addNode(long id, @Nullable Object tenant) {
    int node = graph.addNode(id, tenant);
    for (Partition partition : levels) partition.admit(node);
    added.add(node);
    flag(node, 0, true);
    return node;
  }

  @Override
  public void removeNode(int node) {
    Rows rows = graph.rows();
    while (rows.size(node) > 0) {
      int key = rows.keys(node)[rows.end(node) - 1];
      if (Graph.incoming(key)) setWeight(Graph.neighbour(key), node, 0);
      else setWeight(node, Graph.neighbour(key), 0);
      setDigest(node, Graph.neighbour(key), 0);
    }
    for (int other : graph.decisions().others(node, ~0)) setDecision(node, other, 0);
    setWeight(node, node, 0);
    setDigest(node, node, 0);
    flag(node, 0, false);
    refreshDegree(node);
    for (Partition partition : levels) partition.move(node, NONE);
    graph.removeNode(node);
  }

  @Override
  public void setWeight(int from, int to, double after) {
    double before = graph.weight(from, to);
    // Parallel relationships summed in another order are no change.
    if (Math.abs(after - before) <= 1e-13 * before) return;
    graph.setWeight(from, to, after);
    if (before == 0
        && (levels.get(0).of(from) != levels.get(0).of(to) || levels.get(0).of(to) == NONE)) {
      bridges.add(from);
      bridges.add(to);
    }
    for (int level = 0; level < levels.size(); level++) {
      Partition partition = levels.get(level);
      partition.tell(sums -> sums.linkChanged(from, to, before, after));
      if (partition.of(from) != partition.of(to)) continue;
      partition.stir(partition.of(from));
      if (after == 0) {
        cutEnds(level).add(from);
        cutEnds(level).add(to);
      }
    }
    double change = Math.abs(after - before);
    weight.addTo(graph.tenants().of(from), change);
    flag(from, change, from != to && !graph.directed());
    flag(to, change, from != to);
  }

  @Override
  public int[] neighbours(int node) {
    return graph.neighbours(node);
  }

  @Override
  public int degree(int node) {
    return graph.rows().size(node);
  }

  @Override
  public void setTraits(int node, boolean counted, int maxDegree) {
    if (graph.isCounted(node) == counted) return;
    revalue(node, () -> recountNode(node, () -> graph.setCounted(node, counted)));
    for (Partition partition : levels) partition.stir(partition.of(node));
  }

  @Override
  public void setValues(int node, List<@Nullable Object> values) {
    List<@Nullable Object> before = graph.values().of(node);
    if (before.equals(values)) return;
    List<@Nullable Object> compared = before.subList(graph.values().tallied(), before.size());
    if (before.size() != values.size()
        || !compared.equals(values.subList(graph.values().tallied(), values.size())))
      redecide(node, compared.stream().anyMatch(Objects::nonNull));
    revalue(node, () -> graph.values().set(node, values, 0));
  }

  @Override
  public void setDecision(int a, int b, int decision) {
    int before = graph.decisions().of(a, b);
    if (a == b || before == decision) return;
    graph.decisions().set(a, b, decision);
    if ((decision & ~before & Decisions.TOGETHER) != 0) tied.addAll(IntList.of(a, b));
    redecide(a, (before & ~decision) != 0);
    redecide(b, (before & ~decision) != 0);
  }

  /**
   * Has the rules about identity checked at the node. If one was {@code lifted}, its finest
   * community is searched again.
   */
  public void redecide(int node, boolean lifted) {
    redecided.add(node);
    touch(node);
    int finest = levels.size() - 1;
    if (lifted && levels.get(finest).of(node) != NONE)
      doubted(finest).add(levels.get(finest).of(node));
  }

  /** The nodes whose decisions, or whose values under a rule about identity, have changed. */
  public IntSet redecided() {
    return redecided;
  }

  private void revalue(int node, Runnable change) {
    for (Partition partition : levels) partition.tell(sums -> sums.countValues(node, -1));
    change.run();
    for (Partition partition : levels) {
      partition.tell(sums -> sums.countValues(node, 1));
      partition.touch(partition.of(node));
    }
  }

  @Override
  public void setDigest(int node, int digest) {
    if (graph.digests().of(node) == digest) return;
    recountNode(node, () -> graph.digests().set(node, digest));
    for (Partition partition : levels) partition.stir(partition.of(node));
  }

  @Override
  public void setDigest(int a, int b, int digest) {
    if (graph.digests().of(a, b) == digest) return;
    countLinks(a, b, -1);
    graph.digests().set(a, b, digest);
    countLinks(a, b, 1);
    stir(a, b);
  }

  /** Sets the node's key, as in {@link Identities#set}. */
  public void setKey(int node, long key) {
    countAllLinks(node, -1);
    recountNode(node, () -> graph.identities().set(node, key));
    countAllLinks(node, 1);
    if (levels.get(0).of(node) != NONE) rekeyed.add(node);
    touch(node);
  }

  /** Gives these nodes other node ids. That is no change, but their communities' rows name one. */
  public void renumber(int[] nodes, long[] ids) {
    graph.renumber(nodes, ids);
    for (int node : nodes) touch(node);
  }

  private void touch(int node) {
    for (Partition partition : levels) partition.touch(partition.of(node));
  }

  private void countAllLinks(int node, int sign) {
    countLinks(node, node, sign);
    if (degree(node) == 0) return;
    for (int other : neighbours(node)) countLinks(node, other, sign);
  }

  /** Takes the links between two nodes out of the sums, or puts them back. */
  private void countLinks(int a, int b, int sign) {
    countLink(a, b, sign);
    if (graph.directed() && a != b) countLink(b, a, sign);
  }

  private void countLink(int from, int to, int sign) {
    double weight = graph.weight(from, to);
    for (Partition partition : levels)
      partition.tell(
          sums -> sums.linkChanged(from, to, sign < 0 ? weight : 0, sign < 0 ? 0 : weight));
  }

  /** A relationship between these nodes has changed, even if their link has not. */
  public void stir(int a, int b) {
    if (graph.weight(a, b) + graph.weight(b, a) == 0) return;
    for (Partition partition : levels) {
      if (partition.of(a) == partition.of(b)) partition.stir(partition.of(a));
    }
  }

  /** Flags a node that is in the graph but has no community yet. */
  public void arrived(int node) {
    unchecked.add(node);
    flag(node, graph.degrees().total(node), true);
    weight.addTo(graph.tenants().of(node), graph.degrees().total(node) / 2);
  }

  /** Flags all members of a community that changed in some unknown way. */
  public void doubt(int level, int community) {
    doubted(level).add(community);
    levels.get(level).touch(community);
    levels.get(level).forMembers(community, node -> flag(node, 0, true));
    levels.get(level).forMembers(community, unchecked::add);
  }

  /** Has the community's connectivity checked in full. */
  public void doubtConnectivity(int level, int community) {
    levels.get(level).forMembers(community, cutEnds(level)::add);
  }

  /** Counts this share of an undivided graph's weight as changed, at unknown places. */
  public void doubtShare(double share) {
    if (!graph.tenants().divided()) weight.addTo(0, share * levels.get(0).sums().weight(0));
  }

  /** Ends the edits: sums are brought up to date, and each new node gets a community of its own. */
  public void finish() {
    IntSet tenants = IntOpenHashSet.toSet(flagged.intStream().map(graph.tenants()::of));
    for (int node : nodes()) {
      if (graph.nodes().exists(node)) refreshDegree(node);
    }
    for (Partition partition : levels) {
      for (int tenant : tenants) partition.sums().recountIfDrifted(tenant, partition.communities());
      for (int node : nodes()) {
        if (graph.nodes().exists(node) && partition.of(node) == NONE)
          partition.move(node, partition.open());
      }
    }
  }

  private void refreshDegree(int node) {
    recountNode(node, () -> graph.refreshDegree(node));
  }

  private void recountNode(int node, Runnable change) {
    for (Partition partition : levels) partition.tell(sums -> sums.countNode(node, -1));
    change.run();
    for (Partition partition : levels) partition.tell(sums -> sums.countNode(node, 1));
  }

  /** The changed nodes, removed ones too, in order of arrival. */
  public int[] nodes() {
    return flagged.toIntArray();
  }

  public int count() {
    return weightAt.size();
  }

  /**
   * False for a hub whose change is too slight to move it. A look at it would cost all its links.
   */
  public boolean mayMove(int node) {
    double change = weightAt(node);
    return graph.rows().size(node) < HUB_DEGREE
        || change == 0
        || change >= 0.01 * graph.degrees().total(node);
  }

  /** How much of the tenant's weight changed. */
  public double weight(int tenant) {
    return weight.get(tenant);
  }

  public double weightAt(int node) {
    return weightAt.get(node);
  }

  /** Whether so much changed that the tenant's communities should be found afresh. */
  public boolean turnsOver(int tenant) {
    return weight.get(tenant) > TURNOVER_SHARE * levels.get(0).sums().weight(tenant);
  }

  /** Whether that holds for a graph that is not divided. */
  public boolean turnsOver() {
    return !graph.tenants().divided() && turnsOver(0);
  }

  /** The changed nodes by tenant. */
  public Int2ObjectMap<IntList> byTenant() {
    return graph.tenants().split(flagged.intStream());
  }

  /**
   * The ends, two by two, of new links that may join two communities of level 0. Some may be gone
   * again.
   */
  public IntList bridges() {
    return bridges;
  }

  /** The nodes whose links have changed in some unknown way. */
  public IntList unchecked() {
    return unchecked;
  }

  /** The ends, two by two, of the new decisions to keep nodes together. */
  public IntList tied() {
    return tied;
  }

  /** The nodes that have got another key, or none. */
  public IntList rekeyed() {
    return rekeyed;
  }

  /** Nodes that the graph gained. */
  public IntList added() {
    return added;
  }

  /** Whether the node is changed in the paper's sense: it is new, or what it receives differs. */
  public boolean receivesDifferently(int node) {
    return receivers.contains(node);
  }

  /** The ends of links that were removed within a community. */
  public IntSet cutEnds(int level) {
    return cutEnds.get(level);
  }

  public IntList doubted(int level) {
    return doubted.get(level);
  }

  private void flag(int node, double change, boolean receives) {
    weightAt.addTo(node, change);
    if (weightAt.size() > flagged.size()) flagged.add(node);
    touch(node);
    if (receives) receivers.add(node);
  }
}

package org.labelrank.levels;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.labelrank.cycle.Clustering;
import org.labelrank.cycle.Fold;
import org.labelrank.cycle.Network;
import org.labelrank.cycle.Parts;
import org.labelrank.cycle.Ranking;
import org.labelrank.cycle.Search;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Volumes;
import org.labelrank.repair.Subnetwork;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * Finds groups among some nodes while the rest of the graph stands still. It starts from single
 * nodes. Linear in their links for each step, and deterministic.
 */
final class GroupSearch implements Flows {
  private static final int LEAST_TO_SPLIT = 12;

  private final Network network;
  private final double[] exits;
  private final int[] group;
  private final Clustering clustering;
  private final double[] cuts;
  private final double[] terms;
  private double ownCut;
  private double otherCut;

  /** {@code inside} holds the links among the nodes. */
  static GroupSearch of(Graph graph, int[] nodes, Network inside) {
    Volumes degrees = new Volumes(nodes.length, false);
    double[] exits = new double[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      double degree = graph.degrees().total(nodes[i]);
      degrees.set(i, degree / 2, degree / 2);
      exits[i] = Math.max(0, degree - 2 * graph.weight(nodes[i], nodes[i]));
    }
    return new GroupSearch(
        new Network(inside.rows(), degrees, nodes.length, nodes.length, 1, 1), exits);
  }

  private GroupSearch(Network network, double[] exits) {
    this.network = network;
    this.exits = exits;
    group = network.singletons();
    clustering = new Clustering(network, group);
    cuts = exits.clone();
    terms = new double[group.length];
    Arrays.setAll(terms, Flows.super::term);
    for (double cut : cuts) ownCut += cut;
  }

  /** The sum of these groups' cuts. */
  double ownCut() {
    return ownCut;
  }

  /** Sets the sum of the cuts of all other groups. */
  void setOtherCut(double cut) {
    otherCut = Math.max(0, cut);
  }

  /** The sum of these groups' terms. */
  double terms() {
    double sum = 0;
    for (int g = 0; g < terms.length; g++) sum += size(g) > 0 ? terms[g] : 0;
    return sum;
  }

  void settle(Control control) {
    MapSettle settle = new MapSettle(network, this, 0, new boolean[group.length]);
    for (int node = 0; node < group.length; node++) settle.wake(node);
    settle.run(control, node -> {});
  }

  /** Moves whole groups as units until none moves, and settles the nodes again. */
  void improve(Control control) {
    if (join(control)) settle(control);
  }

  private boolean join(Control control) {
    Parts parts = Parts.renumber(group, group.length);
    if (parts.count() == 1) return false;
    int[] numbers = new int[parts.count()];
    for (int node = 0; node < group.length; node++) numbers[parts.of()[node]] = group[node];
    GroupSearch units =
        new GroupSearch(
            Fold.fold(network, parts, new Workers(1, control)),
            Arrays.stream(numbers).mapToDouble(g -> cuts[g]).toArray());
    units.otherCut = otherCut;
    units.settle(control);
    if (Parts.renumber(units.group, parts.count()).count() == parts.count()) return false;
    units.join(control);
    for (int node = 0; node < group.length; node++) {
      int to = numbers[units.group[parts.of()[node]]];
      if (to != group[node]) clustering.move(node, to);
    }
    for (int unit = 0; unit < numbers.length; unit++) {
      cuts[numbers[unit]] = units.size(unit) > 0 ? units.cuts[unit] : 0;
      terms[numbers[unit]] = units.size(unit) > 0 ? units.terms[unit] : 0;
    }
    ownCut = units.ownCut;
    return true;
  }

  /**
   * Merging overshoots, and no move splits a group again. So this starts once more from the parts
   * that modularity finds within each group, and returns whichever result has the shorter code.
   */
  GroupSearch orFromItsParts(Ranking parameters, Control control) {
    GroupSearch again = new GroupSearch(network, exits);
    again.otherCut = otherCut;
    Parts groups = Parts.renumber(group, group.length);
    List<IntList> members =
        Stream.<IntList>generate(IntArrayList::new).limit(groups.count()).toList();
    for (int node = 0; node < group.length; node++) members.get(groups.of()[node]).add(node);
    for (IntList nodes : members) {
      int[] part =
          nodes.size() < LEAST_TO_SPLIT
              ? new int[nodes.size()]
              : Search.briefly(Subnetwork.within(network, nodes.toIntArray()), parameters, control)
                  .of();
      Int2IntOpenHashMap first = new Int2IntOpenHashMap();
      for (int i = 0; i < part.length; i++) {
        if (first.putIfAbsent(part[i], nodes.getInt(i) + 1) != 0)
          again.move(nodes.getInt(i), first.get(part[i]) - 1);
      }
    }
    if (again.ownCut <= ownCut * (1 + 1e-9)) return this;
    again.settle(control);
    again.improve(control);
    return again.terms()
                - terms()
                + MapEquation.totalChange(ownCut + otherCut, again.ownCut - ownCut)
            < 0
        ? again
        : this;
  }

  Parts connectedGroups(Control control) {
    return Parts.connectedParts(network, group, new Workers(1, control));
  }

  @Override
  public void move(int node, int to) {
    int from = group[node];
    Rows rows = network.rows();
    int[] keys = rows.keys(node);
    double[] weights = rows.values(node);
    double left = 0;
    double joined = 0;
    for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
      int g = group[Graph.neighbour(keys[e])];
      left += g == from ? weights[e] : 0;
      joined += g == to ? weights[e] : 0;
    }
    clustering.move(node, to);
    cuts[from] = size(from) == 0 ? 0 : cuts[from] - exits[node] + 2 * left;
    cuts[to] += exits[node] - 2 * joined;
    terms[from] = Flows.super.term(from);
    terms[to] = Flows.super.term(to);
    ownCut += 2 * (left - joined);
  }

  @Override
  public double cut(int g) {
    return cuts[g];
  }

  @Override
  public double term(int g) {
    return terms[g];
  }

  @Override
  public double totalCut(int node) {
    return Math.max(0, ownCut + otherCut);
  }

  @Override
  public double exit(int node, double inRow) {
    return exits[node];
  }

  @Override
  public boolean mayJoin(int node, int neighbour) {
    return true;
  }

  @Override
  public int[] communities() {
    return group;
  }

  @Override
  public Volumes volumes() {
    return clustering.volumes();
  }

  @Override
  public int size(int g) {
    return clustering.size(g);
  }

  @Override
  public int open() {
    return clustering.open();
  }
}

package org.labelrank.decisions;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.labelrank.graph.Decisions;
import org.labelrank.graph.Graph;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;
import org.labelrank.partition.Sums;

/** Tells whether nodes may be in one community, at a cost that does not grow with the community. */
public final class Conflicts implements Sums {
  /** Stands for any value. No real one is negative. */
  private static final double ANY = -1;

  private final Partition partition;
  private final Graph graph;
  final ValueRules rules;

  /** By a hash of community, column and value: how many nodes have it. */
  private final Long2IntOpenHashMap counts = new Long2IntOpenHashMap(0);

  Conflicts(Partition partition, ValueRules rules) {
    this.partition = partition;
    this.rules = rules;
    graph = partition.graph();
    partition.observe(this);
  }

  /** Whether the node would break a rule in this community, or does so if it is there. */
  boolean clashes(int node, int c) {
    Decisions decisions = graph.decisions();
    if (decisions.count(node) > partition.size(c)) {
      if (Arrays.stream(partition.members(c))
          .anyMatch(other -> (decisions.of(node, other) & Decisions.APART) != 0)) return true;
    } else {
      for (int other : decisions.others(node, Decisions.APART)) {
        if (partition.of(other) == c) return true;
      }
    }
    return clashes(column -> graph.values().number(node, column), node, c);
  }

  /**
   * Whether these values of a node would break a rule there. The node may be absent, or have others
   * now.
   */
  public boolean clashes(IntToDoubleFunction values, int node, int c) {
    boolean inside = node >= 0 && partition.of(node) == c;
    for (int column = rules.first(); column < rules.end(); column++) {
      double value = values.applyAsDouble(column);
      if (Double.isNaN(value)) continue;
      double own = inside ? graph.values().number(node, column) : Double.NaN;
      int same = counts.get(key(c, column, value)) - (own == value ? 1 : 0);
      if (rules.mustAgree(column)
          ? same < counts.get(key(c, column, ANY)) - (Double.isNaN(own) ? 0 : 1)
          : same > 0) return true;
    }
    return false;
  }

  /**
   * The first column under which a node of this community would break a rule in the other, or -1.
   */
  public int clashingColumn(int node, int c) {
    return IntStream.range(rules.first(), rules.end())
        .filter(
            only ->
                clashes(
                    column -> column == only ? graph.values().number(node, column) : Double.NaN,
                    node,
                    c))
        .map(column -> column - rules.first())
        .findFirst()
        .orElse(-1);
  }

  /** Whether two communities could join. It costs the smaller. */
  public boolean mayJoin(int a, int b) {
    if (partition.size(a) > partition.size(b)) return mayJoin(b, a);
    return Arrays.stream(partition.members(a)).noneMatch(node -> clashes(node, b));
  }

  @Override
  public void linkChanged(int from, int to, double before, double after) {}

  @Override
  public void countNode(int node, int sign) {}

  @Override
  public void countValues(int node, int sign) {
    count(node, partition.of(node), sign);
  }

  @Override
  public void moved(int node, int from, int to) {
    count(node, from, -1);
    count(node, to, 1);
  }

  @Override
  public void recount() {
    counts.clear();
    for (int node = 0; node < graph.nodes().bound(); node++) countValues(node, 1);
  }

  private void count(int node, int c, int sign) {
    for (int column = rules.first(); column < rules.end() && c != NONE; column++) {
      double value = graph.values().number(node, column);
      if (Double.isNaN(value)) continue;
      add(key(c, column, value), sign);
      if (rules.mustAgree(column)) add(key(c, column, ANY), sign);
    }
  }

  private void add(long key, int sign) {
    if (counts.addTo(key, sign) + sign == 0) counts.remove(key);
  }

  static long key(int c, int column, double value) {
    return HashCommon.murmurHash3(SharedMembers.pair(c, column)) + (long) value;
  }

  long bytes() {
    return 24L * counts.size();
  }
}

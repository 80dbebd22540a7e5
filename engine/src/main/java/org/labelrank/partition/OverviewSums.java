package org.labelrank.partition;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;

/**
 * What a read would need a pass over the largest communities for: the weights between them, and
 * which of their members may have the most weight inside. One pass makes it, and from its first
 * slice on the partition keeps it current.
 */
public final class OverviewSums implements Sums {
  /** How many communities it covers: a few more than an overview shows by default. */
  public static final int COMMUNITIES = 24;

  /** How many candidates a community keeps once it has gathered too many. */
  private static final int KEPT = 16;

  private static final int TOO_MANY = 8 * KEPT;

  /** With so many after an update, a new pass at the next read is cheaper than sorting them out. */
  private static final int WORN = 20_000;

  private final Partition partition;
  private final Rows rows;
  private final int[] covered;

  /** By community: its place among the covered, plus one. */
  private final byte[] places;

  // By pair of places. The count tells no link from the dust of a removed one.
  private final double[] weights = new double[COMMUNITIES * COMMUNITIES];
  private final long[] links = new long[weights.length];

  // By place: every member with more weight inside than the bar is a candidate.
  private final IntSet[] candidates = new IntSet[COMMUNITIES];
  private final double[] bars = new double[COMMUNITIES];

  /** The pass has counted the links whose lower end is below this. */
  private volatile int counted;

  private OverviewSums(Partition partition, int[] covered) {
    this.partition = partition;
    this.covered = covered;
    rows = partition.graph().rows();
    places = new byte[partition.bound()];
    for (int place = 0; place < covered.length; place++)
      places[covered[place]] = (byte) (place + 1);
    Arrays.setAll(candidates, place -> new IntOpenHashSet());
    Arrays.fill(bars, -1);
  }

  /** Replaces the partition's. The model may change during {@code pause}, and only then. */
  public static OverviewSums of(Partition partition, int[] communities, Runnable pause) {
    OverviewSums overview = new OverviewSums(partition, communities);
    partition.keep(overview);
    int[] next = {0};
    Pass pass =
        new Pass(
            () -> {
              overview.counted = next[0];
              pause.run();
            });
    while (next[0] < partition.graph().nodes().bound()) pass.did(overview.visit(next[0]++));
    overview.counted = Integer.MAX_VALUE;
    return overview;
  }

  /** Whether it is complete, and has the community's so many most central members as candidates. */
  public boolean covers(int c, int central) {
    int place = place(c);
    return counted == Integer.MAX_VALUE
        && place != NONE
        && (bars[place] < 0
            || candidates(c)
                    .filter(node -> inside(node, bars[place]) >= bars[place])
                    .limit(central)
                    .count()
                == central);
  }

  /** Of a covered community, ascending. */
  public IntStream candidates(int c) {
    return candidates[place(c)]
        .intStream()
        .filter(node -> partition.of(node) == c && partition.graph().isCounted(node))
        .sorted();
  }

  /** The weight between two covered communities, in both directions. */
  public double weight(int a, int b) {
    int pair = pair(place(a), place(b));
    return links[pair] == 0 ? 0 : weights[pair];
  }

  @Override
  public void linkChanged(int from, int to, double before, double after) {
    if (Math.min(from, to) >= counted) return;
    if (before > 0) count(place(partition.of(from)), place(partition.of(to)), before, -1);
    if (after > 0) count(place(partition.of(from)), place(partition.of(to)), after, 1);
  }

  @Override
  public void countNode(int node, int sign) {
    if (sign > 0) consider(node);
  }

  @Override
  public void moved(int node, int from, int to) {
    if (place(from) == NONE && place(to) == NONE) return;
    consider(node);
    for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
      int other = Graph.neighbour(rows.keys(node)[e]);
      if (partition.of(other) == to) consider(other);
      if (Math.min(node, other) >= counted) continue;
      count(place(from), place(partition.of(other)), rows.values(node)[e], -1);
      count(place(to), place(partition.of(other)), rows.values(node)[e], 1);
    }
  }

  /** The node's weight inside its community may have grown. Its degree must be current. */
  private void consider(int node) {
    int place = place(partition.of(node));
    if (place != NONE
        && partition.graph().isCounted(node)
        && partition.graph().degrees().total(node) > bars[place]) candidates[place].add(node);
  }

  /** Ends an update. False if it is no longer worth keeping. */
  boolean tidy() {
    for (int place = 0; place < covered.length; place++) {
      if (candidates[place].size() > WORN) return false;
      trim(place);
    }
    return true;
  }

  /** Returns the work that it took. */
  private int visit(int node) {
    int[] community = partition.communities();
    int place = place(community[node]);
    if (place == NONE) return 1;
    int[] keys = rows.keys(node);
    double[] values = rows.values(node);
    for (int e = rows.end(node) - 1, start = rows.start(node);
        e >= start && Graph.neighbour(keys[e]) > node;
        e--) count(place, place(community[Graph.neighbour(keys[e])]), values[e], 1);
    if (partition.graph().isCounted(node)
        && partition.graph().degrees().total(node) > bars[place]
        && inside(node, bars[place]) > bars[place]) {
      candidates[place].add(node);
      trim(place);
    }
    return 1 + rows.size(node);
  }

  private void trim(int place) {
    if (candidates[place].size() <= TOO_MANY) return;
    // A hub stays a candidate, since summing its row would hold updates up.
    int[] hubs = candidates(covered[place]).filter(node -> rows.size(node) > Pass.SLICE).toArray();
    int[] nodes =
        candidates(covered[place]).filter(node -> rows.size(node) <= Pass.SLICE).toArray();
    double[] inside =
        Arrays.stream(nodes).mapToDouble(node -> inside(node, Double.POSITIVE_INFINITY)).toArray();
    int[] order = IntStream.range(0, nodes.length).toArray();
    IntArrays.stableSort(order, (a, b) -> Double.compare(inside[b], inside[a]));
    candidates[place] = IntOpenHashSet.toSet(Arrays.stream(order).limit(KEPT).map(i -> nodes[i]));
    candidates[place].addAll(IntList.of(hubs));
    if (nodes.length > KEPT) bars[place] = Math.max(bars[place], inside[order[KEPT]]);
  }

  /** The node's weight inside its community. It stops above {@code enough}, to spare hubs. */
  private double inside(int node, double enough) {
    double sum = 0;
    for (int e = rows.start(node), end = rows.end(node); e < end && sum <= enough; e++) {
      if (partition.of(Graph.neighbour(rows.keys(node)[e])) == partition.of(node))
        sum += rows.values(node)[e];
    }
    return sum;
  }

  private void count(int a, int b, double weight, int sign) {
    if (a == b || a == NONE || b == NONE) return;
    weights[pair(a, b)] += sign * weight;
    links[pair(a, b)] += sign;
  }

  private int place(int c) {
    return c == NONE || c >= places.length ? NONE : places[c] - 1;
  }

  private static int pair(int a, int b) {
    return Math.min(a, b) * COMMUNITIES + Math.max(a, b);
  }
}

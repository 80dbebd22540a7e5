package org.labelrank.partition;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Volumes;

/** The running sums of a partition: volumes, inner weights, fingerprints, and so its modularity. */
public final class CommunitySums {
  private final Graph graph;
  private final Volumes volumes;
  private double[] inside = new double[0];
  private int[] fingerprints = new int[0];

  private double weight;
  private double weightInside;

  /** The sum of vol_out(c) * vol_in(c), in units of {@code unit} squared to stay in range. */
  private double products;

  private double unit = 1;
  private double peak;
  private long steps;

  CommunitySums(Graph graph) {
    this.graph = graph;
    volumes = new Volumes(0, graph.directed());
  }

  public Volumes volumes() {
    return volumes;
  }

  /** The weight m of all links. */
  public double weight() {
    return weight;
  }

  /** Newman's modularity, or Leicht and Newman's if directed, at resolution 1. */
  public double modularity() {
    return weight <= 0 ? 0 : weightInside / weight - products * (unit / weight) * (unit / weight);
  }

  /** The weight of the links with one end in the community. */
  public double cut(int c) {
    return Math.max(0, volumes.total(c) - 2 * inside[c]);
  }

  /** The sum of all communities' cuts. */
  public double totalCut() {
    return Math.max(0, 2 * (weight - weightInside));
  }

  /** The weight that leaves the community, over the smaller of its volume and the rest's. */
  public double conductance(int c) {
    double volume = volumes.total(c);
    double smaller = Math.min(volume, 2 * weight - volume);
    return smaller <= 1e-12 * volume
        ? 0
        : Math.max(0, Math.min(1, (volume - 2 * inside[c]) / smaller));
  }

  /**
   * A hash of the members' degrees and the inner links' weights. It uses no node id, so it holds in
   * a copy of the database. It is stored: changing it makes every model catch up once.
   */
  public int fingerprint(int c) {
    return fingerprints[c];
  }

  void move(int node, int from, int to, int[] community) {
    addMember(node, from, -1);
    addMember(node, to, 1);
    double loop = graph.weight(node, node);
    addInside(from, loop, -1);
    addInside(to, loop, 1);
    Rows rows = graph.rows();
    int[] keys = rows.keys(node);
    double[] weights = rows.values(node);
    for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
      int c = community[Graph.neighbour(keys[e])];
      if (c == from) addInside(from, weights[e], -1);
      else if (c == to) addInside(to, weights[e], 1);
    }
  }

  /** Follows a change to a link within community {@code c}. */
  void reweigh(int c, double before, double after) {
    addInside(c, before, -1);
    addInside(c, after, 1);
  }

  /**
   * Takes a member of {@code c} out of the sums, or puts it back, around a change of its degree.
   */
  void countDegree(int node, int c, int sign) {
    weight += sign * graph.degrees().out(node);
    addMember(node, c, sign);
    peak = Math.max(peak, weight);
  }

  /** Sums everything afresh if rounding errors could have grown to matter. */
  void recountIfDrifted(int[] community) {
    boolean rescaled =
        peak > 1e3 * unit || weight < 1e-3 * peak || (peak > 0 && peak < 1e-3 * unit);
    if (rescaled || steps > 100 * (graph.rows().entries() + graph.nodes().bound()))
      recount(community);
  }

  void recount(int[] community) {
    for (int c = 0; c < inside.length; c++) clear(c);
    int bound = graph.nodes().bound();
    weight = 0;
    for (int node = 0; node < bound; node++) weight += graph.degrees().out(node);
    unit = weight > 0 ? weight : 1;
    peak = weight;
    weightInside = 0;
    products = 0;
    Rows rows = graph.rows();
    for (int node = 0; node < bound; node++) {
      int c = community[node];
      if (c == NONE) continue;
      addMember(node, c, 1);
      addInside(c, graph.weight(node, node), 1);
      int[] keys = rows.keys(node);
      double[] weights = rows.values(node);
      for (int e = rows.start(node), end = rows.end(node);
          e < end && Graph.neighbour(keys[e]) < node;
          e++) {
        if (community[Graph.neighbour(keys[e])] == c) addInside(c, weights[e], 1);
      }
    }
    steps = 0;
  }

  void clear(int c) {
    volumes.set(c, 0, 0);
    inside[c] = 0;
    fingerprints[c] = 0;
  }

  void resize(int capacity) {
    volumes.resize(capacity);
    inside = Arrays.copyOf(inside, capacity);
    fingerprints = Arrays.copyOf(fingerprints, capacity);
  }

  long bytes() {
    return volumes.bytes() + 12L * inside.length;
  }

  private void addMember(int node, int c, int sign) {
    if (c == NONE) return;
    double out = graph.degrees().out(node);
    double in = graph.degrees().in(node);
    products -= product(c);
    volumes.add(c, sign * out, sign * in);
    products += product(c);
    fingerprints[c] += sign * hash(31 * rounded(out) + rounded(in) + 1);
    steps++;
  }

  private void addInside(int c, double linkWeight, int sign) {
    if (c == NONE || linkWeight == 0) return;
    inside[c] += sign * linkWeight;
    weightInside += sign * linkWeight;
    fingerprints[c] += sign * hash(rounded(linkWeight));
  }

  private double product(int c) {
    return (volumes.out(c) / unit) * (volumes.in(c) / unit);
  }

  // To 20 bits, so that the order of a sum does not show.
  private static long rounded(double value) {
    return (Double.doubleToRawLongBits(value) + (1L << 31)) >>> 32;
  }

  private static int hash(long value) {
    return (int) HashCommon.murmurHash3(value);
  }
}

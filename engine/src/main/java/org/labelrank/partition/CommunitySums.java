package org.labelrank.partition;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Volumes;

/** The running sums of a partition: volumes, inner weights, fingerprints, and so its modularity. */
public final class CommunitySums implements Sums {
  private final Partition partition;
  private final Graph graph;
  private final Volumes volumes;
  private double[] inside = new double[0];
  private int[] pairs = new int[0];
  private int[] uncounted = new int[0];
  private int[] fingerprints = new int[0];
  private int[] contents = new int[0];
  private final List<Tenant> tenants = new ArrayList<>();

  /** The sums over one tenant, which has a null model of its own. */
  private static final class Tenant {
    double weight;
    double inside;

    /** The sum of vol_out(c) * vol_in(c), in units of {@code unit} squared to stay in range. */
    double products;

    double unit = 1;
    double peak;
    long linkEnds;
    long steps;
    long size;
  }

  CommunitySums(Partition partition) {
    this.partition = partition;
    graph = partition.graph();
    volumes = new Volumes(0, graph.directed());
  }

  public Volumes volumes() {
    return volumes;
  }

  /** The weight m of all the tenant's links. */
  public double weight(int tenant) {
    return tenant < tenants.size() ? tenants.get(tenant).weight : 0;
  }

  /**
   * Newman's modularity, or Leicht and Newman's if directed, at resolution 1: the tenants' mean by
   * weight.
   */
  public double modularity() {
    double weight = totalWeight();
    double modularity = 0;
    for (Tenant t : tenants) {
      if (t.weight > 0)
        modularity += t.inside / weight - t.products * (t.unit / t.weight) * (t.unit / weight);
    }
    return modularity;
  }

  /** Twice the tenant's links, without those of a node to itself. */
  public long linkEnds(int tenant) {
    return tenant < tenants.size() ? tenants.get(tenant).linkEnds : 0;
  }

  public double totalWeight() {
    double weight = 0;
    for (Tenant tenant : tenants) weight += tenant.weight;
    return weight;
  }

  /** The weight of the links with one end in the community. */
  public double cut(int c) {
    return Math.max(0, volumes.total(c) - 2 * inside[c]);
  }

  /** The weight of the links with both ends in the community. */
  public double inside(int c) {
    return Math.max(0, inside[c]);
  }

  /** How many pairs of its members have a link, in either direction. */
  public int linkedPairs(int c) {
    return pairs[c];
  }

  int uncounted(int c) {
    return uncounted[c];
  }

  private void countPair(int c, int change) {
    if (c != NONE) pairs[c] += change;
  }

  /** A pair with links both ways has two entries in a row, side by side. */
  private int isFirstOfPair(int node, int[] keys, int e) {
    return !volumes.directed()
            || e == graph.rows().start(node)
            || Graph.neighbour(keys[e]) != Graph.neighbour(keys[e - 1])
        ? 1
        : 0;
  }

  /** The sum of the cuts of the tenant's communities. */
  public double totalCut(int tenant) {
    return tenant < tenants.size()
        ? Math.max(0, 2 * (weight(tenant) - tenants.get(tenant).inside))
        : 0;
  }

  /**
   * A hash of the members' degrees and the inner links' weights. It uses no node id, so it holds in
   * a copy of the database. It is stored: changing it makes every model catch up once.
   */
  public int fingerprint(int c) {
    return fingerprints[c];
  }

  /**
   * A hash of which nodes and inner links the community has, and of their digests. It uses their
   * identities, and is stored.
   */
  public int content(int c) {
    return contents[c];
  }

  @Override
  public void moved(int node, int from, int to) {
    int[] community = partition.communities();
    Tenant tenant = tenantOf(node);
    addMember(tenant, node, from, -1);
    addMember(tenant, node, to, 1);
    double loop = graph.weight(node, node);
    addInside(tenant, from, node, node, loop, -1);
    addInside(tenant, to, node, node, loop, 1);
    Rows rows = graph.rows();
    int[] keys = rows.keys(node);
    double[] weights = rows.values(node);
    for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
      int other = Graph.neighbour(keys[e]);
      if (community[other] != from && community[other] != to) continue;
      int sign = community[other] == to ? 1 : -1;
      addInside(tenant, community[other], node, other, weights[e], sign);
      countPair(community[other], sign * isFirstOfPair(node, keys, e));
    }
  }

  @Override
  public void linkChanged(int from, int to, double before, double after) {
    Tenant tenant = tenantOf(from);
    int appeared = (int) (Math.signum(after) - Math.signum(before));
    if (from != to) tenant.linkEnds += 2L * appeared;
    int c = partition.of(from);
    if (c != partition.of(to)) return;
    addInside(tenant, c, from, to, before, -1);
    addInside(tenant, c, from, to, after, 1);
    if (from != to && (!graph.directed() || graph.weight(to, from) == 0)) countPair(c, appeared);
  }

  @Override
  public void countNode(int node, int sign) {
    int c = partition.of(node);
    Tenant tenant = tenantOf(node);
    tenant.weight += sign * graph.degrees().out(node);
    addMember(tenant, node, c, sign);
    tenant.peak = Math.max(tenant.peak, tenant.weight);
  }

  /** Sums the tenant afresh if rounding errors could have grown to matter. */
  void recountIfDrifted(int number, int[] community) {
    if (number >= tenants.size()) return;
    Tenant t = tenants.get(number);
    boolean rescaled =
        t.peak > 1e3 * t.unit || t.weight < 1e-3 * t.peak || (t.peak > 0 && t.peak < 1e-3 * t.unit);
    if (!rescaled && t.steps <= 100 * (t.size + graph.tenants().size(number))) return;
    int[] members = graph.tenants().members(number);
    for (int node : members) {
      if (community[node] != NONE) clear(community[node]);
    }
    tenants.set(number, new Tenant());
    count(members.length, i -> members[i], community);
  }

  @Override
  public void recount() {
    int[] community = partition.communities();
    for (int c = 0; c < inside.length; c++) clear(c);
    tenants.clear();
    count(graph.nodes().bound(), node -> node, community);
  }

  private void count(int nodes, IntUnaryOperator nodeAt, int[] community) {
    Rows rows = graph.rows();
    for (int i = 0; i < nodes; i++) {
      int node = nodeAt.applyAsInt(i);
      Tenant tenant = tenantOf(node);
      tenant.weight += graph.degrees().out(node);
      tenant.peak = tenant.weight;
      tenant.unit = tenant.weight > 0 ? tenant.weight : 1;
      tenant.size += rows.size(node);
      tenant.linkEnds = tenant.size;
    }
    for (int i = 0; i < nodes; i++) {
      int node = nodeAt.applyAsInt(i);
      int c = community[node];
      if (c == NONE) continue;
      Tenant tenant = tenantOf(node);
      addMember(tenant, node, c, 1);
      addInside(tenant, c, node, node, graph.weight(node, node), 1);
      int[] keys = rows.keys(node);
      double[] weights = rows.values(node);
      for (int e = rows.start(node), end = rows.end(node);
          e < end && Graph.neighbour(keys[e]) < node;
          e++) {
        if (community[Graph.neighbour(keys[e])] != c) continue;
        addInside(tenant, c, node, Graph.neighbour(keys[e]), weights[e], 1);
        pairs[c] += isFirstOfPair(node, keys, e);
      }
      tenant.steps = 0;
    }
  }

  void clear(int c) {
    volumes.set(c, 0, 0);
    inside[c] = 0;
    pairs[c] = 0;
    uncounted[c] = 0;
    fingerprints[c] = 0;
    contents[c] = 0;
  }

  void resize(int capacity) {
    volumes.resize(capacity);
    inside = Arrays.copyOf(inside, capacity);
    pairs = Arrays.copyOf(pairs, capacity);
    uncounted = Arrays.copyOf(uncounted, capacity);
    fingerprints = Arrays.copyOf(fingerprints, capacity);
    contents = Arrays.copyOf(contents, capacity);
  }

  long bytes() {
    return volumes.bytes() + 24L * inside.length + 76L * tenants.size();
  }

  private Tenant tenantOf(int node) {
    int number = graph.tenants().of(node);
    while (tenants.size() <= number) tenants.add(new Tenant());
    return tenants.get(number);
  }

  private void addMember(Tenant tenant, int node, int c, int sign) {
    if (c == NONE) return;
    double out = graph.degrees().out(node);
    double in = graph.degrees().in(node);
    tenant.products -= product(c, tenant.unit);
    volumes.add(c, sign * out, sign * in);
    tenant.products += product(c, tenant.unit);
    fingerprints[c] += sign * hash(31 * rounded(out) + rounded(in) + 1);
    tenant.steps++;
    if (!graph.isCounted(node)) uncounted[c] += sign;
    contents[c] += sign * hash(identity(node) + graph.digests().of(node));
  }

  private void addInside(Tenant tenant, int c, int a, int b, double linkWeight, int sign) {
    if (c == NONE || linkWeight == 0) return;
    inside[c] += sign * linkWeight;
    tenant.inside += sign * linkWeight;
    fingerprints[c] += sign * hash(rounded(linkWeight));
    contents[c] +=
        sign
            * hash(
                identity(a)
                    + identity(b)
                    + 31 * rounded(linkWeight)
                    + ((long) graph.digests().of(a, b) << 32));
  }

  private long identity(int node) {
    return HashCommon.mix(graph.identities().of(node) + 1);
  }

  private double product(int c, double unit) {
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

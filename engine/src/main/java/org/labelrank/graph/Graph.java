package org.labelrank.graph;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A mutable weighted graph. A link is the sum of the parallel relationships between two nodes.
 *
 * <p>Each link stands in the sorted rows of both ends. An entry's key holds the neighbour and
 * whether the link points at it; undirected links count as incoming at both ends. Self-loops stay
 * out of the rows, as they send no labels.
 */
public final class Graph {
  /** Keeps every per-node array within an int index. */
  public static final int MAX_NODES = 250_000_000;

  /** The most relationships that a load accepts. */
  public static final long MAX_LINKS = 2_000_000_000;

  private final NodeIndex nodes;
  private final Rows rows;
  private final Tenants tenants;
  private final Identities identities;
  private final Digests digests = new Digests();
  private final NodeValues values = new NodeValues();
  private final Decisions decisions = new Decisions();
  private final BitSet uncounted = new BitSet();
  private final Volumes degrees;
  private final Int2DoubleOpenHashMap loops = new Int2DoubleOpenHashMap();

  /** A graph without links. */
  public Graph(NodeIndex nodes, boolean directed) {
    this(nodes, directed, new Tenants(nodes, false));
  }

  public Graph(NodeIndex nodes, boolean directed, Tenants tenants) {
    this.nodes = nodes;
    this.tenants = tenants;
    identities = new Identities(nodes);
    rows = new Rows(nodes.bound());
    degrees = new Volumes(nodes.bound(), directed);
  }

  public static int key(int neighbour, boolean outgoing) {
    return (neighbour << 1) | (outgoing ? 1 : 0);
  }

  public static int neighbour(int key) {
    return key >>> 1;
  }

  /** Whether the row's node receives labels through this entry. */
  public static boolean incoming(int key) {
    return (key & 1) == 0;
  }

  public NodeIndex nodes() {
    return nodes;
  }

  public Identities identities() {
    return identities;
  }

  public Tenants tenants() {
    return tenants;
  }

  /** The distinct neighbours of the node, ascending. */
  public int[] neighbours(int node) {
    int[] keys = rows.keys(node);
    int start = rows.start(node);
    return IntStream.range(start, rows.end(node))
        .filter(e -> e == start || neighbour(keys[e]) != neighbour(keys[e - 1]))
        .map(e -> neighbour(keys[e]))
        .toArray();
  }

  /** Whether the node counts in the sizes that users see. One that does not still carries links. */
  public boolean isCounted(int node) {
    return !uncounted.get(node);
  }

  public void setCounted(int node, boolean counted) {
    uncounted.set(node, !counted);
  }

  public Digests digests() {
    return digests;
  }

  public NodeValues values() {
    return values;
  }

  public Decisions decisions() {
    return decisions;
  }

  public boolean areLinked(int a, int b) {
    return weight(a, b) > 0 || weight(b, a) > 0;
  }

  public Rows rows() {
    return rows;
  }

  /** Weighted degrees, as of each node's last {@link #refreshDegree}. */
  public Volumes degrees() {
    return degrees;
  }

  public boolean directed() {
    return degrees.directed();
  }

  public double weight(int from, int to) {
    return from == to ? loop(from) : rows.get(to, key(from, false));
  }

  private double loop(int node) {
    return loops.isEmpty() ? 0 : loops.get(node);
  }

  /** Sets a link's weight; 0 removes it. */
  public void setWeight(int from, int to, double weight) {
    if (from != to) {
      rows.put(from, key(to, directed()), weight);
      rows.put(to, key(from, false), weight);
    } else if (weight == 0) {
      loops.remove(from);
    } else {
      loops.put(from, weight);
    }
  }

  /** Sums the row afresh; adding differences would leave the dust of a removed heavy link. */
  public void refreshDegree(int node) {
    int[] keys = rows.keys(node);
    double[] weights = rows.values(node);
    double in = 0;
    double out = 0;
    for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
      if (incoming(keys[e])) in += weights[e];
      else out += weights[e];
    }
    double loop = loop(node);
    if (directed()) degrees.set(node, out + loop, in + loop);
    else degrees.set(node, in / 2 + loop, in / 2 + loop);
  }

  public int addNode(long id, @Nullable Object tenant) {
    if (nodes.bound() >= MAX_NODES) {
      throw new IllegalStateException("A model holds at most " + MAX_NODES + " nodes.");
    }
    int node = nodes.add(id);
    rows.ensureRows(node + 1);
    uncounted.clear(node);
    values.set(node, List.of(), 0);
    tenants.assign(node, tenant);
    if (node >= degrees.capacity()) degrees.resize(Capacity.above(node));
    return node;
  }

  /** Removes a node that has no links and no key left. */
  public void removeNode(int node) {
    nodes.remove(node);
    tenants.remove(node);
    digests.set(node, 0);
    values.set(node, List.of(), 0);
  }

  /** Gives these nodes other ids, which some of them may have had until now. */
  public void renumber(int[] some, long[] ids) {
    nodes.renumber(some, ids);
  }

  /** Reclaims the indexes and the space that changes left behind. */
  public void tidy() {
    nodes.recycle();
    tenants.recycle();
    decisions.tidy();
    rows.compactIfWasteful();
  }

  public long bytes() {
    return nodes.bytes()
        + identities.bytes()
        + tenants.bytes()
        + digests.bytes()
        + decisions.bytes()
        + values.bytes()
        + rows.bytes()
        + degrees.bytes()
        + 24L * loops.size();
  }
}

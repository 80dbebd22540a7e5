package org.labelrank.engine;

import static org.labelrank.api.CommunityTable.NO_ID;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Graph;
import org.labelrank.graph.GraphBuilder;
import org.labelrank.graph.HubFilter;
import org.labelrank.graph.Identities;
import org.labelrank.graph.NodeIndex;
import org.labelrank.graph.Tenants;
import org.labelrank.work.Workers;

/** A whole graph on its way into an engine. Here a node is named by its place among the ids. */
public final class BulkLoad {
  public static final int ABSENT = NodeIndex.ABSENT;
  public static final int MAX_NODES = Graph.MAX_NODES;
  public static final long MAX_LINKS = Graph.MAX_LINKS;

  final Graph graph;
  @Nullable HubFilter hubs;
  private final GraphBuilder builder;
  private final int @Nullable [] caps;

  /** One thread's way to add relationships of positive weight. */
  public interface Feed {
    void add(int from, int to, double weight);
  }

  /** Keeps the array of distinct ids. All nodes are {@link Traits#PLAIN}. */
  public BulkLoad(long[] ids, boolean directed) {
    this(ids, directed, false, false, place -> Traits.PLAIN);
  }

  /**
   * Keeps the array of distinct ids.
   *
   * @param divided every node has a tenant
   * @param capped {@link Traits#maxDegree} holds, now and later
   * @param traits by place
   */
  public BulkLoad(
      long[] ids, boolean directed, boolean divided, boolean capped, IntFunction<Traits> traits) {
    NodeIndex nodes = new NodeIndex(ids);
    graph = new Graph(nodes, directed, new Tenants(nodes, divided));
    caps = capped ? new int[ids.length] : null;
    for (int place = 0; place < ids.length; place++) {
      Traits own = traits.apply(place);
      if (caps != null) caps[place] = own.maxDegree();
      if (own.equals(Traits.PLAIN)) continue;
      graph.tenants().assign(place, own.tenant());
      if (!own.counted()) graph.setCounted(place, false);
      graph.identities().set(place, own.key());
      graph.digests().set(place, own.digest());
      graph.values().set(place, own.values(), ids.length);
    }
    builder = new GraphBuilder(graph);
  }

  /** Another load, of the nodes at these places and without links. */
  public BulkLoad part(int[] places, IntFunction<Traits> traits) {
    return new BulkLoad(
        Arrays.stream(places).mapToLong(this::id).toArray(),
        graph.directed(),
        graph.tenants().divided(),
        caps != null,
        place -> traits.apply(places[place]));
  }

  public Traits traits(int place) {
    return new Traits(
        graph.tenants().keyOf(place),
        graph.isCounted(place),
        caps == null ? Traits.ANY_DEGREE : caps[place],
        graph.digests().of(place),
        graph.values().of(place),
        graph.identities().key(place));
  }

  public boolean directed() {
    return graph.directed();
  }

  public int size() {
    return graph.nodes().bound();
  }

  public int placeOf(long id) {
    return graph.nodes().indexOf(id);
  }

  public long id(int place) {
    return graph.nodes().id(place);
  }

  /** The node's key if it holds one, and otherwise its node id. */
  public long identity(int place) {
    return graph.identities().of(place);
  }

  public boolean anyKey() {
    return graph.identities().keylessCount() < size();
  }

  /** Has each duplicate that passes the test hold its key, in place of the node that came first. */
  public void preferHolders(IntPredicate test) {
    Identities identities = graph.identities();
    for (int place : identities.duplicates().filter(test).toArray()) {
      long key = identities.key(place);
      int first = identities.find(key);
      identities.set(first, Traits.NO_KEY);
      identities.set(place, key);
      identities.set(first, key);
    }
  }

  public boolean inOneTenant(int a, int b) {
    return graph.tenants().of(a) == graph.tenants().of(b);
  }

  /** Any thread may call it. */
  public void addDigest(int a, int b, int digest) {
    graph.digests().add(a, b, digest);
  }

  /** Any thread may call it. The bits are those of {@link IdentityRules}. */
  public void addDecision(int a, int b, int decision) {
    graph.decisions().add(a, b, decision);
  }

  public Feed feed() {
    return builder.feed()::add;
  }

  /** Ends the feeds. */
  public BulkLoad finish(Workers workers) {
    builder.build(workers);
    graph.decisions().finishLoad();
    if (caps != null) hubs = new HubFilter(graph, caps);
    return this;
  }

  public LongStream hubs() {
    return hubs == null ? LongStream.empty() : hubs.hubs().mapToLong(this::id);
  }

  public int[] neighbours(int place) {
    return graph.neighbours(place);
  }

  /** By place: no community. */
  public long[] noIds() {
    long[] ids = new long[size()];
    Arrays.fill(ids, NO_ID);
    return ids;
  }
}

package org.labelrank.engine;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Graph;
import org.labelrank.graph.GraphBuilder;
import org.labelrank.graph.HubFilter;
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
  private int @Nullable [] caps;

  /** One thread's way to add relationships of positive weight. */
  public interface Feed {
    void add(int from, int to, double weight);
  }

  /**
   * Keeps the array of distinct ids.
   *
   * @param tenants by id; null for a graph that is not divided
   */
  public BulkLoad(long[] ids, boolean directed, @Nullable LongFunction<Object> tenants) {
    NodeIndex nodes = new NodeIndex(ids);
    graph = new Graph(nodes, directed, new Tenants(nodes, tenants != null));
    for (int node = 0; tenants != null && node < ids.length; node++)
      graph.tenants().assign(node, tenants.apply(ids[node]));
    builder = new GraphBuilder(graph);
  }

  /** Another load, of the nodes at these places and without links. */
  public BulkLoad part(int[] places) {
    BulkLoad part =
        new BulkLoad(
            Arrays.stream(places).mapToLong(this::id).toArray(),
            graph.directed(),
            graph.tenants().divided() ? id -> requireNonNull(tenant(placeOf(id))) : null);
    if (caps != null) part.allowHubs();
    for (int place = 0; place < places.length; place++)
      part.setTraits(place, traits(places[place]));
    return part;
  }

  /** Only then does a node's {@link Traits#maxDegree} hold, now or later. */
  public void allowHubs() {
    caps = new int[size()];
    Arrays.fill(caps, Traits.ANY_DEGREE);
  }

  public void setTraits(int place, Traits traits) {
    graph.setCounted(place, traits.counted());
    if (caps != null) caps[place] = traits.maxDegree();
  }

  public Traits traits(int place) {
    return new Traits(graph.isCounted(place), caps == null ? Traits.ANY_DEGREE : caps[place]);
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

  public @Nullable Object tenant(int place) {
    return graph.tenants().keyOf(place);
  }

  public boolean inOneTenant(int a, int b) {
    return graph.tenants().of(a) == graph.tenants().of(b);
  }

  /** See {@link Edits#setDigest(long, int)}. */
  public void setDigest(int place, int digest) {
    graph.digests().set(place, digest);
  }

  /** Any thread may call it. */
  public void addDigest(int a, int b, int digest) {
    graph.digests().add(a, b, digest);
  }

  public Feed feed() {
    return builder.feed()::add;
  }

  /** Ends the feeds. */
  public BulkLoad finish(Workers workers) {
    builder.build(workers);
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
    return Tracker.noIds(graph);
  }
}

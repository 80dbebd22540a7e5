package org.labelrank.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the links of hubs, nodes with more distinct neighbours than their cap, out of a graph. It
 * holds them aside, and puts them back when neither end is a hub any longer.
 */
public final class HubFilter {
  private final Graph graph;
  private final Graph aside;
  private int[] caps;
  private final BitSet hubs = new BitSet();
  private IntSet recounted = new IntOpenHashSet();
  private int[] neighbours;
  private IntList crossings = new IntArrayList(0);

  /** Takes the hubs' links out of a graph that has no communities yet. */
  public HubFilter(Graph graph, int[] caps) {
    this.graph = graph;
    this.caps = caps;
    aside = new Graph(graph.nodes(), graph.directed());
    neighbours = new int[graph.nodes().bound()];
    Arrays.setAll(
        neighbours,
        node -> graph.directed() ? graph.neighbours(node).length : graph.rows().size(node));
    IntStream.range(0, neighbours.length)
        .filter(node -> neighbours[node] > caps[node])
        .forEach(recounted::add);
    if (recounted.isEmpty()) return;
    sort(graph::setWeight);
    for (int node = 0; node < neighbours.length; node++) graph.refreshDegree(node);
    graph.tidy();
  }

  public IntStream hubs() {
    return hubs.stream();
  }

  /** Its distinct neighbours, with those of the links that are held aside. */
  public int degree(int node) {
    return neighbours[node];
  }

  /** The neighbours to which the node has a link that is held aside. */
  public int[] hiddenNeighbours(int node) {
    return aside.neighbours(node);
  }

  /** The nodes that have crossed their cap since the last call. */
  public IntList takeCrossed() {
    IntList taken = crossings;
    crossings = new IntArrayList(0);
    return taken;
  }

  public boolean isHub(int node) {
    return hubs.get(node);
  }

  public long bytes() {
    return aside.rows().bytes() + aside.degrees().bytes() + 8L * neighbours.length;
  }

  /** Runs edits that speak of all links, and passes on what they mean for the graph. */
  public void edit(Editor target, Consumer<Editor> edits) {
    edits.accept(new Unfiltered(target));
    sort(target::setWeight);
    aside.rows().compactIfWasteful();
  }

  private interface Setter {
    void set(int from, int to, double weight);
  }

  /** Moves the links of the nodes that crossed the cap. */
  private void sort(Setter target) {
    int[] crossed =
        recounted
            .intStream()
            .filter(node -> hubs.get(node) != neighbours[node] > caps[node])
            .sorted()
            .toArray();
    // Clearing would keep the size of the largest update, and every later one would pass over it.
    recounted = new IntOpenHashSet();
    for (int node : crossed) hubs.flip(node);
    crossings.addAll(IntList.of(crossed));
    for (int node : crossed) {
      boolean hub = hubs.get(node);
      Graph source = hub ? graph : aside;
      int[] others =
          IntStream.concat(Arrays.stream(source.neighbours(node)), IntStream.of(node))
              .filter(other -> hub || !hubs.get(other))
              .toArray();
      // Rows are sorted, so they grow cheaply at the end, and shrink there.
      for (int other : others) transfer(source, node, other, hub ? aside::setWeight : target, 1);
      for (int i = others.length - 1; i >= 0; i--)
        transfer(source, node, others[i], hub ? target : aside::setWeight, 0);
    }
  }

  private static void transfer(Graph source, int a, int b, Setter to, double factor) {
    if (source.weight(a, b) > 0) to.set(a, b, factor * source.weight(a, b));
    if (source.directed() && a != b && source.weight(b, a) > 0)
      to.set(b, a, factor * source.weight(b, a));
  }

  private final class Unfiltered implements Editor {
    private final Editor target;

    Unfiltered(Editor target) {
      this.target = target;
    }

    @Override
    public int addNode(long id, @Nullable Object tenant) {
      int node = target.addNode(id, tenant);
      aside.rows().ensureRows(node + 1);
      if (node >= neighbours.length) {
        neighbours = Arrays.copyOf(neighbours, Capacity.above(node));
        caps = Arrays.copyOf(caps, neighbours.length);
      }
      caps[node] = Integer.MAX_VALUE;
      return node;
    }

    @Override
    public void removeNode(int node) {
      int[] others = neighbours(node);
      for (int i = others.length - 1; i >= 0; i--) {
        setWeight(node, others[i], 0);
        setWeight(others[i], node, 0);
        setDigest(node, others[i], 0);
      }
      setWeight(node, node, 0);
      hubs.clear(node);
      target.removeNode(node);
    }

    @Override
    public void setWeight(int from, int to, double weight) {
      boolean hidden = hubs.get(from) || hubs.get(to);
      int before = linked(hidden ? aside : graph, from, to);
      if (hidden) aside.setWeight(from, to, weight);
      else target.setWeight(from, to, weight);
      int change = linked(hidden ? aside : graph, from, to) - before;
      if (change == 0) return;
      for (int end : new int[] {from, to}) {
        neighbours[end] += change;
        recounted.add(end);
      }
    }

    private int linked(Graph in, int a, int b) {
      return a != b && (in.weight(a, b) > 0 || in.weight(b, a) > 0) ? 1 : 0;
    }

    @Override
    public int[] neighbours(int node) {
      return IntStream.concat(
              Arrays.stream(graph.neighbours(node)), Arrays.stream(aside.neighbours(node)))
          .sorted()
          .toArray();
    }

    @Override
    public int degree(int node) {
      return neighbours[node];
    }

    @Override
    public void setTraits(int node, boolean counted, int maxDegree) {
      caps[node] = maxDegree;
      recounted.add(node);
      target.setTraits(node, counted, maxDegree);
    }

    @Override
    public void setValues(int node, List<@Nullable Object> values) {
      target.setValues(node, values);
    }

    @Override
    public void setDecision(int a, int b, int decision) {
      target.setDecision(a, b, decision);
    }

    @Override
    public void setDigest(int node, int digest) {
      target.setDigest(node, digest);
    }

    @Override
    public void setDigest(int a, int b, int digest) {
      target.setDigest(a, b, digest);
    }
  }
}

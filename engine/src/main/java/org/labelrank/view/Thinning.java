package org.labelrank.view;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.view.Drawing.Link;

/**
 * Picks the links to draw among sampled nodes. Browser lays out by links alone, and turns a dense
 * graph into one ball. So each node keeps a few links inside its community, and each pair of
 * communities at most one between them. Nothing that was connected falls apart.
 */
public final class Thinning {
  /** Up to this many links stay readable as they are. */
  private static final int FEW = 100;

  private static final int PER_NODE = 3;

  /** Browser cuts a list off after this many items. */
  private static final int MOST = 500;

  private Thinning() {}

  /** {@code centre} is a node that keeps all its links, or -1. */
  public static Drawing draw(Communities communities, int[] sample, int centre, boolean allLinks) {
    List<Link> found = links(communities, sample);
    int[] nodes = CircleOrder.order(communities, sample, found);
    Int2IntOpenHashMap places = places(nodes);
    List<Link> links = new ArrayList<>();
    for (Link link : found) {
      int from = places.get(sample[link.from()]);
      int to = places.get(sample[link.to()]);
      boolean turn = from > to && !communities.graph().directed();
      links.add(new Link(turn ? to : from, turn ? from : to, link.weight()));
    }
    if (allLinks || links.size() <= FEW) return new Drawing(nodes, links, links.size());
    links.sort(Comparator.comparingDouble(Link::weight).reversed());
    Forest forest = new Forest(nodes.length);
    List<Link> kept = new ArrayList<>();
    List<Link> inside = new ArrayList<>();
    Map<List<Integer>, List<Link>> between = new LinkedHashMap<>();
    Predicate<Link> atCentre = link -> nodes[link.from()] == centre || nodes[link.to()] == centre;
    links.stream().filter(atCentre).forEach(kept::add);
    kept.forEach(forest::join);
    for (Link link : links) {
      if (atCentre.test(link)) continue;
      int a = communities.of(nodes[link.from()]);
      int b = communities.of(nodes[link.to()]);
      if (a != b)
        between
            .computeIfAbsent(List.of(Math.min(a, b), Math.max(a, b)), pair -> new ArrayList<>())
            .add(link);
      else (forest.join(link) ? kept : inside).add(link);
    }

    List<List<Link>> bundles = new ArrayList<>(between.values());
    bundles.sort(
        Comparator.comparingDouble(bundle -> -bundle.stream().mapToDouble(Link::weight).sum()));
    int spare = (int) Arrays.stream(nodes).map(communities::of).distinct().count() / 3;
    for (List<Link> bundle : bundles) {
      int before = kept.size();
      for (Link link : bundle) {
        if (forest.join(link)) kept.add(link);
      }
      if (kept.size() == before && spare-- > 0) kept.add(bundle.get(0));
    }
    fillUp(kept, inside, nodes.length);
    return new Drawing(nodes, kept, links.size());
  }

  /** Adds links while there is room, first at the nodes that have the fewest. */
  private static void fillUp(List<Link> kept, List<Link> candidates, int nodes) {
    int[] degrees = new int[nodes];
    kept.forEach(link -> count(link, degrees));
    int most = nodes <= MOST ? MOST : Integer.MAX_VALUE;
    boolean[] taken = new boolean[candidates.size()];
    for (int wanted = 2; wanted <= PER_NODE; wanted++) {
      for (int i = 0; i < taken.length && kept.size() < most; i++) {
        Link link = candidates.get(i);
        if (taken[i] || Math.min(degrees[link.from()], degrees[link.to()]) >= wanted) continue;
        taken[i] = true;
        kept.add(link);
        count(link, degrees);
      }
    }
  }

  private static Int2IntOpenHashMap places(int[] nodes) {
    return new Int2IntOpenHashMap(nodes, IntStream.range(0, nodes.length).toArray());
  }

  private static void count(Link link, int[] degrees) {
    degrees[link.from()]++;
    degrees[link.to()]++;
  }

  /** In a scrambled order, so that among equal weights no node collects all the links. */
  private static List<Link> links(Communities communities, int[] nodes) {
    Graph graph = communities.graph();
    Rows rows = graph.rows();
    Int2IntOpenHashMap places = places(nodes);
    List<Link> links = new ArrayList<>();
    for (int to = 0; to < nodes.length; to++) {
      int node = nodes[to];
      for (int e = rows.start(node); e < rows.end(node); e++) {
        int key = rows.keys(node)[e];
        int from = places.getOrDefault(Graph.neighbour(key), -1);
        if (from >= 0 && Graph.incoming(key) && (graph.directed() || from < to))
          links.add(new Link(from, to, rows.values(node)[e]));
      }
    }
    links.sort(
        Comparator.comparingLong(
            link -> HashCommon.murmurHash3(((long) link.from() << 32) | link.to())));
    return links;
  }
}

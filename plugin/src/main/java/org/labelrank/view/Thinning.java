package org.labelrank.view;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  private Thinning() {}

  public static Drawing draw(Communities communities, int[] nodes, boolean allLinks) {
    List<Link> links = links(communities, nodes);
    if (allLinks || links.size() <= FEW) return new Drawing(nodes, links);
    links.sort(Comparator.comparingDouble(Link::weight).reversed());
    Forest forest = new Forest(nodes.length);
    List<Link> kept = new ArrayList<>();
    int[] degrees = new int[nodes.length];
    Map<List<Integer>, List<Link>> between = new LinkedHashMap<>();
    for (Link link : links) {
      int a = communities.of(nodes[link.from()]);
      int b = communities.of(nodes[link.to()]);
      if (a != b) {
        between
            .computeIfAbsent(List.of(Math.min(a, b), Math.max(a, b)), pair -> new ArrayList<>())
            .add(link);
      } else if (forest.join(link)
          || degrees[link.from()] < PER_NODE
          || degrees[link.to()] < PER_NODE) {
        kept.add(link);
        degrees[link.from()]++;
        degrees[link.to()]++;
      }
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
    return new Drawing(nodes, kept);
  }

  /** In a scrambled order, so that among equal weights no node collects all the links. */
  private static List<Link> links(Communities communities, int[] nodes) {
    Graph graph = communities.tracker().graph();
    Rows rows = graph.rows();
    Int2IntOpenHashMap places =
        new Int2IntOpenHashMap(nodes, IntStream.range(0, nodes.length).toArray());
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

package org.labelrank.testkit;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2DoubleLinkedOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import nl.cwts.networkanalysis.Clustering;
import nl.cwts.networkanalysis.LeidenAlgorithm;
import nl.cwts.networkanalysis.Network;
import nl.cwts.util.LargeDoubleArray;
import nl.cwts.util.LargeIntArray;

/** Plain, independent measures of a partition, which is a map from node to community id. */
public final class Measures {
  private Measures() {}

  /** Newman's modularity, or Leicht and Newman's if directed. */
  public static double modularity(Edges edges, Map<Integer, Long> ids, boolean directed) {
    double total = 0;
    for (int e = 0; e < edges.size(); e++) total += edges.weight(e);
    Map<Long, double[]> outAndIn = new HashMap<>();
    double modularity = 0;
    for (int e = 0; e < edges.size(); e++) {
      long from = id(ids, edges.source(e));
      long to = id(ids, edges.target(e));
      double share = edges.weight(e) / total;
      if (from == to) modularity += share;
      outAndIn.computeIfAbsent(from, c -> new double[2])[0] += share;
      outAndIn.computeIfAbsent(to, c -> new double[2])[1] += share;
    }
    for (double[] v : outAndIn.values())
      modularity -= directed ? v[0] * v[1] : Math.pow((v[0] + v[1]) / 2, 2);
    return modularity;
  }

  /** Whether every community is connected, ignoring directions. */
  public static boolean connected(Edges edges, Map<Integer, Long> ids) {
    Int2IntOpenHashMap parents = new Int2IntOpenHashMap();
    int parts = ids.size();
    for (int e = 0; e < edges.size(); e++) {
      if (id(ids, edges.source(e)) != id(ids, edges.target(e))) continue;
      int a = root(parents, edges.source(e));
      int b = root(parents, edges.target(e));
      if (a != b) {
        parents.put(a, b);
        parts--;
      }
    }
    return parts == new HashSet<>(ids.values()).size();
  }

  /** The undirected modularity of CWTS Leiden with 2 iterations: the median over so many seeds. */
  public static double leidenModularity(Edges edges, int seeds) {
    double[] results = new double[seeds];
    Arrays.setAll(results, seed -> modularity(edges, leiden(edges, seed), false));
    return median(results);
  }

  public static Map<Integer, Long> leiden(Edges edges, long seed) {
    int[] nodes = edges.nodes();
    Long2DoubleLinkedOpenHashMap pairs = new Long2DoubleLinkedOpenHashMap();
    for (int e = 0; e < edges.size(); e++) {
      long a = Arrays.binarySearch(nodes, edges.source(e));
      long b = Arrays.binarySearch(nodes, edges.target(e));
      if (a != b) pairs.addTo((Math.min(a, b) << 32) | Math.max(a, b), edges.weight(e));
    }
    LargeIntArray[] ends = {
      new LargeIntArray(pairs.keySet().longStream().mapToInt(pair -> (int) (pair >> 32)).toArray()),
      new LargeIntArray(pairs.keySet().longStream().mapToInt(pair -> (int) pair).toArray())
    };
    Network network =
        new Network(
            nodes.length,
            true,
            ends,
            new LargeDoubleArray(pairs.values().toDoubleArray()),
            false,
            false);
    Clustering clustering =
        new LeidenAlgorithm(
                1 / (2 * network.getTotalEdgeWeight()),
                2,
                LeidenAlgorithm.DEFAULT_RANDOMNESS,
                new Random(seed))
            .findClustering(network);
    Map<Integer, Long> ids = new HashMap<>();
    for (int i = 0; i < nodes.length; i++) ids.put(nodes[i], (long) clustering.getCluster(i));
    return ids;
  }

  /** The two-level map equation in bits, ignoring directions. */
  public static double codeLength(Edges edges, Map<Integer, Long> ids) {
    double total = 2 * IntStream.range(0, edges.size()).mapToDouble(edges::weight).sum();
    Map<Integer, Double> visits = new HashMap<>();
    Map<Long, double[]> cutAndVolume = new HashMap<>();
    edges.forEach(
        (a, b, weight) -> {
          for (int end : new int[] {a, b}) {
            visits.merge(end, weight / total, Double::sum);
            double[] sums = cutAndVolume.computeIfAbsent(id(ids, end), c -> new double[2]);
            sums[0] += id(ids, a) == id(ids, b) ? 0 : weight / total;
            sums[1] += weight / total;
          }
        });
    DoubleUnaryOperator f = p -> p > 0 ? p * Math.log(p) / Math.log(2) : 0;
    return f.applyAsDouble(cutAndVolume.values().stream().mapToDouble(sums -> sums[0]).sum())
        + cutAndVolume.values().stream()
            .mapToDouble(sums -> f.applyAsDouble(sums[0] + sums[1]) - 2 * f.applyAsDouble(sums[0]))
            .sum()
        - visits.values().stream().mapToDouble(f::applyAsDouble).sum();
  }

  /** What is wrong with these levels, coarsest first; empty if nothing is. */
  public static List<String> faults(
      Edges edges, List<Map<Integer, Long>> levels, int maxGroupSize) {
    List<String> faults = new ArrayList<>();
    Set<Long> used = new HashSet<>();
    for (int level = 0; level < levels.size(); level++) {
      Map<Integer, Long> above = levels.get(Math.max(0, level - 1));
      Set<Set<Integer>> groups = groups(levels.get(level));
      if (!connected(edges, levels.get(level))) faults.add("not connected at level " + level);
      if (!Collections.disjoint(used, levels.get(level).values()))
        faults.add("an id is used again at level " + level);
      if (groups.stream().anyMatch(group -> group.stream().map(above::get).distinct().count() > 1))
        faults.add("two parents at level " + level);
      if (level == levels.size() - 1
          && groups.stream().anyMatch(group -> group.size() > maxGroupSize))
        faults.add("a group is too large");
      used.addAll(levels.get(level).values());
    }
    return faults;
  }

  /** The communities without their ids. */
  public static Set<Set<Integer>> groups(Map<Integer, Long> ids) {
    return new HashSet<>(
        ids.keySet().stream()
            .collect(Collectors.groupingBy(node -> id(ids, node), Collectors.toSet()))
            .values());
  }

  /** The share of the nodes in both partitions whose id differs. */
  public static double renamedShare(Map<Integer, Long> before, Map<Integer, Long> after) {
    return before.keySet().stream()
        .filter(after::containsKey)
        .mapToInt(node -> id(before, node) == id(after, node) ? 0 : 1)
        .average()
        .orElse(0);
  }

  /** Mutual information over the mean of the entropies, on the nodes of {@code found}. */
  public static double nmi(Map<Integer, Long> found, Map<Integer, Long> truth) {
    double first = entropy(found.keySet(), node -> id(found, node));
    double second = entropy(found.keySet(), node -> id(truth, node));
    double joint = entropy(found.keySet(), node -> List.of(id(found, node), id(truth, node)));
    return first + second == 0 ? 1 : 2 * (first + second - joint) / (first + second);
  }

  /** The F1 score over the pairs of nodes that share a community, on the nodes of {@code found}. */
  public static double pairwiseF1(Map<Integer, Long> found, Map<Integer, Long> truth) {
    return 2
        * pairs(found.keySet(), node -> List.of(id(found, node), id(truth, node)))
        / (pairs(found.keySet(), node -> id(found, node))
            + pairs(found.keySet(), node -> id(truth, node)));
  }

  private static double pairs(Set<Integer> nodes, Function<Integer, Object> group) {
    return nodes.stream()
        .collect(Collectors.groupingBy(group, Collectors.counting()))
        .values()
        .stream()
        .mapToDouble(count -> count * (count - 1.0) / 2)
        .sum();
  }

  public static double median(double... values) {
    return quantile(values, 0.5);
  }

  /** By nearest rank. */
  public static double quantile(double[] values, double share) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[Math.max(0, (int) Math.ceil(share * sorted.length) - 1)];
  }

  private static double entropy(Set<Integer> nodes, Function<Integer, Object> group) {
    return nodes.stream()
        .collect(Collectors.groupingBy(group, Collectors.counting()))
        .values()
        .stream()
        .mapToDouble(count -> (double) count / nodes.size())
        .map(p -> -p * Math.log(p))
        .sum();
  }

  private static long id(Map<Integer, Long> ids, int node) {
    return requireNonNull(ids.get(node), () -> "node " + node + " has no community");
  }

  private static int root(Int2IntOpenHashMap parents, int node) {
    while (parents.containsKey(node)) {
      int parent = parents.get(node);
      parents.put(node, parents.getOrDefault(parent, parent));
      node = parents.get(node);
    }
    return node;
  }
}

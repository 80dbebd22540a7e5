package org.labelrank.bench;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.labelrank.engine.Granularity;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Measures;
import org.labelrank.testkit.SmallGroups;

/** The groups beside Infomap, and the communities beside Leiden over many orders of the nodes. */
final class Robustness {
  private static final List<String> GRAPHS =
      List.of(
          "karate",
          "football",
          "polblogs",
          "email-eu-core",
          "primary-school",
          "lfr-10k",
          "ca-grqc",
          "power-grid",
          "email-enron",
          "wiki-vote");
  private static final int ORDERS = 20;

  private Robustness() {}

  static void groups(Report report, Datasets datasets) throws IOException {
    report.table("Code length above Infomap's", "graph", "groups", "Infomap's, cut along level 0");
    for (String name : Peer.INFOMAP.isInstalled() ? GRAPHS : List.<String>of()) {
      Edges edges = datasets.edges(name);
      InMemory ours =
          new InMemory(
              edges, false, InMemory.MULTILEVEL, new Granularity(2, Granularity.NO_CAP, 1));
      Map<Integer, Long> infomap = Peer.INFOMAP.run(edges).ids();
      Map<Integer, Long> cut = new HashMap<>();
      ours.ids()
          .forEach(
              (node, community) -> cut.put(node, community << 32 | infomap.getOrDefault(node, 0L)));
      double best = Measures.codeLength(edges, infomap);
      report.row(
          name,
          Report.percent(Measures.codeLength(edges, ours.ids(1)) / best - 1),
          Report.percent(Measures.codeLength(edges, cut) / best - 1));
      if (!name.equals("primary-school")) continue;
      SmallGroups classes =
          new SmallGroups(edges, List.copyOf(Measures.groups(datasets.truth(name))));
      report.row("its classes: mean F1", classes.meanF1(ours.ids(1)), classes.meanF1(infomap));
    }
  }

  static void orders(Report report, Datasets datasets) {
    report.table(
        "Share of Leiden's median modularity, over " + ORDERS + " orders of the nodes",
        "graph",
        "worst",
        "mean");
    GRAPHS.forEach(name -> orders(report, name, datasets.edges(name)));
    orders(report, "cit-hepth", datasets.times("cit-hepth").distinctPairs());
    for (int percent : new int[] {50, 65, 75}) {
      Random random = new Random(percent);
      Edges edges = new Edges();
      for (int e = 0; e < 100_000; e++)
        edges.add(
            e / 25,
            random.nextInt(100) < percent
                ? random.nextInt(4000)
                : e / 25 / 200 * 200 + random.nextInt(200));
      orders(report, "dense, " + percent + "% of the links stray", edges.distinctPairs());
    }
  }

  private static void orders(Report report, String name, Edges edges) {
    double leiden = Measures.leidenModularity(edges, 5);
    int[] nodes = edges.nodes();
    DoubleSummaryStatistics shares =
        IntStream.range(0, ORDERS)
            .parallel()
            .mapToDouble(
                order -> {
                  Int2IntOpenHashMap renamed =
                      new Int2IntOpenHashMap(
                          nodes,
                          IntArrays.shuffle(
                              IntStream.range(0, nodes.length).toArray(), new Random(order)));
                  Edges shuffled = new Edges();
                  edges.forEach(
                      (a, b, weight) -> shuffled.add(renamed.get(a), renamed.get(b), weight));
                  return new InMemory(shuffled, false, InMemory.MULTILEVEL)
                          .view
                          .summary(0)
                          .modularity()
                      / leiden;
                })
            .summaryStatistics();
    report.row(name, Report.percent(shares.getMin()), Report.percent(shares.getAverage()));
  }
}

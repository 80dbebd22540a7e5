package org.labelrank.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.LocalServer;

/** How long a small update waits for large work, and what hubs cost it. */
final class Stalls {
  private static final int COMMUNITY = 167_000;
  private static final int HUB_DEGREE = 400_000;

  private static final int TURNS = 9;

  private Stalls() {}

  static void run(Report report) throws IOException {
    Edges edges = communities(3, COMMUNITY, 6);
    report.table(
        "A small update beside large work",
        "settings",
        "beside",
        "that takes, ms",
        "worst lag, ms",
        "against the median");
    try (LocalServer server = Servers.load(Servers.named("stalls"), edges)) {
      for (String settings : List.of("levels: 1", "levels: 3"))
        beside(report, server, edges, settings);
    }

    hubs(report);
  }

  /** One link in twenty goes to any node. */
  private static Edges communities(int count, int size, int linksPerNode) {
    Edges edges = new Edges();
    Random random = new Random(1);
    for (int e = 0; e < count * size * linksPerNode; e++) {
      int node = e / linksPerNode;
      edges.add(
          node,
          random.nextInt(20) == 0
              ? random.nextInt(count * size)
              : node / size * size + random.nextInt(size));
    }
    return edges;
  }

  /**
   * A server's first three calls, each just after two hubs have gained links. Each turn has a new
   * server.
   */
  static void firstOverviews(Report report, @Nullable Path baseline) throws IOException {
    Samples samples = new Samples();
    for (int turn = 0; turn < TURNS; turn++) {
      firstOverviews(Servers.named("stalls"), "LabelRank", samples);
      if (baseline != null) firstOverviews(Servers.baseline(baseline), "the earlier jar", samples);
    }
    report.table(
        "The worst lag beside the first overviews, with hubs",
        "call",
        "against the median update",
        "quartiles");
    for (String name : samples.names())
      report.row(
          name,
          Report.times(samples.median(name)),
          Report.number(samples.quantile(name, 0.25))
              + " to "
              + Report.number(samples.quantile(name, 0.75)));
  }

  private static void firstOverviews(LocalServer empty, String name, Samples samples)
      throws IOException {
    int nodes = 600_000;
    Edges ordinary = communities(6, nodes / 6, 4);
    Edges edges = ordinary.slice(0, ordinary.size());
    // Light, or each hub would gather its leaves into one community.
    for (int leaf = 0; leaf < nodes; leaf++) edges.add(nodes + leaf % 2, leaf, 0.1);
    try (LocalServer server = Servers.load(empty, edges)) {
      Cypher cypher = new Cypher(server::query);
      UpdateSpeed updates = new UpdateSpeed(server, ordinary);
      cypher.call("detect");
      for (int warmUp = 0; warmUp < 1200; warmUp++) updates.newNode();
      double median = updates.oneNode();
      for (int call = 1; call <= 3; call++) {
        cypher.createEdges(new Edges().add(nodes, nodes - call).add(nodes + 1, call), 2);
        cypher.call("update");
        samples.add(
            name + ", call " + call, updates.worstLagUntil(overview(cypher)::isDone) / median);
      }
    }
  }

  private static CompletableFuture<?> overview(Cypher cypher) {
    return CompletableFuture.runAsync(() -> cypher.run("CALL labelrank.overview()"));
  }

  private static void beside(Report report, LocalServer server, Edges edges, String settings) {
    Cypher cypher = new Cypher(server::query);
    UpdateSpeed updates = new UpdateSpeed(server, edges);
    cypher.call("detect", settings);
    double median = updates.oneNode();
    Samples samples = new Samples();
    for (int first = 0; first < 3 * COMMUNITY; first += COMMUNITY) {
      // One heavy link makes its whole community due.
      cypher.createEdges(new Edges().add(first, first + 1, COMMUNITY / 2.0), 1);
      samples.add(
          "a repair", samples.time("a repair took", () -> updates.worstLagUntil(updates::isReady)));
      CompletableFuture<?> read = overview(cypher);
      samples.add(
          "an overview",
          samples.time("an overview took", () -> updates.worstLagUntil(read::isDone)));
    }
    for (String work : List.of("a repair", "an overview"))
      report.row(
          settings,
          work,
          samples.median(work + " took"),
          samples.median(work),
          Report.times(samples.median(work) / median));
    cypher.run("MATCH ()-[r]->() WHERE r.weight > 1 DELETE r");
  }

  private static void hubs(Report report) throws IOException {
    Edges ordinary = Generator.planted(100_000, 1);
    Edges edges = ordinary.slice(0, ordinary.size());
    int hub = ordinary.nodes().length;
    for (int leaf = 0; leaf < 2 * HUB_DEGREE; leaf++) edges.add(hub + leaf % 2, hub + 2 + leaf);
    try (LocalServer server = Servers.load(Servers.named("stalls"), edges)) {
      new Cypher(server::query).call("detect");
      UpdateSpeed updates = new UpdateSpeed(server, ordinary);
      double plain = updates.oneRelationship();
      double between = updates.between(hub, hub + 1);
      report.table("A link between two hubs", "ordinary update, ms", "between hubs, ms", "ratio");
      report.row(plain, between, Report.times(between / plain));
    }
  }
}

package org.labelrank.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** Components beside GDS's WCC, and what alerts, members and preview cost. */
final class FraudSpeed {
  private static final String COMPONENTS = "variant: 'components', concurrency: " + Servers.THREADS;
  private static final int MILLION = 1_000_000;
  private static final int ACCOUNTS = 300_000;

  private static final String UNLINK = "MATCH (:N {id: $a})-[r]-(:N {id: $b}) DELETE r";
  private static final String LINK =
      "MATCH (a:N {id: $a}), (b:N {id: $b}) CREATE (a)-[:E {weight: 1.0}]->(b)";

  private FraudSpeed() {}

  static void components(Report report, @Nullable Path baseline) throws IOException {
    Samples small = new Samples();
    Samples large = new Samples();
    try (LocalServer server =
        Servers.load(Gds.install(Servers.named("components")), accounts(ACCOUNTS))) {
      Cypher cypher = new Cypher(server::query);
      try (FirstDetect turns = new FirstDetect(server, baseline, accounts(ACCOUNTS), false)) {
        for (int round = -FirstDetect.WARM_UPS; round < FirstDetect.ROUNDS; round++) {
          if (round == 0) turns.samples.clear();
          turns.ours(", variant: 'components'");
          turns.gds("wcc");
        }
        turns.table(report, "Components of 300,000 accounts with shared identifiers");
        large.add("WCC, ms", turns.samples.median("GDS wcc"));
      }
      long without = server.liveHeap();
      cypher.call("detect");
      large.add("multilevel heap, MB", (heapAtRest(server) - without) / 1e6);
      cypher.call("drop", "removeProperties: true");
      cypher.call("detect", COMPONENTS);
      large.add("components heap, MB", (heapAtRest(server) - without) / 1e6);
      relink(server, accounts(ACCOUNTS), 200, large);
      reads(cypher, ACCOUNTS, large);
    }
    try (LocalServer server = Servers.load(Servers.named("components"), accounts(ACCOUNTS / 10))) {
      new Cypher(server::query).call("detect", COMPONENTS);
      reads(new Cypher(server::query), ACCOUNTS / 10, small);
    }
    report.table("Among those accounts", "median of", "value", "against");
    for (String name : large.names()) {
      String base =
          name.contains("link") ? "WCC, ms" : name.contains("heap") ? "multilevel heap, MB" : name;
      report.row(
          name,
          large.median(name),
          small.names().contains(name)
              ? Report.times(large.median(name) / small.median(name)) + " a tenth of the graph"
              : Report.times(large.median(name) / large.median(base)) + " " + base);
    }
    report.table(
        "One link in a component of a million nodes",
        "graph",
        "insertion, ms",
        "deletion, ms",
        "ratio");
    for (boolean smallWorld : new boolean[] {true, false}) {
      Random random = new Random(1);
      Edges edges = new Edges();
      for (int node = 0; node < MILLION; node++) edges.add(node, (node + 1) % MILLION);
      for (int node = 0; smallWorld && node < MILLION; node++)
        edges.add(node, random.nextInt(10) == 0 ? random.nextInt(MILLION) : (node + 2) % MILLION);
      try (LocalServer server = Servers.load(Servers.named("components"), edges)) {
        new Cypher(server::query).call("detect", COMPONENTS);
        Samples samples = new Samples();
        relink(server, edges, smallWorld ? 200 : 5, samples);
        report.row(
            smallWorld ? "a small world" : "one cycle",
            samples.median("a new link, ms"),
            samples.median("a deleted link, ms"),
            Report.times(samples.median("a deleted link, ms") / samples.median("a new link, ms")));
      }
    }
  }

  /** Each account has two identifiers, and shares each with a random other one time in five. */
  private static Edges accounts(int count) {
    Random random = new Random(1);
    Edges edges = new Edges();
    for (int use = 0; use < 2 * count; use++)
      edges.add(use / 2, count + (random.nextInt(5) == 0 ? random.nextInt(2 * count) : use));
    return edges;
  }

  private static void reads(Cypher cypher, int count, Samples samples) {
    Random random = new Random(1);
    for (int round = -1000; round < 300; round++) {
      int id = random.nextInt(count);
      Samples into = round < 0 ? new Samples() : samples;
      into.time(
          "members, ms",
          () ->
              cypher.run(
                  "MATCH (n:N {id: $id}) CALL labelrank.members({communityId: n.communityId}) YIELD node RETURN count(*)",
                  "id",
                  id));
      into.time(
          "preview, ms",
          () ->
              cypher.run(
                  "MATCH (n:N {id: $id}) CALL labelrank.preview({nodes: [n]}) YIELD communityIds RETURN communityIds",
                  "id",
                  id));
    }
  }

  /** Just after a detect, the updater still reads back what it has stored. */
  private static long heapAtRest(LocalServer server) {
    new Cypher(server::query).call("update");
    return server.liveHeap();
  }

  /** Deletes a link and puts it back, so many times to warm up and as often again. */
  private static void relink(LocalServer server, Edges edges, int times, Samples samples) {
    Cypher cypher = new Cypher(server::query);
    UpdateSpeed clock = new UpdateSpeed(server, edges);
    Random random = new Random(2);
    for (int round = -times; round < times; round++) {
      int e = random.nextInt(edges.size());
      for (String write : List.of(UNLINK, LINK)) {
        double millis =
            clock.timeFromCommit(
                inside -> inside.run(write, "a", edges.source(e), "b", edges.target(e)),
                () -> cypher.call("update"));
        if (round >= 0)
          samples.add(write.equals(LINK) ? "a new link, ms" : "a deleted link, ms", millis);
      }
    }
  }

  static void alerts(Report report, Edges edges) throws IOException {
    String rules =
        IntStream.range(0, 16)
            .mapToObj(
                i ->
                    "r"
                        + i
                        + ": {size: {gte: "
                        + (6 + i)
                        + "}, density: {gte: 0.35}, innerLinks: {gte: 8}}")
            .collect(Collectors.joining(", ", "alerts: {", "}"));
    try (LocalServer server = Servers.load(Servers.named("alerts"), edges)) {
      Cypher cypher = new Cypher(server::query);
      cypher.call("detect", "levels: 2");
      UpdateSpeed clock = new UpdateSpeed(server, edges);
      Samples samples = new Samples();
      for (int round = -2; round < 4; round++) {
        if (round == 0) samples.clear();
        for (String each : List.of("alerts: {}", rules)) {
          cypher.call("configure", each);
          IntStream.range(0, 150).forEach(i -> samples.add(each, clock.relationships(1)));
        }
      }
      for (int ring = 0; ring < 200; ring++) {
        cypher.call("update");
        long last =
            cypher.count(
                "CALL labelrank.alerts() YIELD sequence RETURN coalesce(max(sequence), 0)");
        CompletableFuture<?> waiting =
            CompletableFuture.runAsync(
                () ->
                    cypher.run(
                        "CALL labelrank.alerts({after: $last, wait: 'PT30S'})", "last", last));
        LockSupport.parkNanos(15_000_000);
        samples.add(
            "alert",
            clock.timeFromCommit(
                inside ->
                    inside.run(
                        "UNWIND range(1, 6) AS i CREATE (n:N) WITH collect(n) AS ring UNWIND ring AS a UNWIND ring AS b WITH a, b WHERE elementId(a) < elementId(b) CREATE (a)-[:E]->(b)"),
                waiting::join));
      }
      report.table("Alerts", "case", "median ms", "against an ordinary update");
      Map.of(
              "an update without rules",
              "alerts: {}",
              "an update with 16 rules",
              rules,
              "from a ring's commit to a waiting caller",
              "alert")
          .forEach(
              (name, key) ->
                  report.row(
                      name,
                      samples.median(key),
                      Report.times(samples.median(key) / samples.median("alerts: {}"))));
    }
  }
}

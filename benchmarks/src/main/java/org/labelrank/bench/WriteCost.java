package org.labelrank.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;
import org.labelrank.testkit.Measures;

/**
 * What the plugin costs writers. Servers with the same graph, one without the jar, get the same
 * writes in turns.
 */
final class WriteCost {
  /**
   * Warming up ends once each server compiles for less than this share of the time that it writes.
   */
  private static final double QUIET = 0.02;

  private static final int MAX_WARM_UPS = 600;
  private static final int ROUNDS = 150;
  private static final int TRANSACTIONS = 200;
  private static final int BATCH = 1000;
  private static final int BATCHES = 50;
  private static final String PLAIN = "no jar";

  private final Map<String, LocalServer> servers = new LinkedHashMap<>();
  private final NewLinks links;

  private WriteCost(Edges edges) {
    links = new NewLinks(edges);
  }

  /** {@code baseline} is a folder with the jar of an earlier release. */
  static void run(Report report, Edges edges, @Nullable Path baseline) throws IOException {
    try (LocalServer plain = Servers.load(Servers.named("plain").withoutLabelRank(), edges);
        LocalServer ours = Servers.load(Servers.named("writes"), edges);
        LocalServer earlier =
            baseline == null ? null : Servers.load(Servers.baseline(baseline), edges)) {
      WriteCost cost = new WriteCost(edges);
      cost.servers.put("this jar", ours);
      if (earlier != null) cost.servers.put("the baseline jar", earlier);
      cost.servers
          .values()
          .forEach(
              server ->
                  new Cypher(server::query).call("detect", "concurrency: " + Servers.THREADS));
      cost.servers.put(PLAIN, plain);
      report.table(
          "Cost to writers",
          "writes",
          "server",
          "rounds to warm up",
          "ms a round without a jar",
          "times as slow, median",
          "quartiles",
          "worst lag after a round, ms");
      cost.measure(
          report, "transactions of one relationship", cost.warmUp(), ROUNDS, TRANSACTIONS, 1);
      cost.write(4, BATCHES, BATCH);
      cost.measure(report, "batches of 1,000, until they are reflected", 4, 21, BATCHES, BATCH);
    }
  }

  /** Returns how many rounds it took. */
  private int warmUp() {
    int rounds = 0;
    for (boolean quiet = false; !quiet && rounds < MAX_WARM_UPS; rounds += 25) {
      Map<String, Long> before = new HashMap<>();
      servers.forEach((name, server) -> before.put(name, server.compilerNanos()));
      Samples samples = write(25, TRANSACTIONS, 1);
      quiet =
          before.entrySet().stream()
              .allMatch(
                  server ->
                      (requireNonNull(servers.get(server.getKey())).compilerNanos()
                                  - server.getValue())
                              / 1e6
                          < QUIET * 25 * samples.mean(server.getKey()));
    }
    return rounds;
  }

  private Samples write(int rounds, int transactions, int size) {
    Samples samples = new Samples();
    List<String> turns = new ArrayList<>(servers.keySet());
    for (int round = 0; round < rounds; round++) {
      Edges edges = links.next(transactions * size);
      Collections.rotate(turns, 1);
      for (String name : turns) {
        Cypher server = new Cypher(requireNonNull(servers.get(name))::query);
        double millis = Samples.millis(() -> server.createEdges(edges, size));
        if (!name.equals(PLAIN)) {
          samples.add(name + " lag", server.call("status").real("lagMillis"));
          double drain = Samples.millis(() -> server.call("update"));
          if (size > 1) millis += drain;
        }
        samples.add(name, millis);
      }
    }
    return samples;
  }

  private void measure(
      Report report, String title, int warmUps, int rounds, int transactions, int size) {
    Samples samples = write(rounds, transactions, size);
    for (String name : servers.keySet()) {
      if (name.equals(PLAIN)) continue;
      double[] ratios =
          IntStream.range(0, rounds)
              .mapToDouble(round -> samples.all(name)[round] / samples.all(PLAIN)[round])
              .toArray();
      report.row(
          title,
          name,
          warmUps,
          samples.median(PLAIN),
          Measures.median(ratios),
          Report.number(Measures.quantile(ratios, 0.25))
              + " to "
              + Report.number(Measures.quantile(ratios, 0.75)),
          samples.quantile(name + " lag", 1));
    }
  }
}

package org.labelrank.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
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
  private static final int WARM_UPS = 25;
  private static final int ROUNDS = 45;
  private static final int TRANSACTIONS = 200;
  private static final int BATCH = 1000;
  private static final int BATCHES = 50;
  private static final String PLAIN = "no jar";

  private final Map<String, Cypher> servers = new LinkedHashMap<>();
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
      cost.servers.put("this jar", new Cypher(ours::query));
      if (earlier != null) cost.servers.put("the baseline jar", new Cypher(earlier::query));
      cost.servers
          .values()
          .forEach(server -> server.call("detect", "concurrency: " + Servers.THREADS));
      cost.servers.put(PLAIN, new Cypher(plain::query));
      report.table(
          "Cost to writers",
          "writes",
          "server",
          "ms a round without a jar",
          "times as slow, median",
          "quartiles",
          "worst lag after a round, ms");
      cost.measure(report, "transactions of one relationship", WARM_UPS, ROUNDS, TRANSACTIONS, 1);
      cost.measure(report, "batches of 1,000, until they are reflected", 2, 9, BATCHES, BATCH);
    }
  }

  private void measure(
      Report report, String title, int warmUps, int rounds, int transactions, int size) {
    Samples samples = new Samples();
    List<String> turns = new ArrayList<>(servers.keySet());
    for (int round = -warmUps; round < rounds; round++) {
      if (round == 0) samples.clear();
      Edges edges = links.next(transactions * size);
      Collections.rotate(turns, 1);
      for (String name : turns) {
        Cypher server = requireNonNull(servers.get(name));
        double millis = Samples.millis(() -> server.createEdges(edges, size));
        if (!name.equals(PLAIN)) {
          samples.add(name + " lag", server.call("status").real("lagMillis"));
          double drain = Samples.millis(() -> server.call("update"));
          if (size > 1) millis += drain;
        }
        samples.add(name, millis);
      }
    }
    for (String name : servers.keySet()) {
      if (name.equals(PLAIN)) continue;
      double[] ratios =
          IntStream.range(0, rounds)
              .mapToDouble(round -> samples.all(name)[round] / samples.all(PLAIN)[round])
              .toArray();
      report.row(
          title,
          name,
          samples.median(PLAIN),
          Measures.median(ratios),
          Report.number(Measures.quantile(ratios, 0.25))
              + " to "
              + Report.number(Measures.quantile(ratios, 0.75)),
          samples.quantile(name + " lag", 1));
    }
  }
}

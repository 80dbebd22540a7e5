package org.labelrank.bench;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/**
 * What the plugin costs writers. Two servers with the same graph, one without the jar, get the same
 * writes in turns.
 */
final class WriteCost {
  private static final int WARM_UPS = 40;
  private static final int ROUNDS = 100;
  private static final int TRANSACTIONS = 200;
  private static final int BATCH = 1000;
  private static final int BATCHES = 100;

  private final Cypher plain;
  private final Cypher ours;
  private final NewLinks links;

  private WriteCost(LocalServer plain, LocalServer ours, Edges edges) {
    this.plain = new Cypher(plain::query);
    this.ours = new Cypher(ours::query);
    links = new NewLinks(edges);
  }

  static void run(Report report, Edges edges) throws IOException {
    try (LocalServer plain = Servers.load(Servers.named("plain").withoutLabelRank(), edges);
        LocalServer ours = Servers.load(Servers.named("writes"), edges)) {
      WriteCost cost = new WriteCost(plain, ours, edges);
      cost.ours.call("detect", "concurrency: " + Servers.THREADS);
      cost.smallTransactions(report);
      cost.batches(report);
    }
  }

  private void smallTransactions(Report report) {
    Samples samples = new Samples();
    for (int round = -WARM_UPS; round < ROUNDS; round++) {
      if (round == 0) samples.clear();
      for (boolean auto : new boolean[] {false, true}) {
        String name = auto ? "automatic updates" : "listener alone";
        ours.call("configure", "autoUpdate: " + auto);
        Edges edges = links.next(TRANSACTIONS);
        Map<Cypher, Double> millis = new HashMap<>();
        for (Cypher server : round % 2 == 0 ? List.of(plain, ours) : List.of(ours, plain)) {
          millis.put(server, Samples.millis(() -> server.createEdges(edges, 1)));
          if (server.equals(ours)) {
            samples.add(name + " lag", ours.call("status").real("lagMillis"));
            ours.call("update");
          }
        }
        samples.add(name + " plain", millis.getOrDefault(plain, Double.NaN) / TRANSACTIONS);
        samples.add(
            name,
            millis.getOrDefault(ours, Double.NaN) / millis.getOrDefault(plain, Double.NaN) - 1);
      }
    }
    report.table(
        "Transactions of one relationship",
        "with",
        "ms each without the jar",
        "slower by, median",
        "quartiles",
        "worst lag after a round, ms");
    for (String name : List.of("listener alone", "automatic updates")) {
      report.row(
          name,
          samples.median(name + " plain"),
          Report.percent(samples.median(name)),
          Report.percent(samples.quantile(name, 0.25))
              + " to "
              + Report.percent(samples.quantile(name, 0.75)),
          name.startsWith("auto") ? samples.quantile(name + " lag", 1) : "");
    }
  }

  private void batches(Report report) {
    Samples samples = new Samples();
    for (int round = -1; round < 5; round++) {
      if (round == 0) samples.clear();
      Edges edges = links.next(BATCH * BATCHES);
      double without = Samples.millis(() -> plain.createEdges(edges, BATCH));
      double ingest =
          Samples.millis(
              () -> {
                for (int from = 0; from < edges.size(); from += 5 * BATCH) {
                  ours.createEdges(edges.slice(from, from + 5 * BATCH), BATCH);
                  samples.add("lag", ours.call("status").real("lagMillis"));
                }
              });
      double drain = Samples.millis(() -> ours.call("update"));
      double with = ingest + drain;
      samples.add("drain", drain);
      samples.add("without", edges.size() * 1000 / without);
      samples.add("with", edges.size() * 1000 / with);
      samples.add("share", without / with);
    }
    report.table(
        "Sustained batches of " + BATCH + " relationships",
        "ingested a second without the jar",
        "ingested and reflected a second",
        "share",
        "median lag ms",
        "worst lag ms",
        "final wait ms");
    report.row(
        samples.median("without"),
        samples.median("with"),
        Report.percent(samples.median("share")),
        samples.median("lag"),
        samples.quantile("lag", 1),
        samples.median("drain"));
  }
}

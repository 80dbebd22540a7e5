package org.labelrank.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;
import org.labelrank.testkit.Measures;

/**
 * A first detect beside GDS and the floor. The contenders take turns, and each writes a new
 * property.
 */
final class DetectSpeed {
  private static final int WARM_UPS = 2;
  private static final int ROUNDS = 9;
  private static final int SLOW_PEER_ROUNDS = 3;
  private static final String OURS = "LabelRank";

  private final Report report;
  private final LocalServer server;
  private final Cypher cypher;
  private final Edges edges;
  private final Samples samples = new Samples();

  DetectSpeed(Report report, LocalServer server, Edges edges) {
    this.report = report;
    this.server = server;
    this.edges = edges;
    cypher = new Cypher(server::query);
  }

  /** Returns the milliseconds of a GDS Leiden rerun. */
  double run(boolean withLouvain) {
    for (int round = -WARM_UPS; round < ROUNDS; round++) {
      if (round == 0) samples.clear();
      detect(OURS, "");
      gds("leiden");
      samples.time("floor", () -> cypher.run("CALL benchmark.floor()"));
      erase();
      if (round == -1 || round >= ROUNDS - SLOW_PEER_ROUNDS) {
        detect("LabelRank, classic", ", variant: 'classic'");
        gds("labelPropagation");
        if (withLouvain) gds("louvain");
      }
    }
    double ours = samples.median(OURS);
    report.table(
        "Detect, end to end",
        "method",
        "read ms",
        "compute ms",
        "write ms",
        "total ms",
        "against LabelRank",
        "modularity");
    for (String name : samples.names()) {
      if (!samples.names().contains(name + " read")) continue;
      report.row(
          name,
          samples.median(name + " read"),
          samples.median(name + " compute"),
          samples.median(name + " write"),
          samples.median(name),
          Report.times(samples.median(name) / ours),
          samples.median(name + " modularity"));
    }
    report.row(
        "floor",
        "",
        "",
        "",
        samples.median("floor"),
        Report.times(samples.median("floor") / ours),
        "");
    threads();
    memory();
    return samples.median("GDS leiden");
  }

  private void detect(String name, String settings) {
    Row row =
        samples.time(
            name, () -> cypher.call("detect", "concurrency: " + Servers.THREADS + settings));
    cypher.call("drop");
    finish(name, row.real("loadMillis"), row);
  }

  private void gds(String algorithm) {
    Gds gds = new Gds(cypher);
    String name = "GDS " + algorithm;
    List<Row> rows =
        samples.time(
            name, () -> List.of(gds.project(), gds.write(algorithm, "communityId", Map.of())));
    gds.drop();
    finish(name, rows.get(0).real("projectMillis"), rows.get(1));
  }

  private void finish(String name, double readMillis, Row row) {
    samples.add(name + " read", readMillis);
    samples.add(name + " compute", row.real("computeMillis"));
    samples.add(name + " write", row.real("writeMillis"));
    samples.add(name + " modularity", Measures.modularity(edges, cypher.ids(), false));
    erase();
  }

  private void erase() {
    cypher.run("MATCH (n:N) CALL (n) { REMOVE n.communityId } IN TRANSACTIONS OF 10000 ROWS");
  }

  private void threads() {
    cypher.call("detect");
    long rewritten = 0;
    for (int round = 0; round < 2 * ROUNDS; round++) {
      int threads = round % 2 == 0 ? 1 : Servers.THREADS;
      cypher.call("drop");
      Row row = cypher.call("detect", "overwrite: true, concurrency: " + threads);
      samples.add(threads == 1 ? "one" : "more", row.real("computeMillis"));
      samples.add("machine", machineSpeedUp());
      rewritten += row.integer("nodePropertiesWritten");
    }
    report.table(
        "Compute alone",
        "1 thread, ms",
        Servers.THREADS + " threads, ms",
        "speed-up",
        "ids that differ",
        "speed-up of plain arithmetic");
    report.row(
        samples.median("one"),
        samples.median("more"),
        Report.times(samples.median("one") / samples.median("more")),
        rewritten,
        Report.times(samples.median("machine")));
  }

  /** Virtual cores often give less than their number. */
  private static double machineSpeedUp() {
    IntToLongFunction work =
        task -> LongStream.range(0, 50_000_000).map(i -> (i ^ (i >>> 7)) * (i + task)).sum();
    long[] sums = new long[Servers.THREADS];
    return Samples.millis(() -> Arrays.setAll(sums, work))
        / Samples.millis(
            () ->
                IntStream.range(0, sums.length)
                    .parallel()
                    .forEach(task -> sums[task] = work.applyAsLong(task)));
  }

  private void memory() {
    long with = server.liveHeap();
    cypher.call("drop");
    long retained = with - server.liveHeap();
    long budget = 24L * edges.size() + 100L * edges.nodes().length;
    report.table(
        "Retained heap",
        "measured MB",
        "estimate MB",
        "24 B a relationship + 100 B a node, MB",
        "share of that");
    report.row(
        retained / 1e6,
        cypher.call("estimate").real("retainedBytes") / 1e6,
        budget / 1e6,
        Report.percent((double) retained / budget));
  }
}

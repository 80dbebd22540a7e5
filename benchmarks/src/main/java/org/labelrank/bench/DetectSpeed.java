package org.labelrank.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** A first detect beside GDS and the floor. */
final class DetectSpeed {

  private static final int ROUNDS = 9;
  private static final int SLOW_PEER_ROUNDS = 3;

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
  double run(boolean withLouvain, @Nullable Path baseline) throws IOException {
    double leiden;
    try (FirstDetect turns = new FirstDetect(server, baseline, edges, true)) {
      for (int round = -FirstDetect.WARM_UPS; round < FirstDetect.ROUNDS; round++) {
        if (round == 0) turns.samples.clear();
        turns.ours("");
        turns.gds("leiden");
        turns.samples.time("floor", () -> cypher.run("CALL benchmark.floor()"));
        FirstDetect.erase(cypher);
        if (round == -1 || round >= FirstDetect.ROUNDS - SLOW_PEER_ROUNDS) {
          turns.detect("LabelRank, classic", ", variant: 'classic'");
          turns.gds("labelPropagation");
          if (withLouvain) turns.gds("louvain");
        }
      }
      turns.table(report, "Detect, end to end");
      double floor = turns.samples.median("floor");
      report.row(
          "floor",
          "",
          "",
          "",
          floor,
          Report.times(floor / turns.samples.median(FirstDetect.OURS)),
          "",
          "");
      leiden = turns.samples.median("GDS leiden");
    }
    threads();
    memory();
    return leiden;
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

package org.labelrank.bench;

import java.io.IOException;
import java.util.Arrays;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;
import org.neo4j.driver.Result;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;

/** What labelrank.replay adds to the engine's own time, on cit-hepth and on ten copies of it. */
final class ReplayCost {
  /** The graphs of {@link Datasets#times} have their times under the name of the weight. */
  static final String TIMES =
      "timeProperty: 'weight', unit: 'seconds', relationshipWeightProperty: null";

  private ReplayCost() {}

  static void run(Report report, Edges citations) throws IOException {
    report.table(
        "Replay by weeks",
        "relationships",
        "steps",
        "all, ms",
        "the engine, ms",
        "one load, ms",
        "against those two",
        "heap at the last step, MB",
        "with a training table, against all");
    int span = Arrays.stream(citations.nodes()).max().orElseThrow() + 1;
    for (int copies : new int[] {1, 10}) {
      Edges edges = new Edges();
      for (int copy = 0; copy < copies; copy++) {
        int first = copy * span;
        citations.forEach((a, b, time) -> edges.add(first + a, first + b, time));
      }
      try (LocalServer server = Servers.load(Servers.named("replay"), edges)) {
        measure(report, server, edges.size());
      }
    }
  }

  private static void measure(Report report, LocalServer server, int size) {
    Cypher cypher = new Cypher(server::query);
    String replay = "CALL labelrank.replay({" + TIMES + ", step: 'P7D'}) YIELD millis";
    cypher.call("stats");
    double load = cypher.call("stats").real("loadMillis");
    Samples samples = new Samples();
    Row sums =
        samples.time(
            "all", () -> cypher.one(replay + " RETURN count(*) AS steps, sum(millis) AS engine"));
    samples.time(
        "table",
        () ->
            cypher.one(
                "CALL labelrank.replay({"
                    + TIMES
                    + ", step: 'P7D', arrivals: true}) YIELD arrivals UNWIND arrivals AS a RETURN count(a.link), sum(a.start.size + a.end.size)"));
    long before = server.liveHeap();
    long during;
    try (Session session =
        server.driver().session(SessionConfig.builder().withFetchSize(1).build())) {
      Result rows = session.run(replay);
      for (long step = 3; step < sums.integer("steps"); step++) rows.next();
      during = server.liveHeap();
    }
    report.row(
        size,
        sums.integer("steps"),
        samples.median("all"),
        sums.real("engine"),
        load,
        Report.times(samples.median("all") / (sums.real("engine") + load)),
        (during - before) / 1e6,
        Report.times(samples.median("table") / samples.median("all")));
  }
}

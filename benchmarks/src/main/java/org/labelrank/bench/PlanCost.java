package org.labelrank.bench;

import java.io.IOException;
import java.util.List;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** What plan and apply take, against stats with the same settings. */
final class PlanCost {
  private static final int TURNS = 9;

  private PlanCost() {}

  static void run(Report report, Edges edges) throws IOException {
    try (LocalServer server = Servers.load(Servers.named("plan"), edges)) {
      Cypher cypher = new Cypher(server::query);
      cypher.call("apply");
      Samples samples = new Samples();
      for (int turn = -2; turn < TURNS; turn++) {
        if (turn == 0) samples.clear();
        samples.time("stats", () -> cypher.call("stats", "resolution: 1.1"));
        samples.time("plan", () -> cypher.call("plan", "resolution: 1.1"));
        samples.time("apply", () -> cypher.call("apply"));
      }
      report.table("Deploying", "call", "ms", "against stats");
      for (String call : List.of("stats", "plan", "apply"))
        report.row(
            call.equals("apply") ? "apply, with unchanged settings" : call,
            samples.median(call),
            Report.times(samples.median(call) / samples.median("stats")));
    }
  }
}

package org.labelrank.bench;

import java.io.IOException;
import java.util.Map;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/**
 * What the past and an explanation cost beside a million changes, each of another node that has a
 * community of its own.
 */
final class PastCost {
  private static final int CHANGES = 1_000_000;
  private static final String EXPLAIN = "CALL labelrank.explain({nodes: $nodes})";

  private PastCost() {}

  static void run(Report report) throws IOException {
    Edges ten = new Edges().clique(0, 10);
    try (LocalServer large = Servers.load(Servers.named("past"), ten);
        LocalServer small = Servers.load(Servers.named("plain"), ten)) {
      Map<String, Cypher> servers =
          Map.of("large", new Cypher(large::query), "small", new Cypher(small::query));
      servers.values().forEach(each -> each.call("detect", "variant: 'components'"));
      Cypher cypher = new Cypher(large::query);
      for (int made = 0; made < CHANGES; made += 20_000) {
        cypher.run("UNWIND range(1, 20000) AS i CREATE (:Lone)");
        cypher.call("update");
      }
      long last = cypher.call("update").integer("version");
      Samples samples = new Samples();
      for (int turn = -3; turn < 9; turn++) {
        if (turn == 0) samples.clear();
        samples.time(
            "members", () -> cypher.run("CALL labelrank.members({communityId: 0, at: 1})"));
        samples.time(
            "memberships",
            () ->
                cypher.run(
                    "MATCH (n:N {id: 0}) CALL labelrank.memberships({nodes: [n], at: 1}) YIELD communityId RETURN communityId"));
        samples.time(
            "recent",
            () -> cypher.run("CALL labelrank.members({communityId: 0, at: $at})", "at", last - 1));
        servers.forEach(
            (size, each) -> {
              Object nodes =
                  each.one("MATCH (n:N) WHERE n.id < 2 RETURN collect(elementId(n)) AS ids")
                      .get("ids");
              for (int call = 0; call < 200; call++)
                samples.time(size, () -> each.run(EXPLAIN, "nodes", nodes));
            });
      }
      report.table("The past, and the reason", "case", "result");
      report.row("members before a million changes, ms", samples.median("members"));
      report.row("one node's id before them, ms", samples.median("memberships"));
      report.row("members before the last 20,000 of them, ms", samples.median("recent"));
      report.row(
          "explain in a community of ten, beside a million nodes against none",
          Report.times(samples.median("large") / samples.median("small")));
    }
  }
}

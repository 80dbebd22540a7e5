package org.labelrank.bench;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** What rules about identity cost a detect and an update. */
final class DecisionCost {
  private static final String PLAIN = "overwrite: true, relationshipTypes: 'E', levels: 2";
  private static final String RULES =
      PLAIN
          + ", keepTogether: 'SAME', keepApart: 'NOT', mustAgree: 'passport', mustDiffer: 'source'";
  private static final String VETO = "MATCH (a:N {id: $a}), (b:N {id: $b}) CREATE (a)-[:NOT]->(b)";

  private DecisionCost() {}

  /** {@code truth} gives a fifth of the records their passport. */
  static void run(Report report, Edges pairs, Map<Integer, Long> truth) throws IOException {
    report.table("The cost of decisions", "case", "median ms", "without rules", "ratio");
    for (int copies : new int[] {2, 20}) {
      Edges edges = new Edges();
      for (int copy = 0; copy < copies; copy++) {
        int first = copy * truth.size();
        pairs.forEach((a, b, weight) -> edges.add(first + a, first + b, weight));
      }
      try (LocalServer server = Servers.load(Servers.named("identity", 6), edges)) {
        Cypher cypher = new Cypher(server::query);
        decide(cypher, edges, truth, 5000 * copies);
        Samples samples = new Samples();
        for (int round = -1; round < 3; round++) {
          if (round == 0) samples.clear();
          for (String settings : List.of(PLAIN, RULES)) {
            cypher.call("detect", settings);
            cypher.call("drop", "removeProperties: true");
            samples.time(settings, () -> cypher.call("detect", settings));
            if (copies == 20) updates(server, edges, settings, samples);
            cypher.call("drop");
          }
        }
        row(
            report,
            "detect on " + copies + " copies",
            samples.median(RULES),
            samples.median(PLAIN));
        if (copies < 20) continue;
        row(
            report,
            "an update beside 100,000 decisions",
            samples.median("link " + RULES),
            samples.median("link " + PLAIN));
        row(report, "one veto", samples.median("veto " + RULES), samples.median("link " + PLAIN));
      }
    }
    worstCase(report);
  }

  private static void decide(Cypher cypher, Edges edges, Map<Integer, Long> truth, int count) {
    cypher.run(
        "MATCH (n:N) WHERE n.id % 5 = 0 CALL (n) { SET n.passport = $people[n.id % size($people)], n.source = n.id % 995 } IN TRANSACTIONS OF 20000 ROWS",
        "people", List.copyOf(new TreeMap<>(truth).values()));
    Edges some = edges.shuffled(1).slice(0, count);
    for (String type : List.of("SAME", "NOT")) {
      List<List<Integer>> rows =
          IntStream.range(0, count)
              .filter(e -> e % 2 == 0 == type.equals("SAME"))
              .mapToObj(e -> List.of(some.source(e), some.target(e)))
              .toList();
      cypher.run(
          "UNWIND $rows AS row MATCH (a:N {id: row[0]}), (b:N {id: row[1]}) CREATE (a)-[:"
              + type
              + "]->(b)",
          "rows",
          rows);
    }
  }

  private static void updates(LocalServer server, Edges edges, String settings, Samples samples) {
    UpdateSpeed clock = new UpdateSpeed(server, edges);
    Random random = new Random(samples.names().size());
    for (int i = 0; i < 300; i++) {
      int e = random.nextInt(edges.size());
      samples.add("link " + settings, clock.relationships(1));
      if (settings.equals(RULES))
        samples.add("veto " + settings, veto(server, clock, edges.source(e), edges.target(e)));
    }
  }

  private static double veto(LocalServer server, UpdateSpeed clock, int a, int b) {
    return clock.timeFromCommit(
        inside -> inside.run(VETO, "a", a, "b", b), () -> new Cypher(server::query).call("update"));
  }

  private static void worstCase(Report report) throws IOException {
    Random random = new Random(1);
    Edges edges = new Edges();
    for (int node = 1; node < 1_000_000; node++)
      edges
          .add(node, random.nextInt(node), random.nextDouble() + 0.01)
          .add(node, random.nextInt(node), random.nextDouble() + 0.01);
    try (LocalServer server = Servers.load(Servers.named("identity"), edges)) {
      new Cypher(server::query).call("detect", "variant: 'components', keepApart: 'NOT'");
      UpdateSpeed clock = new UpdateSpeed(server, edges);
      double ordinary = clock.oneRelationship();
      row(
          report,
          "one veto inside a component of a million nodes",
          veto(server, clock, 7, 999_999),
          ordinary);
    }
  }

  private static void row(Report report, String name, double millis, double base) {
    report.row(name, millis, base, Report.times(millis / base));
  }
}

package org.labelrank.bench;

import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;
import org.labelrank.testkit.SmallGroups;

/** What link nodes and the user's figures cost, beside direct links and no figures. */
final class PaymentCost {
  private static final String THROUGH =
      "nodeLabels: 'N', relationshipTypes: 'NONE', linkNodes: {Payment: {from: 'PAYS', to: 'TO'}}";
  private static final String DIRECT = "nodeLabels: 'N', relationshipTypes: 'E'";
  private static final String PAY =
      "MATCH (a:N {id: $a}), (b:N {id: $b}) CREATE (a)-[:PAYS]->(:Payment)-[:TO]->(b)";
  private static final String FIGURES =
      IntStream.range(0, 8)
          .mapToObj(
              i -> "s%d: {share: {id: {gte: %d}}}, m%d: {mean: 'v'}".formatted(i, 9999 * i, i))
          .collect(Collectors.joining(", ", "figures: {", "}"));

  private final Report report;
  private final LocalServer server;
  private final Cypher cypher;
  private final Edges edges;
  private final UpdateSpeed clock;

  private PaymentCost(Report report, LocalServer server, Edges edges) {
    this.report = report;
    this.server = server;
    this.edges = edges;
    cypher = new Cypher(server::query);
    clock = new UpdateSpeed(server, edges);
  }

  static void run(Report report, Edges edges) throws IOException {
    try (LocalServer server = Servers.load(Servers.named("payments"), edges)) {
      report.table(
          "Payments as nodes, and figures", "case", "value", "against", "its value", "ratio");
      PaymentCost cost = new PaymentCost(report, server, edges);
      cost.figures();
      cost.linkNodes();
    }
  }

  private void figures() {
    cypher.run("MATCH (n:N) CALL (n) { SET n.v = n.id / 7.0 } IN TRANSACTIONS OF 20000 ROWS");
    row(
        "heap with 16 figures, MB",
        heap("levels: 2, " + FIGURES),
        "its estimate",
        cypher.call("estimate", "levels: 2, " + FIGURES).real("retainedBytes") / 1e6);
    row("heap with 16 figures, MB", heap("levels: 2, " + FIGURES), "without", heap("levels: 2"));
    cypher.call("detect", "levels: 2, overwrite: true");
    Samples samples = new Samples();
    for (int round = -3; round < 4; round++) {
      if (round == 0) samples.clear();
      for (String figures : List.of("figures: {}", FIGURES)) {
        cypher.call("configure", figures);
        IntStream.range(0, 400).forEach(i -> samples.add(figures, clock.relationships(1)));
      }
    }
    row(
        "an update with 16 figures, ms",
        samples.median(FIGURES),
        "without",
        samples.median("figures: {}"));
    cypher.call("drop");
  }

  private void linkNodes() {
    cypher.run(
        "MATCH (a)-[:E]->(b) CALL (a, b) { CREATE (a)-[:PAYS]->(:Payment)-[:TO]->(b) } IN TRANSACTIONS OF 20000 ROWS");
    row("heap through link nodes, MB", heap(THROUGH), "direct links", heap(DIRECT));
    int[] nodes = edges.nodes();
    cypher.run(
        "MATCH (m:N {id: $merchant}), (a:N) WHERE a <> m UNWIND range(1, $each) AS i CALL (a, m) { CREATE (a)-[:PAYS]->(:Payment)-[:TO]->(m) } IN TRANSACTIONS OF 20000 ROWS",
        "each",
        1 + 1_000_000 / nodes.length,
        "merchant",
        nodes[0]);
    cypher.call("detect", THROUGH + ", overwrite: true");
    Random random = new Random(1);
    Samples samples = new Samples();
    for (int round = -500; round < 300; round++) {
      if (round == 0) samples.clear();
      int e = random.nextInt(edges.size());
      for (String kind : List.of("ordinary", "merchant"))
        samples.add(
            kind,
            clock.timeFromCommit(
                inside ->
                    inside.run(
                        PAY,
                        "a",
                        edges.source(e),
                        "b",
                        kind.equals("merchant") ? nodes[0] : edges.target(e)),
                () -> cypher.call("update")));
    }
    row(
        "a payment to a merchant with a million, ms",
        samples.median("merchant"),
        "an ordinary payment",
        samples.median("ordinary"));
  }

  private double heap(String settings) {
    cypher.call("detect", settings + ", overwrite: true");
    cypher.call("update");
    long with = server.liveHeap();
    cypher.call("drop");
    return (with - server.liveHeap()) / 1e6;
  }

  private void row(String name, double value, String against, double base) {
    report.row(name, value, against, base, Report.times(value / base));
  }

  /** Planted rings arrive in a replay, once as relationships and once as payments. */
  static void rings(Report report, Edges graph) throws IOException {
    Edges timed = new Edges();
    graph.forEach(
        (a, b, weight) ->
            timed.add(a, b, (double) Math.max(0, 1000L * timed.size() / graph.size() - 900)));
    Random random = new Random(1);
    SmallGroups.shapes(graph, SmallGroups.Shape.DENSE, 30, 1)
        .edges()
        .forEach((a, b, weight) -> timed.add(a, b, 1 + random.nextInt(99)));
    try (LocalServer server = Servers.load(Servers.named("payments"), timed)) {
      Cypher cypher = new Cypher(server::query);
      cypher.run(
          "MATCH (a)-[r:E]->(b) CREATE (a)-[:PAYS]->(:Payment {weight: r.weight})-[:TO]->(b)");
      String alerts =
          "CALL labelrank.replay({%s, levels: 2, timeProperty: 'weight', relationshipWeightProperty: null, step: 1, alerts: {ring: {size: {gte: 6, lte: 200}, density: {gte: 0.35}, innerLinks: {gte: 8}}}}) YIELD alerts UNWIND alerts AS alert RETURN alert";
      List<Row> direct = cypher.run(alerts.formatted(DIRECT));
      report.note(
          "Rings through link nodes: "
              + direct.size()
              + " alerts with direct links, and "
              + (direct.equals(cypher.run(alerts.formatted(THROUGH))) ? "the same" : "others")
              + " through payments.");
    }
  }
}

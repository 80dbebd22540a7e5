package org.labelrank.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;

class BacktestTest extends EmbeddedTestBase {
  private static final String SETTINGS =
      "nodeLabels: 'A', timeProperty: 'at', step: 1, untilProperty: 'closed', arrivals: true, figures: {bad: {count: {fraud: true}, since: 'flagged'}}";

  @ParameterizedTest
  @ValueSource(strings = {"variant: 'components'", "levels: 2, window: 6"})
  void noRowChangesWhenLaterFactsAreAdded(String method) {
    Random random = new Random(Long.getLong("seed", 1));
    cypher.run("UNWIND range(0, 39) AS id CREATE (:A {id: id})");
    List<Row> past = List.of();
    for (int now = 0; now < 25; now++) {
      for (int link = 0; link < 4; link++)
        cypher.run(
            "MATCH (a:A {id: $a}), (b:A {id: $b}) CREATE (a)-[:PAID {at: $now}]->(b)",
            "a",
            random.nextInt(40),
            "b",
            random.nextInt(40),
            "now",
            now);
      cypher.run(
          "MATCH (a:A {id: $a}) WHERE a.fraud IS NULL SET a.fraud = true, a.flagged = $now",
          "a",
          random.nextInt(40),
          "now",
          now);
      cypher.run(
          "MATCH (a:A {id: $a}) WHERE a.closed IS NULL SET a.closed = $now",
          "a",
          random.nextInt(120),
          "now",
          now);
      cypher.run(
          "MATCH (:A {id: $a})-[r]->() WHERE r.closed IS NULL SET r.closed = $now",
          "a",
          random.nextInt(40),
          "now",
          now);
      List<Row> rows =
          cypher.run(
              "CALL labelrank.replay({"
                  + SETTINGS
                  + ", "
                  + method
                  + ", moves: 'all', alerts: {hot: {bad: {gte: 2}}}}) YIELD nodeCount, modularity, events, moves, alerts, arrivals RETURN *");
      assertThat(rows.subList(0, now)).isEqualTo(past);
      past = rows;
    }
    assertThat(past).anyMatch(row -> !row.list("alerts").isEmpty());
  }

  @Test
  void anArrivalSeesTheSnapshotBefore() {
    cypher.run(
        """
        CREATE (a:A {fraud: true, flagged: 2}), (b:A), (c:A {closed: 3}), (d:A)
        CREATE (a)-[:PAID {at: 1}]->(b), (c)-[:PAID {at: 2}]->(b), (b)-[:PAID {at: 3}]->(d), (d)-[:PAID {at: 4}]->(a)""");
    assertThat(
            cypher.run(
                "CALL labelrank.replay({variant: 'components', "
                    + SETTINGS
                    + "}) YIELD arrivals UNWIND arrivals AS a RETURN [a.link.at, a.start.size, a.start.figures.bad, a.end.size, a.end.figures.bad] AS seen"))
        .extracting(row -> row.get("seen").toString())
        .containsExactly(
            "[1, 0, null, 0, null]", "[2, 0, null, 2, 0]", "[3, 3, 1, 0, null]", "[4, 3, 1, 3, 1]");
  }

  @Test
  void aModelsWholeConfigurationIsAccepted() {
    cypher.run("MATCH ()-[r]->() SET r.at = datetime('2029-12-31')");
    Object configuration =
        cypher
            .call(
                "detect",
                "window: {property: 'at', duration: 'P30D'}, communityLabel: 'C', nodeFilter: {id: {gte: 0}}, figures: {ids: {sum: 'id'}}")
            .get("configuration");
    for (String procedure : List.of("stream", "stats", "estimate"))
      assertThat(cypher.run("CALL labelrank." + procedure + "($c)", "c", configuration))
          .isNotEmpty();
    assertThat(
            cypher
                .one(
                    "WITH $c AS c CALL labelrank.replay(c{.*, step: 'P1D'}) YIELD warnings RETURN warnings",
                    "c",
                    configuration)
                .<String>list("warnings"))
        .hasSize(2)
        .allMatch(warning -> warning.contains("today's values"));
  }
}

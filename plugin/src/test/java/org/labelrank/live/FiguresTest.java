package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.RandomWrites;
import org.labelrank.testkit.Rounds;

class FiguresTest extends EmbeddedTestBase {
  private static final String FIGURES =
      "figures: {bad: {count: {fraud: true}}, known: {share: {fraud: true}}, total: {sum: 'v'}, usual: {mean: 'v'}}";
  private static final List<String> WRITES =
      List.of(
          "MERGE (a:N {id: $a}) MERGE (b:N {id: $b}) CREATE (a)-[:E]->(b)",
          "MERGE (a:N {id: $a}) SET a:M, a.v = $b / 10.0",
          "MERGE (a:N {id: $a}) SET a:M, a.fraud = $b % 2 = 0",
          "MATCH (a:N {id: $a}) SET a.v = 10.0 ^ (7 * $b)",
          "MATCH (a:N) WHERE a.v > 99 REMOVE a.v",
          "MATCH (a:N {id: $a}) REMOVE a:M",
          "MATCH (a:N {id: $a}) DETACH DELETE a");

  private List<Row> alerts() {
    cypher.call("update");
    return cypher.run(
        "CALL labelrank.alerts() YIELD rule, size, figures, communityId, node RETURN rule, size, figures, communityId, node.key AS key");
  }

  @Test
  void figuresEqualCyphersAggregatesAfterChurn() {
    cypher.call(
        "detect",
        "levels: 2, memberLabels: 'M', levelsProperty: 'ids', communityLabel: 'C', communityProperties: {money: 'total'}, "
            + FIGURES);
    Random random = new Random(Long.getLong("seed", 1));
    for (int round = 0; round < Rounds.of(55, 3000); round++) {
      new RandomWrites(random, WRITES, 0, 30).run(cypher, 5);
      if (round % 50 == 49) neo4j.restart();
      cypher.call("update");
      assertThat(
              cypher.run(
                  """
          UNWIND [0, 1] AS level CALL labelrank.communities({level: level}) YIELD communityId AS id, figures AS f
          MATCH (n:M), (c:C {id: id}) WHERE id IN n.ids
          WITH f, c, count(n) AS size, sum(toInteger(n.fraud)) AS bad, sum(n.v) AS total, avg(n.v) AS usual
          WHERE f.bad <> bad OR f.known <> 1.0 * bad / size OR abs(f.total - total) > 1e-9 * total OR c.money <> f.total
            OR (f.usual IS NULL) <> (usual IS NULL) OR abs(f.usual - usual) > 1e-9 * usual
          RETURN f, size, bad, total, usual"""))
          .isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-200})
  void aSumIsRightAfterEachOfItsLargeValuesLeaves(double unit) {
    List<Double> values = List.of(1e100 * unit, 1e60 * unit, 2.5 * unit);
    cypher.run("MATCH (n:N) SET n.v = $values[n.id]", "values", values);
    cypher.call("detect", FIGURES);
    for (int gone = 0; gone < 2; gone++) {
      cypher.run("MATCH (n:N {id: $id}) REMOVE n.v", "id", gone);
      cypher.call("update");
      assertThat(
              cypher.run(
                  "CALL labelrank.communities({orderBy: 'total', limit: 1}) YIELD figures RETURN figures.total AS total"))
          .extracting(row -> row.get("total"))
          .containsExactly(values.get(gone + 1));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aChangedPropertyAloneFiresARule(boolean unseen) {
    cypher.run("MATCH (n:N) SET n.fraud = n.id < 2, n.v = n.id");
    cypher.call("detect");
    cypher.call("configure", FIGURES + ", alerts: {hot: {known: {gte: 0.3}}}");
    assertThat(alerts()).as("community 0 is spared").isEmpty();
    assertThat(cypher.call("communities", "orderBy: 'total', limit: 1").integer("communityId"))
        .isEqualTo(1);
    Runnable flag = () -> cypher.run("MATCH (n:N) WHERE n.id > 7 SET n.fraud = true");
    if (unseen) neo4j.withoutPlugin(flag);
    else flag.run();
    for (int round = 0; round < 2; round++, neo4j.restart())
      assertThat(alerts())
          .singleElement()
          .extracting(row -> row.get("figures"))
          .isEqualTo(Map.of("bad", 2L, "known", 0.4, "total", 35.0, "usual", 7.0));
    cypher.run("MATCH (n:N {id: 9}) SET n.v = 'lots'");
    cypher.call("update");
    assertThat(cypher.call("status").<String>list("warnings"))
        .anyMatch(
            warning ->
                warning.contains("'figures.total', 1 member has") && warning.contains("'lots'"));
  }

  @Test
  void aCrowdedDeviceFiresOnceEachTimeThatItPassesItsCap() {
    String use =
        "MERGE (d:Device {key: $key}) WITH d UNWIND range(1, $n) AS i CREATE (:Account)-[:USES]->(d)";
    String settings =
        "variant: 'components', memberLabels: 'Account', nodeLabels: {Account: {}, Device: {maxDegree: 10}}";
    String rule = "alerts: {crowded: {overMaxDegree: 'Device'}}";
    cypher.run(use, "key", "spared", "n", 20);
    cypher.run(use, "key", "slow", "n", 10);
    cypher.call("detect", settings);
    cypher.call("configure", rule);
    cypher.run(use, "key", "slow", "n", 1);
    alerts();
    neo4j.withoutPlugin(() -> cypher.run(use, "key", "fast", "n", 12));
    alerts();
    cypher.run(use, "key", "slow", "n", 1);
    cypher.call("detect", settings + ", " + rule);
    neo4j.restart();
    assertThat(alerts())
        .extracting(
            row -> row.get("key") + " " + row.get("size") + " " + row.values().get("communityId"))
        .containsExactly("slow 11 0", "fast 12 null");
    cypher.run("MATCH (:Device {key: 'fast'})-[r]-() WITH r LIMIT 2 DELETE r");
    assertThat(alerts()).hasSize(2);
    cypher.run(use, "key", "fast", "n", 1);
    assertThat(alerts()).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{Size: {sum: 'v'}} | needs another name",
        "{x: {sum: 'communityId'}} | both name the property",
        "{x: {sum: 'v', mean: 'v'}} | exactly one of",
        "{x: {avg: 'v'}} | Allowed here: count, share",
        "{x: {share: 'fraud'}} | 'share' must be a map"
      })
  void aMalformedFigureIsRefusedByName(String figures, String message) {
    assertRefused("CALL labelrank.detect({figures: " + figures + "})", "'figures.", message);
    cypher.call("detect");
    assertRefused("CALL labelrank.configure({figures: " + figures + "})", "'figures.", message);
  }
}

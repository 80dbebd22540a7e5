package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.IdentityOracle;
import org.labelrank.testkit.RandomWrites;
import org.labelrank.testkit.Rounds;

class IdentityTest extends EmbeddedTestBase {
  private static final String RULES =
      "relationshipTypes: 'E', keepTogether: 'SAME', keepApart: 'NOT', mustAgree: 'passport', mustDiffer: 'source'";
  private static final String PAIR =
      "MERGE (a:N {id: $a}) ON CREATE SET a.org = $a / 20 MERGE (b:N {id: $b}) ON CREATE SET b.org = $b / 20 CREATE (a)-[:%s {weight: 1 + $b %% 3}]->(b)";
  private static final List<String> WRITES =
      List.of(
          PAIR.formatted("E"),
          PAIR.formatted("E"),
          PAIR.formatted("E"),
          PAIR.formatted("SAME"),
          PAIR.formatted("NOT"),
          "MATCH (n:N {id: $a}) SET n.passport = ['x', 'y', ' ', null][$b % 4]",
          "MATCH (n:N {id: $a}) SET n.source = [1, 1.0, 2, null][$b % 4]",
          "MATCH (:N {id: $a})-[r:SAME|NOT]-() DELETE r",
          "MATCH (n:N {id: $a}) DETACH DELETE n");

  @ParameterizedTest
  @ValueSource(strings = {"variant: 'components'", "levels: 3, maxGroupSize: 5"})
  void everyRuleHoldsThroughTheUpdaterAndRestarts(String method) {
    cypher.clear();
    Random random = new Random(Long.getLong("seed", 1));
    String settings = method + ", tenantProperty: 'org', levelsProperty: 'ids', " + RULES;
    cypher.run(WRITES.get(0), "a", 50, "b", 51);
    cypher.call("detect", settings);
    Runnable writes =
        () ->
            new RandomWrites(random, WRITES, 0, 40)
                .near(a -> (a + 1 + random.nextInt(5)) % 40)
                .run(cypher, 8);
    for (int round = 1; round < Rounds.of(35, 2000); round++) {
      if (round % 7 == 0) neo4j.withoutPlugin(writes);
      else writes.run();
      if (round % 23 == 0) cypher.call("detect", settings);
      cypher.awaitState("READY");
      IdentityOracle oracle =
          new IdentityOracle(
              pairs("E|SAME"),
              pairs("SAME"),
              pairs("NOT"),
              values("nullIf(n.passport, ' ')"),
              values("toInteger(n.source)"));
      assertThat(oracle.faults(cypher.levels("ids"), method.contains("components")))
          .as("round %d", round)
          .isEmpty();
    }
    long version = cypher.call("update").integer("version");
    neo4j.restart();
    assertThat(cypher.call("update").integer("version")).isEqualTo(version);
  }

  private Edges pairs(String types) {
    Edges edges = new Edges();
    cypher
        .run("MATCH (a:N)-[:" + types + "]->(b:N) WHERE a.org = b.org RETURN a.id AS a, b.id AS b")
        .forEach(row -> edges.add((int) row.integer("a"), (int) row.integer("b")));
    return edges;
  }

  private Map<Integer, Object> values(String expression) {
    return cypher
        .run(
            "MATCH (n:N) WITH n.id AS id, " + expression + " AS v WHERE v IS NOT NULL RETURN id, v")
        .stream()
        .collect(Collectors.toMap(row -> (int) row.integer("id"), row -> row.get("v")));
  }

  @Test
  void aContradictionIsNamedUntilItIsWithdrawn() {
    cypher.call("detect", "relationshipFilter: {weight: {gte: 1}}, " + RULES);
    cypher.run("MATCH (a:N {id: 1}), (b:N {id: 6}) CREATE (a)-[:SAME]->(b), (a)-[:NOT]->(b)");
    assertThat(cypher.call("update").integer("communityCount")).isEqualTo(2);
    neo4j.restart();
    assertThat(cypher.awaitState("READY").<String>list("warnings"))
        .anyMatch(
            warning ->
                warning.startsWith("1 decision")
                    && warning.contains((String) value("MATCH (n:N {id: 6}) RETURN elementId(n)")));
    cypher.run("MATCH ()-[r:NOT]->() DELETE r");
    assertThat(cypher.call("update").integer("communityCount")).isEqualTo(1);
    assertThat(cypher.call("status").<String>list("warnings"))
        .noneMatch(warning -> warning.contains("decision"));
    assertRefused(
        "CALL labelrank.detect({variant: 'classic', mustAgree: 'passport'})",
        "'mustAgree' needs variant");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "variant: 'components' | SET new.passport = 'y'",
        "levels: 2 | SET new.passport = 'y'",
        "levels: 2 | CREATE (new)-[:NOT]->(a)",
        "levels: 1 | CREATE (new)-[:SAME {weight: 0.1}]->(b) SET new.passport = 'y'"
      })
  void previewRespectsTheRules(String method, String decision) {
    cypher.run("MATCH (a:N {id: 0}), (b:N {id: 5}) SET a.passport = 'x', b.passport = 'y'");
    cypher.call("detect", method + ", " + RULES);
    assertThat(
            value(
                "MATCH (a:N {id: 1}), (b:N {id: 6}) CREATE (a)<-[:E {weight: 3}]-(new:N)-[:E]->(b) "
                    + decision
                    + " WITH new, b CALL labelrank.preview({nodes: [new]}) YIELD communityIds RETURN communityIds[0] = b.communityId"))
        .isEqualTo(true);
  }

  @Test
  void aReplayFollowsDecisionsInTime() {
    cypher.run(
        "MATCH (a:N {id: 0})-[r]->(b:N {id: 5}) SET r.at = 0, r.weight = 0.5 CREATE (a)-[:NOT {at: 1, until: 2}]->(b)");
    assertThat(
            cypher.run(
                "CALL labelrank.replay({variant: 'components', timeProperty: 'at', untilProperty: 'until', step: 1, to: 2, "
                    + RULES
                    + "})"))
        .extracting(row -> row.integer("communityCount"))
        .containsExactly(1L, 2L, 1L);
  }
}

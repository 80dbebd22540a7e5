package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.RandomWrites;
import org.labelrank.testkit.Rounds;
import org.neo4j.graphdb.Transaction;

/**
 * Community nodes under random writes, whole-node saves, open transactions and changes of any key.
 */
class RandomSettingsTest extends EmbeddedTestBase {
  private static final List<String> WRITES =
      List.of(
          "MERGE (a:N {id: $a}) MERGE (b:N {id: $b}) SET a.org = 'a', b.org = 'a' CREATE (a)-[:E]->(b)",
          "MATCH (a:N {id: $a}), (b:N {id: $b}) CREATE (a)-[:E]->(b)",
          "MATCH (:N {id: $a})-[r:E]-() WITH r LIMIT 1 DELETE r",
          "MATCH (n:N {id: $a}) DETACH DELETE n");

  /** Each key has these values, of which a repeated detect picks one. */
  private static final List<List<String>> KEYS =
      List.of(
          List.of("levels: 2, maxGroupSize: 3", "levels: 3", "levels: 2"),
          List.of("communityLabel: 'C'", "communityLabel: 'D'"),
          List.of(
              "memberRelationship: 'IN_COMMUNITY'",
              "memberRelationship: 'PARENT_COMMUNITY'",
              "memberRelationship: {reverse: true}",
              "memberRelationship: null"),
          List.of(
              "communityProperties: {uuid: 'key', n: 'size'}",
              "communityProperties: {n: 'level', born: 'createdAt'}",
              "communityProperties: null"),
          List.of("onEnd: 'retire'", "onEnd: 'archive'"),
          List.of(
              "parentRelationship: 'PARENT_COMMUNITY'",
              "parentRelationship: 'IN_COMMUNITY'",
              "parentRelationship: {type: 'IN_COMMUNITY', reverse: true}"),
          List.of("tenantProperty: 'org'", "tenantProperty: null"),
          List.of("nodeLabels: 'N'", "nodeLabels: null"),
          List.of("resolution: 1", "resolution: 2"));

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void noSummaryIsLostOrStranded(long seed) {
    Random random = new Random(seed);
    cypher.run("MATCH (n:N) SET n.org = 'a'");
    detect(random);
    Set<Object> summaries = new HashSet<>();
    for (int round = 0; round < Rounds.of(20, 1000); round++) {
      if (round % 4 == 3) detect(random);
      String save =
          random.nextBoolean()
              ? "SET c = {summary: id}"
              : "SET c.summary = id REMOVE c:_LabelRankCommunity";
      summaries.addAll(
          cypher
              .one(
                  "MATCH (c:_LabelRankCommunity) WHERE c.size > 0 AND c.id % 3 = $k WITH c, c.id AS id "
                      + save
                      + " RETURN collect(id) AS ids",
                  "k",
                  random.nextInt(3))
              .list("ids"));
      write(random);
      cypher.awaitState("READY");
      try (Transaction open = neo4j.db().beginTx()) {
        // No write below needs these nodes, but the updater does.
        open.execute("MATCH (c:_LabelRankCommunity) WHERE c.id % 2 = 0 SET c.held = true").close();
        cypher.run(
            "MATCH (a:N {id: $a}), (b:N {id: $b}) CREATE (a)-[:E {weight: 3}]->(b)",
            "a",
            random.nextInt(30),
            "b",
            random.nextInt(30));
        LockSupport.parkNanos(random.nextInt(10_000_000));
      }
      if (random.nextInt(4) == 0) cypher.call("update");
      cypher.awaitState("READY");
      cypher.checkInvariants(false, true);
      assertThat(
              cypher
                  .one("MATCH (c:_LabelRankCommunity) RETURN collect(c.summary) AS all")
                  .list("all"))
          .as("round %d", round)
          .containsExactlyInAnyOrderElementsOf(summaries);
      assertThat(cypher.run("MATCH (c) WHERE c.size > 0 AND c.summary <> c.id RETURN c.id"))
          .isEmpty();
      neo4j.freeIds();
    }
    cypher.call("drop", "removeProperties: true");
    assertThat(cypher.count("MATCH (c:_LabelRankCommunity) RETURN count(c)"))
        .isEqualTo(summaries.size());
    assertThat(cypher.count("MATCH ()-[r:!E]->() RETURN count(r)")).isZero();
  }

  private void detect(Random random) {
    cypher.call(
        "detect",
        KEYS.stream()
            .map(values -> values.get(random.nextInt(values.size())))
            .collect(Collectors.joining(", ", "levelsProperty: 'ids', ", "")));
  }

  private void write(Random random) {
    new RandomWrites(random, WRITES, 0, 30).near(a -> a / 6 * 6 + random.nextInt(6)).run(cypher, 4);
  }
}

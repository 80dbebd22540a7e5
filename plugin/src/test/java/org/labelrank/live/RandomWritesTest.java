package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.Embedded;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.engine.View;
import org.labelrank.graph.NodeIndex;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Measures;
import org.labelrank.testkit.RandomWrites;
import org.labelrank.testkit.Rounds;
import org.neo4j.graphdb.Transaction;

/**
 * The database is the model: after any writes, rollbacks and restarts, the plugin must agree with
 * it.
 */
class RandomWritesTest extends EmbeddedTestBase {
  private static final int IDS = 50;
  private static final List<Object> WEIGHTS = List.of(1, 2.5, 7, " 3 ", 0, "1,5", -1);
  private static final String LINK =
      "MATCH (a:U {id: $a}), (b:U {id: $b}) CREATE (a)-[:E {weight: $w}]->(b)";
  private static final String SOME_LINK = "MATCH (:U {id: $a})-[r]-() WITH r LIMIT 1 ";
  private static final List<String> WRITES =
      List.of(
          "MERGE (a:U {id: $a}) ON CREATE SET a:N MERGE (b:U {id: $b}) ON CREATE SET b:N CREATE (a)-[:E]->(b)",
          "MERGE (a:U {id: $a}) ON CREATE SET a:N",
          LINK,
          LINK,
          LINK,
          LINK,
          SOME_LINK + "DELETE r",
          SOME_LINK + "SET r.weight = $w",
          SOME_LINK + "REMOVE r.weight",
          "MATCH (n:U {id: $a}) DETACH DELETE n",
          "MATCH (n:N {id: $a}) SET n.note = $w");
  private static final List<String> EDITS =
      List.of(
          "MATCH (n:N {id: $a}) SET n.communityId = $w",
          "MATCH (n:N {id: $a}) REMOVE n.communityId");
  private static final List<String> SCOPE_WRITES =
      List.of(
          "MATCH (n:U {id: $a}) REMOVE n:N",
          "MATCH (n:U {id: $a}) SET n:N",
          "MATCH (n:U {id: $a}) SET n:N",
          "MATCH (a:U {id: $a}), (b:U {id: $b}) CREATE (a)-[:F]->(b)");

  @Override
  protected boolean needsReusedIds() {
    return true;
  }

  @ParameterizedTest
  @CsvSource({
    "1, multilevel, UNDIRECTED, true, true, 3",
    "2, multilevel, NATURAL, false, false, 1",
    "3, classic, REVERSE, true, false, 1",
    "4, multilevel, REVERSE, false, true, 4",
    "5, components, NATURAL, true, true, 1"
  })
  void thePluginAgreesWithTheDatabase(
      long seed, String variant, String orientation, boolean scoped, boolean auto, int levels) {
    Random random = new Random(seed);
    List<String> writes = new ArrayList<>(WRITES);
    if (scoped) writes.addAll(SCOPE_WRITES);
    String settings =
        "variant: '%s', orientation: '%s', autoUpdate: %s, membershipProperty: 'in'%s"
                .formatted(
                    variant,
                    orientation,
                    auto,
                    scoped ? ", nodeLabels: 'N', relationshipTypes: 'E'" : "")
            + (levels > 1
                ? ", communityLabel: 'Community', levelsProperty: 'ids', maxGroupSize: 4, levels: "
                    + levels
                : "");
    cypher.clear();
    neo4j.useUpFreeIds();
    cypher.call("detect", settings);
    Map<Long, Set<Object>> holders = new HashMap<>();
    long version = 0;
    for (int round = 1; round <= Rounds.of(35, 1000); round++) {
      for (int left = random.nextInt(4); left >= 0; left--) write(neo4j, random, writes);
      // Nothing tells a hand-made value on a node that has left the scope from the user's own.
      if (round % 5 == 0 && (!scoped || round % 10 == 0)) {
        cypher.call("update");
        write(neo4j, random, EDITS);
      } else if (round % 34 == 0) {
        neo4j.withoutPlugin(() -> IntStream.range(0, 3).forEach(i -> write(neo4j, random, writes)));
      } else if (round % 17 == 0) {
        neo4j.restart();
      } else if (round % 29 == 0) {
        cypher.run("MATCH ()-[r]->() WHERE r.weight IN ['1,5', -1] SET r.weight = 1");
        cypher.call("detect", settings);
      }
      // Waiting inside update keeps a transaction open, and so Neo4j from reusing ids.
      long now =
          (auto && round % 2 == 0 ? cypher.awaitState("READY") : cypher.call("update"))
              .integer("version");
      assertThat(now).isGreaterThanOrEqualTo(version);
      version = now;
      cypher.checkInvariants(!orientation.equals("UNDIRECTED"), !variant.equals("classic"));
      if (variant.equals("components"))
        assertThat(Measures.groups(cypher.ids()))
            .isEqualTo(
                Measures.groups(
                    cypher.stream(
                        "variant: 'components', nodeLabels: 'N', relationshipTypes: 'E', relationshipWeightProperty: null, relationshipFilter: {weight: {gt: 0, orAbsent: true}}")));
      assertThat(neo4j.read(RandomWritesTest::links))
          .as("round %d", round)
          .isEqualTo(storedLinks(cypher, orientation));
      assertThat(cypher.call("status").integer("skippedRelationships"))
          .isEqualTo(
              cypher.count("MATCH (:N)-[r:E]->(:N) WHERE r.weight IN ['1,5', -1] RETURN count(r)"));
      assertThat(
              cypher.run(
                  """
            MATCH (n:N) WITH collect(n) AS nodes CALL labelrank.memberships({nodes: nodes}) YIELD node, memberships
            WITH node, memberships WHERE [node.inIds, node.inProbabilities, node.communityId] <>
              [[m IN memberships | m.communityId], [m IN memberships | m.probability], memberships[0].communityId]
              OR node.inIds IS NULL
            RETURN properties(node), memberships"""))
          .as("stale lists in round %d", round)
          .isEmpty();
      for (Row row : cypher.run("MATCH (n:N) RETURN id(n) AS internal, n.id AS id")) {
        holders
            .computeIfAbsent(row.integer("internal"), id -> new HashSet<>())
            .add(row.integer("id"));
      }
      neo4j.freeIds();
    }
    assertThat(holders.values())
        .as("some node id was used again")
        .anyMatch(nodes -> nodes.size() > 1);
  }

  private static void write(Embedded neo4j, Random random, List<String> statements) {
    try (Transaction tx = neo4j.db().beginTx()) {
      new RandomWrites(random, statements, 0, IDS)
          .near(
              a -> random.nextInt(4) == 0 ? random.nextInt(IDS) : a / 10 * 10 + random.nextInt(10))
          .with("w", () -> WEIGHTS.get(random.nextInt(WEIGHTS.size())))
          .run(
              new Cypher(
                  (statement, parameters) -> tx.execute(statement, parameters).stream().toList()),
              6);
      if (random.nextInt(6) > 0) tx.commit();
    }
  }

  private static Map<List<Long>, Double> links(View view) {
    NodeIndex nodes = view.graph().nodes();
    Map<List<Long>, Double> links = new HashMap<>();
    for (int a = 0; a < nodes.bound(); a++) {
      for (int b = 0; b < nodes.bound(); b++) {
        if (view.graph().weight(a, b) != 0)
          links.put(List.of(nodes.id(a), nodes.id(b)), view.graph().weight(a, b));
      }
    }
    return links;
  }

  private static Map<List<Long>, Double> storedLinks(Cypher cypher, String orientation) {
    Map<List<Long>, Double> links = new HashMap<>();
    for (Row row :
        cypher.run(
            "MATCH (a:N)-[r:E]->(b:N) WITH a, b, toFloat(coalesce(r.weight, 1)) AS w WHERE w > 0 RETURN id(a) AS a, id(b) AS b, w")) {
      Set<List<Long>> pairs = new HashSet<>();
      if (!orientation.equals("REVERSE")) pairs.add(List.of(row.integer("a"), row.integer("b")));
      if (!orientation.equals("NATURAL")) pairs.add(List.of(row.integer("b"), row.integer("a")));
      pairs.forEach(pair -> links.merge(pair, row.real("w"), Double::sum));
    }
    return links;
  }
}

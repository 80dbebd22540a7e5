package org.labelrank.scope;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.engine.View;
import org.labelrank.graph.NodeIndex;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.RandomWrites;
import org.labelrank.testkit.Rounds;

/**
 * Cypher says what is in scope. The model must agree after any writes, and so must a plain model on
 * a copy.
 */
class RandomScopesTest extends EmbeddedTestBase {
  private static final String SETTINGS =
      """
      excludeLabels: ['Chunk', 'Copy'], nodeFilter: {score: {gte: 2}}, maxDegree: 4, excludeTypes: 'NOISE',
      relationshipFilter: {gone: {exists: false}}, window: {property: 'at', duration: 'PT20S', unit: 'seconds'},
      relationshipTypes: {BOUGHT: {weightProperty: 'price', factor: 5, orientation: 'REVERSE'}, `*`: {}}""";
  private static final String NODES =
      "MATCH (n:N) WHERE NOT n:Chunk AND n.score >= 2 AND (NOT $tenants OR n.team IS NOT NULL) ";
  private static final String LINKS =
      NODES
          + """
      WITH collect(n) AS nodes UNWIND nodes AS a MATCH (a)-[r:E|BOUGHT]->(b)
      WHERE b IN nodes AND r.gone IS NULL AND (r.at IS NULL OR r.at + 20 > $now) AND (NOT $tenants OR a.team = b.team)
      RETURN id(a) AS a, id(b) AS b, r:BOUGHT AS bought, coalesce(CASE WHEN r:BOUGHT THEN r.price END, 1) AS w""";
  private static final String PAIR = "MATCH (a:N {id: $a}), (b:N {id: $b}) ";
  private static final String LINK = "MATCH (:N {id: $a})-[r]-(:N) WITH r LIMIT 1 ";
  private static final List<String> WRITES =
      List.of(
          "MERGE (n:N {id: $a}) SET n.score = 3, n.team = $a / 12",
          "MERGE (n:N {id: $a}) SET n.score = 3, n.team = $a / 12",
          "MATCH (n:N {id: $a}) SET n.score = $x",
          "MATCH (n:N {id: $a}) SET n.team = [null, 0, 1.0, 1][$x]",
          "MATCH (n:N {id: $a}) WHERE $x = 0 SET n:Chunk",
          "MATCH (n:N {id: $a}) REMOVE n:Chunk",
          "MATCH (n:N {id: $a}) WHERE $x = 0 DETACH DELETE n",
          PAIR + "CREATE (a)-[:E]->(b)",
          PAIR + "CREATE (a)-[:E {at: $now}]->(b)",
          PAIR + "CREATE (a)-[:BOUGHT {price: $x + 1, at: $now - $x}]->(b)",
          PAIR + "CREATE (a)-[:NOISE]->(b)",
          LINK + "SET r.gone = CASE WHEN $x = 0 THEN true END",
          LINK + "SET r.at = $now - 7 * $x, r.price = $x + 1",
          LINK + "WHERE $x < 2 DELETE r");

  private record Link(long from, long to, double weight) {}

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1 | false | levels: 3",
        "2 | false | variant: 'classic'",
        "3 | true | levels: 2",
        "4 | true | variant: 'classic'"
      })
  void aScopedModelIsAPlainModelOfWhatIsInScope(long seed, boolean tenants, String method) {
    Random random = new Random(seed);
    String settings = SETTINGS + ", " + method + (tenants ? ", tenantProperty: 'team'" : "");
    cypher.call("detect", settings);
    for (int round = 1; round <= Rounds.of(25, 1000); round++) {
      new RandomWrites(random, WRITES, 0, 24)
          .near(a -> a / 12 * 12 + random.nextInt(14))
          .with("x", () -> random.nextInt(4))
          .with("now", this::now)
          .run(cypher, 24);
      neo4j.clock.addAndGet(1000);
      if (seed == 3 && round == 15) neo4j.restart();
      // Expiry is followed within a quarter of a second.
      neo4j.clock.addAndGet(300 - neo4j.clock.get() % 1000);
      cypher.call("update");
      List<Long> nodes =
          cypher
              .one(NODES + "WITH n ORDER BY id(n) RETURN collect(id(n)) AS ids", "tenants", tenants)
              .list("ids");
      List<Row> relationships = relationships(tenants);
      assertThat(neo4j.read(RandomScopesTest::inMemory))
          .as("round %d", round)
          .isEqualTo(sums(links(relationships)));
      assertThat(
              cypher
                  .one("MATCH (n) WHERE n.communityId IS NOT NULL RETURN collect(id(n)) AS ids")
                  .<Long>list("ids"))
          .containsExactlyInAnyOrderElementsOf(nodes);
      if (round % 15 != 0) continue;
      for (String procedure : List.of("estimate", "detect"))
        assertThat(cypher.call(procedure, settings).values())
            .containsEntry("nodeCount", (long) nodes.size())
            .containsEntry("relationshipCount", (long) relationships.size());
      if (!tenants)
        assertThat(members(settings, "id(node)"))
            .isEqualTo(onACopy(nodes, links(relationships), method));
    }
  }

  private long now() {
    return neo4j.clock.get() / 1000;
  }

  private List<Row> relationships(boolean tenants) {
    List<Row> all = cypher.run(LINKS, "tenants", tenants, "now", now());
    LongPredicate hub =
        node ->
            all.stream()
                    .filter(r -> r.integer("a") == node != (r.integer("b") == node))
                    .map(r -> r.integer("a") + r.integer("b"))
                    .distinct()
                    .count()
                > 4;
    return all.stream()
        .filter(r -> !hub.test(r.integer("a")) && !hub.test(r.integer("b")))
        .toList();
  }

  private static List<Link> links(List<Row> relationships) {
    List<Link> links = new ArrayList<>();
    for (Row r : relationships) {
      boolean bought = r.get("bought").equals(true);
      links.add(new Link(r.integer("b"), r.integer("a"), (bought ? 5 : 1) * r.real("w")));
      if (!bought) links.add(new Link(r.integer("a"), r.integer("b"), r.real("w")));
    }
    return links;
  }

  private static Map<List<Long>, Double> sums(List<Link> links) {
    return links.stream()
        .collect(Collectors.toMap(link -> List.of(link.from, link.to), Link::weight, Double::sum));
  }

  private static Map<List<Long>, Double> inMemory(View view) {
    NodeIndex nodes = view.graph().nodes();
    List<Link> links = new ArrayList<>();
    for (int a = 0; a < nodes.bound(); a++) {
      for (int b = 0; b < nodes.bound(); b++) {
        if (view.graph().weight(a, b) > 0)
          links.add(new Link(nodes.id(a), nodes.id(b), view.graph().weight(a, b)));
      }
    }
    return sums(links);
  }

  private List<Row> onACopy(List<Long> nodes, List<Link> links, String method) {
    cypher.run(
        "UNWIND $ids AS each CREATE (n:Copy) WITH n ORDER BY id(n) WITH collect(n) AS copies UNWIND range(0, size(copies) - 1) AS i WITH copies[i] AS n, $ids[i] AS id SET n.of = id",
        "ids",
        nodes);
    for (Link link : links)
      cypher.run(
          "MATCH (a:Copy {of: $a}), (b:Copy {of: $b}) CREATE (a)-[:L {weight: $w}]->(b)",
          "a",
          link.from,
          "b",
          link.to,
          "w",
          link.weight);
    List<Row> members = members("nodeLabels: 'Copy', orientation: 'NATURAL', " + method, "node.of");
    cypher.run("MATCH (n:Copy) DETACH DELETE n");
    return members;
  }

  private List<Row> members(String settings, String key) {
    return cypher.run(
        "CALL labelrank.stream({"
            + settings
            + "}) YIELD node, communityIds RETURN "
            + key
            + " AS node, communityIds ORDER BY node");
  }
}

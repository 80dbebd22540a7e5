package org.labelrank.scope;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Measures;
import org.labelrank.testkit.RandomWrites;
import org.labelrank.testkit.Rounds;

class LinkNodesTest extends EmbeddedTestBase {
  private static final String THROUGH =
      "nodeLabels: 'A', relationshipTypes: 'NONE', linkNodes: {Payment: {from: 'PAYS', to: 'TO', weightProperty: 'amount'}}";
  private static final String DIRECT =
      "nodeLabels: 'A', relationshipTypes: 'PAID', relationshipWeightProperty: 'amount'";
  private static final String WHOLE =
      "MERGE (a:A:U {id: $a}) MERGE (b:A:U {id: $b}) CREATE (a)-[:PAYS]->(:Payment:P {key: $a, amount: 1 + $b % 3, at: $b})-[:TO]->(b)";
  private static final List<String> WRITES =
      List.of(
          WHOLE,
          WHOLE,
          "CREATE (:Payment:P {key: $a, amount: 2, at: $b})",
          "MATCH (p:P {key: $a}), (b:U {id: $b}) CREATE (p)-[:PAYS]->(b)",
          "MATCH (p:P {key: $a}), (b:U {id: $b}) CREATE (p)-[:TO]->(b)",
          "MATCH (:P {key: $a})-[r]-() WITH r LIMIT 1 DELETE r",
          "MATCH (p:P {key: $a}) SET p.amount = $b % 4",
          "MATCH (p:P {key: $a}) REMOVE p:Payment",
          "MATCH (p:P) WHERE p.key % 5 = $a % 5 SET p:Payment",
          "MATCH (p:P {key: $a}) DETACH DELETE p",
          "MATCH (a:U {id: $a}) DETACH DELETE a");

  @ParameterizedTest
  @ValueSource(strings = {"variant: 'components'", "levels: 2, orientation: 'NATURAL'"})
  void aModelThroughLinkNodesEqualsOneOverDirectRelationships(String method) {
    cypher.clear();
    Random random = new Random(Long.getLong("seed", 1));
    cypher.call("detect", method + ", " + THROUGH);
    for (int round = 0; round < Rounds.of(40, 2000); round++) {
      new RandomWrites(random, WRITES, 0, 40).run(cypher, 6);
      if (round % 30 == 29) neo4j.restart();
      cypher.run("MATCH ()-[r:PAID]->() DELETE r");
      cypher.run(
          "MATCH (a:A)-[:PAYS]-(p:Payment)-[:TO]-(b:A) WITH DISTINCT a, p, b CREATE (a)-[:PAID {amount: p.amount, at: p.at}]->(b)");
      cypher.call("update");
      assertThat(
              neo4j.<Double>read(
                  view ->
                      view.nodes()
                          .mapToDouble(node -> node * view.graph().degrees().total(view.slot(node)))
                          .sum()))
          .isEqualTo(value("MATCH (a)-[r:PAID]->(b) RETURN 1.0 * sum((id(a) + id(b)) * r.amount)"));
      if (method.contains("components"))
        assertThat(
                Measures.groups(
                    cypher.run("MATCH (a:A) RETURN a.id AS id, a.communityId AS c").stream()
                        .collect(
                            Collectors.toMap(
                                row -> (int) row.integer("id"), row -> row.integer("c")))))
            .isEqualTo(Measures.groups(cypher.stream(method + ", " + DIRECT)));
    }
    assertThat(cypher.stream(method + ", " + THROUGH))
        .isEqualTo(cypher.stream(method + ", " + DIRECT));
    String replay =
        "CALL labelrank.replay({timeProperty: 'at', step: 2, window: 15, moves: 'all', "
            + method
            + ", %s}) YIELD relationshipCount, modularity, moves RETURN relationshipCount, modularity, [m IN moves | [m.node.id, m.to]]";
    assertThat(cypher.run(replay.formatted(THROUGH)))
        .hasSizeGreaterThan(9)
        .isEqualTo(cypher.run(replay.formatted(DIRECT)));
    assertThat(cypher.count("MATCH (p:P) RETURN count(p.communityId)")).isZero();
  }

  @Test
  void aLinkNodeWithTooManyEndsIsSkippedUntilSomeLeaveTheScope() {
    cypher.clear();
    cypher.call("detect", "variant: 'components', linkNodes: 'Payment', excludeLabels: 'Closed'");
    cypher.run(
        "CREATE (p:Payment) FOREACH (i IN range(1, 32) | CREATE (:A {id: i})-[:R]->(p)-[:R]->(:B))");
    assertThat(cypher.call("update").integer("communityCount")).isEqualTo(64);
    assertThat(cypher.call("status").integer("skippedRelationships")).isEqualTo(1);
    assertThat(cypher.call("status").text("lastError")).contains("Payment node", "1024 links");
    cypher.run("MATCH (a:A {id: 7}) SET a:Closed");
    assertThat(cypher.call("update").integer("communityCount")).isEqualTo(1);
    assertThat(cypher.call("status").integer("skippedRelationships")).isZero();
  }

  @Test
  void aWindowReadsTheTimeOnTheLinkNode() {
    cypher.clear();
    cypher.run("CREATE (:A)-[:PAYS]->(:Payment {booked: date('2029-12-31')})-[:TO]->(:A)");
    assertThat(
            cypher
                .call("stats", "window: {property: 'booked', duration: 'P2D'}")
                .<String>list("warnings"))
        .anyMatch(warning -> warning.contains("linkNodes: 'Payment'"));
    assertRefused(
        "CALL labelrank.replay({nodeLabels: 'A', timeProperty: 'booked', step: 'P1D'})",
        "linkNodes: 'Payment'");
    assertThat(
            cypher
                .call(
                    "detect",
                    "window: {property: 'at', duration: 'P2D'}, linkNodes: {Payment: {timeProperty: 'booked'}}")
                .integer("communityCount"))
        .isEqualTo(1);
    neo4j.clock.addAndGet(Duration.ofDays(2).toMillis());
    assertThat(cypher.call("update").integer("communityCount")).isEqualTo(2);
  }

  @Test
  void malformedLinkNodesAreRefused() {
    assertRefused(
        "CALL labelrank.detect({linkNodes: {Payment: {form: 'PAYS'}}})",
        "'linkNodes.Payment'",
        "Did you mean 'from'?");
    assertRefused("CALL labelrank.detect({linkNodes: 3})", "'linkNodes' must be a label");
    assertRefused(
        "CALL labelrank.detect({linkNodes: 'N', nodeLabels: 'N'})", "both name the label 'N'");
  }

  @Test
  void aDrawingWithRealNamesHasTheLinkNodes() {
    cypher.clear();
    cypher.run(
        "CREATE (a:A), (b:A) FOREACH (i IN [1, 2] | CREATE (a)-[:PAYS]->(:Payment)-[:TO]->(b))");
    cypher.call("detect", "linkNodes: 'Payment'");
    Row drawing =
        cypher.one(
            "CALL labelrank.view({realNames: true}) YIELD nodes, relationships RETURN [n IN nodes | labels(n)[0]] AS labels, [r IN relationships | type(r)] AS types");
    assertThat(drawing.<String>list("labels"))
        .containsExactly("Community_0", "Community_0", "Payment", "Payment");
    assertThat(drawing.<String>list("types")).containsExactlyInAnyOrder("PAYS", "PAYS", "TO", "TO");
  }
}

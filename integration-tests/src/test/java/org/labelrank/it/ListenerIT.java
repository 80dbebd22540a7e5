package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;

class ListenerIT extends SharedServer {
  @BeforeEach
  void detect() {
    cypher.load(cliques(5, 5));
    cypher.run("MATCH (n:N {id: 9}) CREATE (n)-[:E]->(:Outside {id: 50})");
    cypher.call("detect", "nodeLabels: 'N', relationshipTypes: 'E', autoUpdate: false");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "MATCH (a {id: 0}), (b {id: 9}) CREATE (a)-[:E]->(b) | [0, 9]",
        "MATCH ({id: 4})-[r]->({id: 5}) DELETE r | [4, 5]",
        "MATCH ({id: 0})-[r]->({id: 1}) SET r.weight = 3 | [0, 1]",
        "MATCH ({id: 0})-[r]->({id: 1}) REMOVE r.weight | [0, 1]",
        "CREATE (:N {id: 20}) | [20]",
        "MATCH (n {id: 0}) DETACH DELETE n | [1, 2, 3, 4]",
        "MATCH (n {id: 50}) SET n:N | [50]",
        "MATCH (n {id: 0}) REMOVE n:N | [0]",
        "MATCH (n {id: 0}) SET n.communityId = 77 | [0]",
        "MATCH (n {id: 0}) REMOVE n.communityId | [0]",
        "MATCH (n {id: 0}) SET n.name = 'x', n:Other | []",
        "MATCH ({id: 0})-[r]->({id: 1}) SET r.since = 3 | []",
        "MATCH (a {id: 0}), (b {id: 9}) CREATE (a)-[:OTHER]->(b) | []",
        "MATCH (a {id: 0}) CREATE (a)-[:E]->(:Outside) | []"
      })
  void aWriteFlagsExactlyItsNodes(String write, String flagged) {
    try (Session session = SERVER.session();
        Transaction tx = session.beginTransaction()) {
      tx.run(write).consume();
      tx.rollback();
    }
    assertThat(pending()).isEqualTo("[]");
    cypher.run(write);
    assertThat(pending()).isEqualTo(flagged);
    cypher.call("update");
    assertThat(pending()).isEqualTo("[]");
    cypher.checkInvariants(false, true);
  }

  @Test
  void resumingFollowsWithoutACallAndWritesOnlyWhatMoved() {
    Map<Integer, Long> before = cypher.ids();
    cypher.run("MATCH (a:N {id: 0}) CREATE (a)-[:E]->(:N {id: 20})");
    assertThat(cypher.call("status").values())
        .containsEntry("state", "PAUSED")
        .containsEntry("pendingNodes", 2L);
    assertThat(cypher.call("update").values())
        .containsEntry("version", 2L)
        .containsEntry("nodePropertiesWritten", 1L);
    assertThat(cypher.call("update").values())
        .containsEntry("version", 2L)
        .containsEntry("changedNodes", 0L);
    cypher.run("MATCH (a:N {id: 9}) CREATE (a)-[:E]->(:N {id: 21})");
    cypher.call("configure", "autoUpdate: true");
    cypher.awaitState("READY");
    assertThat(cypher.ids())
        .containsAllEntriesOf(before)
        .containsEntry(20, before.get(0))
        .containsEntry(21, before.get(9));
  }

  @Test
  void aNewLinkInsideACommunityIsLocal() {
    cypher.clear();
    Edges edges = FULL ? datasets().edges("dblp") : Generator.planted(25_000, 1);
    cypher.load(edges);
    cypher.call("detect", "autoUpdate: false");
    List<List<Integer>> groups = Measures.groups(cypher.ids()).stream().map(List::copyOf).toList();
    Random random = new Random(1);
    List<Row> updates = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      List<Integer> group = groups.get(random.nextInt(groups.size()));
      if (group.size() < 100) continue;
      cypher.createEdges(
          new Edges()
              .add(
                  group.get(random.nextInt(group.size())), group.get(random.nextInt(group.size()))),
          1);
      updates.add(cypher.call("update"));
    }
    assertThat(
            Measures.quantile(
                updates.stream().mapToDouble(row -> row.real("visitedNodes")).toArray(), 0.9))
        .isBetween(1.0, 99.0);
    assertThat(
            Measures.quantile(
                updates.stream().mapToDouble(row -> row.real("nodePropertiesWritten")).toArray(),
                0.9))
        .isZero();
  }

  private String pending() {
    return cypher
        .one(
            "CALL labelrank.pending() YIELD node WITH node ORDER BY node.id RETURN collect(node.id) AS ids")
        .get("ids")
        .toString();
  }
}

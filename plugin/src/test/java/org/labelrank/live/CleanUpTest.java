package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Rounds;

class CleanUpTest extends EmbeddedTestBase {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "MATCH (n) WHERE NOT (n)--() DELETE n",
        "MATCH (n) WHERE NOT (n)--() WITH n ORDER BY labels(n) DESC CALL (n) { DELETE n } IN TRANSACTIONS OF 1 ROW"
      })
  void aModelOutlivesTheLossOfItsOwnNodes(String cleanUp) {
    cypher.call("detect");
    cypher.run("CREATE (:N {id: 20})-[:E]->(:N {id: 21})");
    cypher.call("update");
    Map<Integer, Long> ids = cypher.ids();
    List<Row> events = cypher.run("CALL labelrank.events()");
    cypher.run(cleanUp);
    cypher.run("MATCH (n:N {id: 7}) CREATE (n)-[:E]->(:N {id: 22})");
    cypher.call("update");
    neo4j.restart();
    cypher.awaitState("READY");
    assertThat(cypher.ids()).containsAllEntriesOf(ids).containsEntry(22, ids.get(7));
    assertThat(cypher.run("CALL labelrank.events()")).isEqualTo(events).isNotEmpty();
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true", "false, false"})
  void deletingEverythingLeavesNothingEvenIfNewDataFollows(boolean auto, boolean inSteps) {
    for (int round = 0; round < Rounds.of(3, 20); round++) {
      cypher.call("detect", "autoUpdate: " + auto);
      if (inSteps) {
        cypher.run("MATCH (n) WHERE NOT n:N OR n.id < 3 DETACH DELETE n");
        assertThat(cypher.run("CALL labelrank.status()")).hasSize(1);
      }
      cypher.run(
          "MATCH (n) WHERE n:N OR NOT $inSteps DETACH DELETE n WITH count(*) AS gone CREATE (:New)-[:E]->(:New)",
          "inSteps",
          inSteps);
      LockSupport.parkNanos(round * 400_000L);
      while (!cypher.run("CALL labelrank.status()").isEmpty()) Thread.onSpinWait();
      assertThat(value("MATCH (n) RETURN collect(labels(n) + keys(n))"))
          .isEqualTo(List.of(List.of("New"), List.of("New")));
      cypher.clear();
      cypher.load(TWO_CLIQUES);
    }
  }

  @Test
  void newDataIsNotTakenForTheOldGraphAfterAReload() {
    cypher.call("detect", "autoUpdate: false");
    cypher.run("MATCH (n:N) DETACH DELETE n WITH count(*) AS gone CREATE (:New)-[:E]->(:New)");
    neo4j.restart();
    cypher.awaitState("PAUSED");
    cypher.run("MATCH (n) WHERE NOT n:New DELETE n");
    assertThat(cypher.run("CALL labelrank.status()")).isEmpty();
    assertThat(cypher.count("MATCH (n) RETURN count(n)")).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anImportedModelWaitsForItsGraph(boolean complete) {
    cypher.call("detect");
    cypher.run("CREATE (:Post {communityId: 0})");
    cypher.call("update");
    Map<Integer, Long> ids = cypher.ids();
    List<Row> history = cypher.run("CALL labelrank.history()");
    List<Row> nodes =
        cypher.run(
            "MATCH (n) RETURN labels(n)[0] AS label, properties(n) AS properties ORDER BY label DESC");
    cypher.clear();
    for (Row node : nodes)
      cypher.run(
          "CREATE (n:" + node.text("label") + ") SET n = $properties",
          "properties",
          node.get("properties"));
    assertThat(cypher.awaitState("WAITING").text("lastError"))
        .contains("imported", "labelrank.update");
    cypher.createEdges(TWO_CLIQUES.slice(0, 10), 3);
    neo4j.restart();
    cypher.awaitState("WAITING");
    assertThat(cypher.ids()).isEqualTo(ids);

    if (complete) {
      cypher.createEdges(TWO_CLIQUES.slice(10, 21), 3);
      cypher.awaitState("READY");
      assertThat(cypher.ids()).isEqualTo(ids);
      assertThat(cypher.run("CALL labelrank.history()")).isEqualTo(history);
    } else {
      assertThat(cypher.call("update").integer("communityCount")).isEqualTo(7);
    }
    assertThat(value("MATCH (n:Post) RETURN n.communityId")).isEqualTo(0L);
    assertThat(cypher.count("MATCH (n) RETURN count(n.labelRankWaiting)")).isZero();
  }
}

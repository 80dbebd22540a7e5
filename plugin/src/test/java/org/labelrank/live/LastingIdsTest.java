package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.neo4j.graphdb.Transaction;

/** Mistakes and stops that must not cost an id. */
class LastingIdsTest extends EmbeddedTestBase {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "nodeLabels: 'Persn' | Did you mean 'Person'?",
        "nodeLabels: {Persn: {maxDegree: 9}} | Did you mean 'Person'?",
        "memberLabels: 'Persn' | Did you mean 'Person'?",
        "relationshipTypes: 'F' | Did you mean 'E'?",
        "nodeFilter: {stat: 'open'} | Did you mean 'state'?",
        "nodeFilter: {state: 'opne'} | state = 'open'",
        "relationshipFilter: {wieght: 1} | Did you mean 'weight'?",
        "tenantProperty: 'stat' | Did you mean 'state'?",
        "seedProperty: 'comunityId' | Did you mean 'communityId'?",
        "relationshipWeightProperty: 'wieght', defaultWeight: 0 | Did you mean 'weight'?"
      })
  void aMistypedNameChangesNothing(String settings, String hint) {
    cypher.run("MATCH (n:N) SET n:Person, n.state = 'open'");
    cypher.call("detect", "nodeLabels: 'Person'");
    Map<Integer, Long> ids = cypher.ids();
    assertRefused("CALL labelrank.detect({" + settings + "})", hint, "nothing was changed");
    assertThat(cypher.call("update").integer("version")).isEqualTo(1);
    assertThat(cypher.ids()).isEqualTo(ids);
    assertThat(cypher.call("detect", settings + ", overwrite: true").integer("version"))
        .isEqualTo(2);
  }

  @Test
  void aNameForLaterDataIsAllowedAndLostKeysAreNamed() {
    cypher.call("detect", "name: 'rings', nodeLabels: 'N', alerts: {big: {size: {gte: 9}}}");
    assertThat(
            cypher
                .call("detect", "name: 'rings', nodeLabels: ['N', 'Later']")
                .<String>list("warnings"))
        .anyMatch(warning -> warning.contains("defaults: 'alerts' (was"));
    assertThatThrownBy(() -> cypher.call("update", "name: 'rngs'"))
        .hasMessageContaining("Did you mean 'rings'?")
        .hasMessageNotContaining("detect(");
  }

  @Test
  void theValuesOfADroppedModelStay() {
    cypher.run(
        "MATCH (n:N) FOREACH (x IN CASE WHEN n.id < 5 THEN [1] ELSE [] END | SET n:A) WITH n WHERE n.id >= 5 SET n:B");
    cypher.call("detect", "name: 'a', nodeLabels: 'A'");
    cypher.call("detect", "name: 'b', nodeLabels: 'B', autoUpdate: false");
    cypher.call("drop", "name: 'a'");
    cypher.run("MATCH (a:N {id: 6}), (b:N {id: 7}) CREATE (a)-[:E]->(b)");
    neo4j.restart();
    cypher.call("update", "name: 'b'");
    assertThat(cypher.ids()).hasSize(10);
  }

  @Test
  void noIdIsIssuedThatANodeBrought() {
    cypher.call("detect");
    cypher.run("CREATE (:Post {communityId: 3}), (:Post {communityId: 6})");
    cypher.call("update");
    neo4j.restart();
    cypher.run("UNWIND range(20, 25) AS id CREATE (:N {id: id})");
    cypher.call("update");
    assertThat(cypher.ids().values()).doesNotContain(3L, 6L);
  }

  @Test
  void aReportedIdOutlivesAStopWhileItsNodesAreHeld() {
    cypher.call(
        "detect", "variant: 'components', autoUpdate: false, alerts: {ring: {size: {gte: 4}}}");
    cypher.load(new Edges().clique(20, 24));
    long id;
    try (Transaction holder = neo4j.db().beginTx()) {
      holder.execute("MATCH (n:N) WHERE n.id >= 20 SET n.held = true").close();
      cypher.call("configure", "autoUpdate: true");
      id = cypher.call("alerts", "wait: 'PT60S'").integer("communityId");
      Plugin.stop(neo4j.db());
    }
    cypher.run("CREATE (:N {id: 30})");
    neo4j.restart();
    cypher.call("update");
    assertThat(cypher.ids()).containsEntry(20, id);
    assertThat(cypher.run("CALL labelrank.alerts()")).hasSize(1);
  }

  @Test
  void aRepeatedDetectThatStopsWhileWritingKeepsEveryId() {
    cypher.load(new Edges().clique(20, 24).clique(30, 34));
    cypher.call("detect", "alerts: {ring: {size: {gte: 4}}}");
    Map<Integer, Long> ids = cypher.ids();
    try (Transaction holder = neo4j.db().beginTx()) {
      holder.execute("MATCH (n:N) WHERE n.id >= 20 SET n.held = true").close();
      CompletableFuture<Row> detect =
          CompletableFuture.supplyAsync(
              () ->
                  cypher.call(
                      "detect", "writeProperty: 'other', alerts: {ring: {size: {gte: 4}}}"));
      cypher.awaitStatus(status -> status.integer("version") == 2);
      Plugin.stop(neo4j.db());
      assertThatThrownBy(detect::join).hasMessageContaining("stopping");
    }
    neo4j.restart();
    cypher.call("update");
    assertThat(cypher.ids("other")).isEqualTo(ids);
    assertThat(cypher.run("CALL labelrank.alerts()")).isEmpty();
  }

  @Test
  void aVersionThatWasSeenIsNeverIssuedAgain() {
    cypher.call("detect");
    long seen = 0;
    for (int round = 0; round < 3; round++) {
      neo4j.restart();
      cypher.run("MATCH (a:N {id: 1}), (b:N {id: 2}) CREATE (a)-[:E]->(b)");
      long version = cypher.awaitState("READY").integer("version");
      assertThat(version).isGreaterThan(seen);
      seen = version;
    }
  }

  @Test
  void aHiddenCommunitysNodeLearnsItsSuccessor() {
    cypher.load(new Edges().clique(20, 23));
    cypher.call("detect", "variant: 'components', minCommunitySize: 3, communityLabel: 'C'");
    cypher.run("MATCH (c:C {id: 1}) SET c.summary = 'mine'");
    cypher.run("MATCH (n:N {id: 22}) DETACH DELETE n");
    cypher.call("update");
    cypher.run("MATCH (a:N {id: 1}), (b:N {id: 20}) CREATE (a)-[:E]->(b)");
    cypher.call("update");
    assertThat(value("MATCH (c:C {id: 1}) RETURN c.successorId")).isEqualTo(0L);
  }
}

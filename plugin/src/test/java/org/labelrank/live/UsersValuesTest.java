package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.neo4j.graphdb.Transaction;

class UsersValuesTest extends EmbeddedTestBase {
  private static final String BRING =
      "CREATE (:Post {communityId: 'gardening'}), (:Community {communityId: 0})";
  private static final String BROUGHT =
      "MATCH (n:Post|Community) WITH n ORDER BY labels(n) RETURN collect(n.communityId)";
  private static final String TWO = "MATCH (a {id: 1}), (b {id: 2}) ";
  private static final String BOTH_IDS = TWO + "RETURN [a.communityId, b.communityId]";

  @ParameterizedTest
  @ValueSource(strings = {"followed", "paused", "absent"})
  void aValueThatANodeBringsIsKeptAndReported(String how) {
    cypher.call("detect", "autoUpdate: " + how.equals("followed"));
    if (how.equals("absent")) neo4j.withoutPlugin(() -> cypher.run(BRING));
    else cypher.run(BRING);
    if (how.equals("paused")) neo4j.restart();
    assertRefused("CALL labelrank.detect()", "did not write", "overwrite: true");
    long version = cypher.call("update").integer("version");
    neo4j.restart();
    assertThat(cypher.call("update").integer("version")).isEqualTo(version);
    assertThat(value(BROUGHT)).isEqualTo(List.of(0L, "gardening"));
    assertThat(cypher.call("status").integer("keptNodes")).isEqualTo(2);
    assertThat(cypher.call("status").text("lastError"))
        .contains("element id", "communityId = ", "overwrite: true");

    assertThat(cypher.call("drop", "removeProperties: true").integer("nodePropertiesRemoved"))
        .isEqualTo(10);
    assertThat(value(BROUGHT)).isEqualTo(List.of(0L, "gardening"));
  }

  @Test
  void aKeptIdStaysTheUsersWhenItsLabelsAreWrittenLater() {
    cypher.call("detect");
    cypher.run(BRING);
    cypher.call("update");
    cypher.run(
        "MATCH (c:Community), (n:N {id: 7}) CREATE (c)-[:E]->(n), (:Community {late: true})-[:E]->(n) SET c.mine = true");
    cypher.call("update");
    neo4j.restart();
    cypher.call("update");
    assertThat(value("MATCH (c {mine: true}) RETURN c.communityId")).isEqualTo(0L);
    assertThat(value("MATCH (c {late: true}) RETURN c.communityId")).isEqualTo(1L);

    cypher.run("MATCH (c {mine: true}) REMOVE c.communityId");
    cypher.call("update");
    assertThat(value("MATCH (c {mine: true}) RETURN c.communityId")).isEqualTo(1L);
    cypher.call("detect", "overwrite: true");
    assertThat(cypher.call("status").values())
        .containsEntry("keptNodes", 0L)
        .containsEntry("lastError", null);
  }

  @Test
  void eachPropertyIsKeptByItselfAlsoWhenTheNodeLeaves() {
    cypher.call("detect", "nodeLabels: 'N', membershipProperty: 'in'");
    cypher.run("MATCH (n:N {id: 7}) CREATE (n)-[:E]->(:N {id: 20, inIds: 'mine'})");
    cypher.call("update");
    String both = "MATCH (n {id: 20}) RETURN [n.communityId, n.inIds]";
    assertThat(value(both)).isEqualTo(List.of(1L, "mine"));
    cypher.run("MATCH (n {id: 20}) REMOVE n:N");
    cypher.call("update");
    assertThat(value(both)).isEqualTo(Arrays.asList(null, "mine"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"'mine'", "4711"})
  void aValueThatANodeIsGivenAsItLeavesIsKept(String given) {
    cypher.call("detect", "nodeLabels: 'N'");
    cypher.run(TWO + "REMOVE a:N, b:N SET b.communityId = " + given);
    cypher.call("update");
    assertThat(value(BOTH_IDS)).isEqualTo(Arrays.asList(null, value("RETURN " + given)));
  }

  @Test
  void aNodeThatReturnsUnseenAndLeavesAgainLosesOnlyTheModelsValue() {
    cypher.call("detect", "nodeLabels: 'N', autoUpdate: false");
    cypher.run(TWO + "REMOVE a:N, b:N");
    commitBetweenAnUpdateAndItsWrites(TWO + "SET a:N, b:N, b.communityId = 'mine'");
    cypher.run(TWO + "REMOVE a:N, b:N");
    cypher.call("update");
    assertThat(value(BOTH_IDS)).isEqualTo(Arrays.asList(null, "mine"));
  }

  @Test
  void aNodeThatIsHiddenAndLeavesUnseenBeforeAStopLosesOnlyTheModelsValue() {
    cypher.call("detect", "nodeLabels: 'N', minCommunitySize: 3, autoUpdate: false");
    cypher.run("MATCH (n:N)-[r]-() WHERE n.id IN [1, 2] DELETE r");
    commitBetweenAnUpdateAndItsWrites(TWO + "REMOVE a:N, b:N SET b.communityId = 'mine'");
    neo4j.restart();
    cypher.call("update");
    assertThat(value(BOTH_IDS)).isEqualTo(Arrays.asList(null, "mine"));
  }

  /** The model is paused before and after, and has done its writes at the end. */
  private void commitBetweenAnUpdateAndItsWrites(String statement) {
    long lastChange = cypher.call("status").integer("lastChange");
    try (Transaction holder = neo4j.db().beginTx()) {
      holder.execute(statement).close();
      cypher.call("configure", "autoUpdate: true");
      cypher.awaitStatus(status -> status.integer("lastChange") > lastChange);
      cypher.call("configure", "autoUpdate: false");
      holder.commit();
    }
    cypher.awaitStatus(status -> value(BOTH_IDS).equals(Arrays.asList(null, "mine")));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void copiesAndHandEditsAreCorrected(boolean unseen) {
    cypher.call("detect");
    Runnable writes =
        () ->
            cypher.run(
                """
        MATCH (a:N {id: 7}), (b:N {id: 1}), (c:N {id: 2})
        CREATE (a)-[:E]->(:N {id: 20, communityId: 0}) SET a.communityId = 'edited', c:Extra""");
    if (unseen)
      neo4j.withoutPlugin(
          () ->
              cypher.run(
                  "MATCH (a:N {id: 7}), (c:N {id: 2}) SET a.communityId = 'edited', c:Extra"));
    else writes.run();
    cypher.call("update");
    assertThat(cypher.ids()).containsEntry(7, 1L).containsEntry(2, 0L);
    assertThat(cypher.call("status").integer("keptNodes")).isZero();
    cypher.checkInvariants(false, true);
  }

  @Test
  void aRefusedNodeHoldsUpNoOtherAndIsTriedAgain() {
    cypher.call("detect");
    cypher.run("CREATE CONSTRAINT onePerCommunity FOR (n:Tag) REQUIRE n.communityId IS UNIQUE");
    cypher.run("MATCH (n:N {id: 7}) CREATE (:Tag)-[:E]->(:Tag), (n)-[:E]->(:N {id: 20})");
    cypher.call("update");
    assertThat(cypher.ids()).containsEntry(20, 1L);
    Row status = cypher.awaitState("READY");
    assertThat(status.integer("refusedNodes")).isEqualTo(1);
    assertThat(status.text("lastError")).contains("element id", "already exists");

    cypher.run("DROP CONSTRAINT onePerCommunity");
    cypher.awaitStatus(row -> row.values().get("lastError") == null);
    assertThat(cypher.count("MATCH (n:Tag) RETURN count(n.communityId)")).isEqualTo(2);
  }
}

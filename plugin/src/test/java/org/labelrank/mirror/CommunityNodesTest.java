package org.labelrank.mirror;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;

class CommunityNodesTest extends EmbeddedTestBase {
  private static final String SETTINGS =
      "levels: 2, communityLabel: 'Community', watchProperties: 'text'";
  private static final String JOIN =
      "MATCH (a:N), (b:N) WHERE a.id < 5 <= b.id CREATE (a)-[:E]->(b)";

  private void check() {
    cypher.call("update");
    cypher.checkInvariants(false, true);
  }

  private List<Long> touchedSince(long version) {
    return cypher
        .one(
            "UNWIND [0, 1] AS level CALL labelrank.communities({level: level, touchedSince: $v}) YIELD communityId RETURN collect(communityId) AS ids",
            "v",
            version)
        .list("ids");
  }

  @Test
  void aRetrievalQueryRunsAndTheNodesAreOutsideEveryScope() {
    cypher.call("detect", "levels: 2, communityLabel: '__Community__'");
    assertThat(
            value(
                "MATCH (:N {id: 7})-[:IN_COMMUNITY]->(c:__Community__)-[:PARENT_COMMUNITY]->(p:__Community__) RETURN [c.id, c.level, c.size, p.id]"))
        .isEqualTo(List.of(3L, 1L, 5L, 1L));
    for (String call : List.of("estimate()", "detect({name: 'other', writeProperty: 'other'})"))
      assertThat(cypher.one("CALL labelrank." + call).values())
          .containsEntry("nodeCount", 10L)
          .containsEntry("relationshipCount", 21L);
    assertThat(cypher.stream("")).hasSize(10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "MATCH (a:N {id: 1}), (b:N {id: 2}) CREATE (a)-[:E]->(b) | [0, 2] | true",
        "MATCH (a:N {id: 1})-[r]->(b:N {id: 2}) DELETE r CREATE (a)-[:E]->(b) | [0, 2] | false",
        "MATCH (n:N {id: 7}) SET n.text = 'new' | [1, 3] | true",
        "MATCH (:N {id: 6})-[r]->(:N {id: 7}) SET r.text = 'new' | [1, 3] | true",
        "MATCH (:N {id: 0})-[r]->(:N {id: 5}) SET r.text = 'between' | [] | true",
        "MATCH (n:N {id: 7}) SET n.other = 1 | [] | true"
      })
  void aNewFactTouchesExactlyItsCommunities(String write, String touched, boolean showsLater) {
    cypher.call("detect", SETTINGS);
    cypher.run(write);
    check();
    assertThat(touchedSince(1)).hasToString(touched);
    assertThat(cypher.run("CALL labelrank.communities({since: 1})")).isEmpty();
    if (!showsLater) return;
    load();
    cypher.call("detect", SETTINGS);
    neo4j.withoutPlugin(() -> cypher.run(write));
    check();
    assertThat(touchedSince(1)).as("unseen").hasToString(touched);
  }

  @Test
  void turnoverCountsJoinsAndDeparturesThroughARestart() {
    cypher.call("detect", SETTINGS);
    cypher.run("MATCH (n:N {id: 7}) CREATE (n)-[:E]->(:N {id: 20})");
    check();
    cypher.run("MATCH (n:N {id: 20}) DETACH DELETE n");
    check();
    neo4j.restart();
    check();
    assertThat(
            value(
                "MATCH (c:Community) WITH c ORDER BY c.id RETURN collect([c.turnover, c.touchedVersion])"))
        .hasToString("[[0, 1], [2, 3], [0, 1], [2, 3]]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MATCH (c:Community {id: 0}) DETACH DELETE c",
        "MATCH (c:Community) DETACH DELETE c",
        "MATCH ()-[r:IN_COMMUNITY|PARENT_COMMUNITY]->() DELETE r",
        "MATCH (c:Community) SET c.id = 0, c.size = 99 REMOVE c.level",
        "MATCH (c:Community {id: 2}) REMOVE c:Community",
        "MATCH (c:Community {id: 2}) CREATE (twin:Community:_LabelRankCommunity) SET twin = properties(c)",
        "MATCH (n:N {id: 1})-[r:IN_COMMUNITY]->(), (c:Community {id: 3}) CREATE (n)-[copy:IN_COMMUNITY]->(c) SET copy = properties(r)"
      })
  void whatIsChangedByHandComesBack(String edit) {
    cypher.call("detect", SETTINGS);
    cypher.run(edit);
    check();
    neo4j.withoutPlugin(() -> cypher.run(edit));
    check();
    assertThat(cypher.count("MATCH (c:_LabelRankCommunity) RETURN count(c)")).isEqualTo(4);
  }

  @Test
  void whatUsersAddIsNeverLost() {
    cypher.run("MATCH (n:N {id: 1}) CREATE (n)-[:IN_COMMUNITY]->(:Community {id: 1, mine: true})");
    cypher.call("detect", SETTINGS + ", nodeLabels: 'N'");
    cypher.run("MATCH (c:Community {model: 'default', level: 0}) SET c.summary = 'of ' + c.id");
    cypher.run("MATCH (c:Community {id: 3}) CREATE (:Note)-[:IN_COMMUNITY]->(c)");
    cypher.run(JOIN);
    check();
    assertThat(
            value(
                "MATCH (c:Community {summary: 'of 1'}) RETURN [c.size, c.retiredVersion, c.successorId, COUNT { (c)--() }]"))
        .isEqualTo(List.of(0L, 2L, 0L, 0L));

    cypher.call("drop", "removeProperties: true");
    assertThat(
            value(
                "MATCH (c:Community) WITH c ORDER BY c.id, c.summary RETURN collect([c.id, c.summary, c.size, COUNT { (c)--() }])"))
        .hasToString("[[0, of 0, 0, 0], [1, of 1, 0, 0], [1, null, null, 1], [3, null, 0, 1]]");

    cypher.call("detect", SETTINGS + ", nodeLabels: 'N'");
    check();
    assertThat(
            cypher.count(
                "MATCH (c:Community) WHERE c.retiredVersion IS NULL RETURN count(c.summary)"))
        .as("old summaries on new communities")
        .isZero();
  }

  @Test
  void aRepeatedDetectKeepsTheNodesUnderNewNamesAndEndsThemWithoutALabel() {
    cypher.call("detect", SETTINGS);
    cypher.run("MATCH (c:Community {id: 2}) SET c.title = 'First'");
    cypher.call(
        "detect",
        "levels: 3, communityLabel: 'Topic', memberRelationship: 'ABOUT', parentRelationship: 'ABOUT'");
    assertThat(
            value(
                "MATCH (:N {id: 1})-[:ABOUT]->(c:Topic&!Community)-[:ABOUT*2]->(top) RETURN [c.title, top.id]"))
        .isEqualTo(List.of("First", 0L));
    assertThat(cypher.count("MATCH ()-[r:!E]->() RETURN count(r)")).isEqualTo(14);
    assertThat(
            value(
                "CALL labelrank.overview({level: -1}) YIELD nodes, properties RETURN [n IN nodes | properties[elementId(n)].name]"))
        .isEqualTo(List.of("First", "5, 6, 7"));

    cypher.call("detect", "levels: 3");
    assertThat(value("MATCH (c:Topic) RETURN collect([c.title, c.size, COUNT { (c)--() }])"))
        .hasToString("[[First, 0, 0]]");
  }

  @Test
  void aSmallCommunityHasNoNodeUntilItGrows() {
    cypher.run("CREATE (:N {id: 20})-[:E]->(:N {id: 21})");
    cypher.call("detect", SETTINGS + ", minCommunitySize: 3");
    for (String write :
        List.of(
            "MATCH (n:N {id: 20}) CREATE (n)-[:E]->(:N {id: 22})",
            "MATCH (n:N {id: 22}) DETACH DELETE n")) {
      cypher.run(write);
      cypher.call("update");
      assertThat(value("RETURN [COUNT { (:Community) }, COUNT { ()-[:IN_COMMUNITY]->() }]"))
          .isEqualTo(write.contains("CREATE") ? List.of(6L, 13L) : List.of(4L, 10L));
    }
  }

  @Test
  void aGroupThatChangesParentRewritesOneLink() {
    cypher.call("detect", SETTINGS + ", maxGroupSize: 5");
    String links =
        "MATCH ()-[r:!E]->() RETURN collect([elementId(r), elementId(endNode(r))]) AS links";
    List<Object> before = cypher.one(links).list("links");
    cypher.run(JOIN);
    check();
    assertThat(cypher.one(links).list("links"))
        .hasSameSizeAs(before)
        .filteredOn(link -> !before.contains(link))
        .hasSize(1);
  }

  @Test
  void deletingEverythingInBatchesLeavesNoCommunityNode() {
    cypher.call("detect", SETTINGS);
    for (String part : List.of("n:Community", "NOT n:N", "n.id < 5", "n:N")) {
      cypher.run("MATCH (n) WHERE " + part + " DETACH DELETE n");
      LockSupport.parkNanos(50_000_000);
    }
    while (!cypher.run("CALL labelrank.status()").isEmpty()) Thread.onSpinWait();
    assertThat(cypher.count("MATCH (n) RETURN count(n)")).isZero();
  }

  @Test
  void aViewCanShowRealTypesAndLabels() {
    cypher.run("MATCH (a:N {id: 0}), (b:N {id: 1}) CREATE (b)-[:PAID {weight: 3}]->(a)");
    cypher.call("detect", SETTINGS);
    String view =
        "CALL labelrank.view({realNames: $real}) YIELD nodes, relationships, properties UNWIND relationships AS r WITH nodes, properties, r ORDER BY type(r) RETURN [collect(DISTINCT type(r)), labels(head(collect(nodes[0]))), head(collect(properties[elementId(nodes[0])].name))]";
    assertThat(value(view, "real", false)).hasToString("[[LINK], [Community_0], 0]");
    assertThat(value(view, "real", true)).hasToString("[[E, PAID], [Community_0], 0 :N]");
  }
}

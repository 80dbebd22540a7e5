package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;

class LevelsProcedureTest extends EmbeddedTestBase {
  private static final String THREE = "levels: 3, levelsProperty: 'ids'";

  /** 120 more 5-cliques in a chain, which modularity joins by twos and threes. */
  private void chain() {
    Edges edges = new Edges();
    for (int first = 10; first < 610; first += 5)
      edges.clique(first, first + 5).add(first - 1, first);
    cypher.createNodes(IntStream.range(10, 610).toArray());
    cypher.createEdges(edges, 5000);
  }

  @Test
  void levelsAreNumberedInTurnAndListedWithTheirParents() {
    chain();
    Map<Integer, Long> flat = cypher.stream("");
    Row row = cypher.call("detect", THREE);
    List<Long> counts = row.list("communityCounts");
    assertThat(counts).isSorted().endsWith(122L);
    assertThat(counts.get(0)).isLessThan(60);
    assertThat(cypher.ids()).isEqualTo(flat);
    cypher.checkInvariants(false, true);
    List<Map<Integer, Long>> levels = cypher.levels("ids");
    assertThat(Collections.min(levels.get(2).values())).isEqualTo(counts.get(0) + counts.get(1));
    assertThat(
            cypher.count(
                "CALL labelrank.stream({levels: 3}) YIELD node, groupId, communityIds WHERE groupId = node.groupId AND communityIds = node.ids RETURN count(*)"))
        .isEqualTo(610);

    Row top = cypher.call("communities", "limit: 1");
    assertThat(top.values()).containsEntry("level", 0L).containsEntry("parentId", null);
    List<Row> children = cypher.run("CALL labelrank.communities({parentId: 0})");
    assertThat(children)
        .hasSize((int) top.integer("childCount"))
        .allMatch(child -> child.integer("level") == 1 && child.integer("parentId") == 0);
    assertThat(children.stream().mapToLong(child -> child.integer("size")).sum())
        .isEqualTo(top.integer("size"));
    assertThat(cypher.call("overview", "parentId: 0").list("nodes")).hasSameSizeAs(children);
    assertThat(cypher.run("CALL labelrank.communities({level: -1})")).hasSize(122);
    assertThat(cypher.call("view", "communityIds: " + levels.get(2).get(0)).list("nodes"))
        .hasSize(5);
    assertThat(
            value(
                "MATCH (n:N {id: 0}) CALL labelrank.memberships({nodes: [n], level: 2}) YIELD communityId RETURN communityId"))
        .isEqualTo(levels.get(2).get(0));
  }

  @Test
  void eachLevelHasItsOwnEventsAndHistory() {
    cypher.call("detect", "levels: 2, eventLimit: 1");
    cypher.run("CREATE (:N {id: 20})-[:E]->(:N {id: 21})");
    cypher.call("update");
    assertThat(cypher.call("events").values())
        .containsEntry("toIds", List.of(4L))
        .containsEntry("level", 0L);
    assertThat(cypher.call("events", "level: 1").values())
        .containsEntry("toIds", List.of(5L))
        .containsEntry("level", 1L);
    assertThat(cypher.call("events", "communityId: 5").text("type")).isEqualTo("BIRTH");
    assertThat(cypher.run("CALL labelrank.history({level: -1})"))
        .extracting(row -> row.integer("communityCount"))
        .containsExactly(2L, 3L);
  }

  @Test
  void idsLastThroughRestartsAndThroughDetectsThatAddOrRemoveLevels() {
    chain();
    cypher.call("detect");
    Map<Integer, Long> communities = cypher.ids();
    cypher.call("detect", "levels: 2");
    Map<Integer, Long> groups = cypher.ids("groupId");
    cypher.call("detect", "levels: 4");
    List<Row> middle =
        cypher.run("CALL labelrank.communities({level: 1}) YIELD communityId, size, parentId");
    neo4j.restart();
    assertThat(cypher.call("update").integer("changedNodes")).isZero();
    cypher.call("detect", "levels: 3");
    assertThat(
            cypher.run("CALL labelrank.communities({level: 1}) YIELD communityId, size, parentId"))
        .isEqualTo(middle);
    assertThat(cypher.ids("groupId")).isEqualTo(groups);
    assertThat(cypher.run("CALL labelrank.events({level: -1})")).isEmpty();

    assertThat(cypher.call("detect").<String>list("warnings"))
        .hasSize(2)
        .first()
        .asString()
        .contains("no longer writes 'groupId'");
    cypher.call("detect", "levels: 2");
    assertThat(cypher.ids()).isEqualTo(communities);
    assertThat(cypher.ids("groupId").values())
        .as("retired")
        .doesNotContainAnyElementsOf(groups.values());
  }

  @Test
  void smallCommunitiesGetNoValueAndKeepTheirIdsMeanwhile() {
    cypher.run("CREATE (:N {id: 20})-[:E]->(:N {id: 21})");
    assertThat(cypher.call("detect", THREE + ", minCommunitySize: 3").list("communityCounts"))
        .containsExactly(2L, 2L, 2L);
    String pair = "MATCH (n:N {id: 20}) RETURN [n.communityId, n.groupId, size(n.ids)]";
    assertThat(value(pair)).isEqualTo(Arrays.asList(null, null, null));
    assertThat(cypher.run("CALL labelrank.communities({level: -1})")).hasSize(2);

    cypher.run("MATCH (n:N {id: 20}) CREATE (n)-[:E]->(:N {id: 22})");
    cypher.call("update");
    assertThat(value(pair)).isEqualTo(List.of(2L, 8L, 3L));
    cypher.run("MATCH (n:N {id: 22}) DETACH DELETE n");
    long version = cypher.call("update").integer("version");
    assertThat(value(pair)).isEqualTo(Arrays.asList(null, null, null));

    neo4j.restart();
    assertThat(cypher.call("update").integer("version")).isEqualTo(version);
    cypher.run("MATCH (n:N {id: 20}) CREATE (n)-[:E]->(:N {id: 22})");
    cypher.call("update");
    assertThat(value(pair)).isEqualTo(List.of(2L, 8L, 3L));
  }

  @Test
  void aUsersOwnGroupIdIsRefusedOrKept() {
    cypher.run("MATCH (n:N {id: 3}) SET n.groupId = 7");
    assertRefused("CALL labelrank.detect({levels: 2})", "groupId = 7", "overwrite");
    cypher.call("detect");
    assertRefused("CALL labelrank.detect({levels: 2})", "groupId = 7", "overwrite");
    cypher.call("detect", "levels: 2, overwrite: true");
    cypher.run("MATCH (n:N {id: 7}) CREATE (n)-[:E]->(:N {id: 20, groupId: 2})");
    cypher.call("update");
    neo4j.restart();
    assertThat(cypher.call("update").integer("changedNodes")).isZero();
    assertThat(value("MATCH (n:N {id: 20}) RETURN [n.communityId, n.groupId]"))
        .isEqualTo(List.of(1L, 2L));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "detect({levels: 2, variant: 'classic'}) | needs variant 'multilevel'",
        "detect({levels: 6}) | from 1 to 5",
        "detect({maxGroupSize: 5}) | needs 'levels' above 1",
        "detect({levels: 2, maxGroupSize: 1}) | 'maxGroupSize' must be",
        "detect({levels: 2, groupProperty: 'communityId'}) | 'writeProperty' and 'groupProperty' both name",
        "detect({levels: 2, levelsProperty: 'groupId'}) | 'groupProperty' and 'levelsProperty' both name",
        "detect({membershipProperty: 'in', levelsProperty: 'inIds'}) | both name the property 'inIds'",
        "detect({overlap: 'some'}) | 'shares', 'significant'",
        "communities({level: 1}) | has no level 1",
        "events({level: 3}) | has no level 3",
        "overview({parentId: 9}) | no communities with the ids [9]"
      })
  void badInputIsRefusedAndNothingIsWritten(String call, String message) {
    cypher.call("detect");
    assertRefused("CALL labelrank." + call, message);
    assertThat(cypher.call("status").values())
        .containsEntry("version", 1L)
        .containsEntry("state", "READY");
    assertThat(cypher.count("MATCH (n) RETURN count(n.groupId)")).isZero();
  }

  @Test
  void aLargeModelSavesWithoutRewritingItsCheckpoint() {
    // Heavy links, or the first new ones would call for a fresh detect.
    cypher.run("MATCH ()-[r]->() SET r.weight = 1000");
    cypher.run("UNWIND range(100, 45099) AS id CREATE (:N {id: id})");
    cypher.call("detect", "levels: 2");
    String segments =
        "MATCH (s:_LabelRankSnapshot) WHERE size(s.labelRankBody0) > 170000 RETURN collect(s.labelRankData) AS full";
    List<String> checkpoint = cypher.one(segments).list("full");
    for (int first = 100; first < 3100; first += 100) {
      cypher.run(
          "UNWIND range($first, $first + 99, 2) AS id MATCH (a:N {id: id}), (b:N {id: id + 1}) CREATE (a)-[:E]->(b)",
          "first",
          first);
      cypher.call("update");
    }
    cypher.call("configure", "eventLimit: 9999");
    assertThat(cypher.one(segments).list("full")).isNotEmpty().isEqualTo(checkpoint);
    List<Row> events = cypher.run("CALL labelrank.events({level: 1})");
    neo4j.restart();
    assertThat(cypher.call("update").integer("changedNodes")).isZero();
    assertThat(cypher.run("CALL labelrank.events({level: 1})").equals(events)).isTrue();
  }
}

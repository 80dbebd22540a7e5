package org.labelrank.drawings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;

class DrawingTest extends EmbeddedTestBase {
  @Test
  void noIdsDrawNothing() {
    cypher.call("detect");
    assertThat(cypher.call("view", "communityIds: []").values())
        .containsEntry("nodes", List.of())
        .containsEntry("linksTotal", 0L);
  }

  @Test
  void aroundDrawsTheStrongestNeighboursWithAllTheirLinksToTheCentre() {
    cypher.clear();
    Edges edges = Generator.planted(2000, 1);
    IntStream.rangeClosed(1, 84).forEach(i -> edges.add(1000, 4 * i, i));
    cypher.load(edges);
    cypher.call("detect");
    Row row =
        cypher.one(
            """
        MATCH (c:N {id: 1000}) CALL labelrank.view({around: c, limit: 60}) YIELD nodes, relationships, properties, linksDrawn, linksTotal
        WITH *, [n IN nodes WHERE properties[elementId(n)].centre][0] AS centre, [n IN nodes | properties[elementId(n)].id] AS ids
        RETURN ids, size([r IN relationships WHERE centre IN [startNode(r), endNode(r)]]) AS spokes, linksDrawn - size(relationships) AS gap,
          linksTotal - COUNT { MATCH (a:N)-[:E]-(b:N) WHERE a.id IN ids AND b.id IN ids AND a.id < b.id RETURN DISTINCT a, b } AS uncounted""");
    assertThat(row.<Number>list("ids")).hasSize(60).allMatch(id -> id.intValue() > 4 * 25);
    assertThat(row.values())
        .containsEntry("spokes", 59L)
        .containsEntry("gap", 0L)
        .containsEntry("uncounted", 0L);
  }

  @Test
  void aCaptionKeepsThePartThatTellsItApart() {
    Captions captions =
        new Captions(
            List.of(
                "Alice Larsen",
                "Customer 7",
                "Customer 9",
                "GHOST OF CHRISTMAS PAST",
                "ACC-2025-000121",
                "ACC-2025-000122"));
    assertThat(captions.ofCommunity(200, "Alice Larsen", 3)).contains("200×", "Alice", "#3");
    assertThat(captions.ofCommunity(5, "Customer 7", 4012)).contains("5×", "…7", "#4012");
    assertThat(captions.ofCommunity(161, "GHOST OF CHRISTMAS PAST", 0))
        .contains("161×", "Ghost", "#0");
    assertThat(captions.ofNode("", "ACC-2025-000121", "")).isEqualTo("…00121");
    assertThat(captions.ofNode("", "Alice Larsen", " :Person")).startsWith("Alice L");
  }

  private List<Object> drawn(String call, String expression) {
    return cypher
        .one(
            "CALL labelrank."
                + call
                + " YIELD nodes, properties RETURN [n IN nodes | "
                + expression.replace("p.", "properties[elementId(n)].")
                + "] AS all")
        .list("all");
  }

  @Test
  void nodesAreNamedByWhatIdentifiesThem() {
    cypher.clear();
    cypher.run(
        "CREATE (d:Device {key: 'laptop', brand: 'X'}) FOREACH (i IN [21, 22] | CREATE (:Account {number: i, balance: 9 * i, bankName: 'B', ref: 'r' + i})-[:USES]->(d))");
    cypher.call("detect");
    cypher.call("detect", "name: 'other', writeProperty: 'id'");
    assertThat(drawn("view()", "p.name")).containsExactlyInAnyOrder(21L, 22L, "laptop");
    cypher.run("CREATE CONSTRAINT ref FOR (a:Account) REQUIRE a.ref IS UNIQUE");
    assertThat(drawn("view({caption: {Device: 'brand'}})", "p.name"))
        .containsExactlyInAnyOrder("r21", "r22", "X");
    assertThat(drawn("view({colorBy: 'label'})", "labels(n)[0]"))
        .containsExactlyInAnyOrder("Account", "Account", "Device");
    assertThat(drawn("overview({colorBy: 'rank'})", "labels(n)[0]")).containsExactly("Rank_1st");
  }

  @Test
  void aLinkPointsTheWayOfMostOfItsWeight() {
    cypher.clear();
    cypher.run(
        "CREATE (mule:A {id: 0}) FOREACH (i IN [1, 2, 3] | CREATE (mule)<-[:PAID {weight: 9}]-(:A {id: i})<-[:PAID]-(mule))");
    cypher.call("detect");
    assertThat(
            value(
                "CALL labelrank.view() YIELD relationships, properties RETURN [r IN relationships | properties[elementId(endNode(r))].id]"))
        .isEqualTo(List.of(0L, 0L, 0L));
  }

  @Test
  void theWayDownHasNoDeadEnd() {
    cypher.call("detect", "levels: 2");
    assertThat(drawn("overview({parentId: 2})", "p.groupId")).hasSize(5).containsOnly(2L);
    assertRefused("CALL labelrank.view({groupId: 2})", "view({communityIds: [2]})");
    assertRefused(
        "CALL labelrank.view({around: 'Wei Tanaka'})",
        "MATCH (n {name: 'Wei Tanaka'}) CALL labelrank.view({around: n})");
    cypher.call("detect", "variant: 'components'");
    assertRefused("CALL labelrank.view({communityIds: 1})", "has merged into 0");
  }

  @Test
  void aLineageShowsMergesAndSplitsInTimeOrder() {
    cypher.call("detect", "variant: 'components'");
    for (String write :
        List.of(
            "CREATE (:N {id: 20})-[:E]->(:N {id: 21})",
            "MATCH (a {id: 21}) CREATE (a)-[:E]->(:N {id: 22})",
            "MATCH (a:N {id: 0}), (b:N {id: 20}) CREATE (a)-[:E]->(b)",
            "MATCH (:N {id: 0})-[r]->(:N {id: 5}) DELETE r")) {
      cypher.run(write);
      cypher.call("update");
    }
    String arrows =
        "CALL labelrank.lineage({communityId: 0, limit: $limit}) YIELD relationships, properties UNWIND relationships AS r RETURN collect(properties[elementId(startNode(r))].size + ' ' + type(r) + ' ' + properties[elementId(endNode(r))].size)";
    assertThat(value(arrows, "limit", 9))
        .isEqualTo(
            List.of(
                "10 BECAME 13",
                "2 BECAME 3",
                "3 MERGED_INTO 13",
                "13 BECAME 8",
                "13 SPLIT_INTO 5"));
    assertThat(value(arrows, "limit", 2)).isEqualTo(List.of("10 BECAME 8"));
  }

  @Test
  void aStageOfALineageShowsItsWholeTimeWithItsSizeAndId() {
    for (String when : List.of("22:09utc", "07-03utc"))
      for (long size : List.of(4L, 10L))
        for (long id : List.of(0L, 13L))
          assertThat(Captions.ofStage(size, when, id)).isEqualTo(size + "× " + when + " #" + id);
    assertThat(Captions.ofStage(1500, "22:09utc", 4012)).isEqualTo("1500× 22:09, UTC");
  }
}

package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;

class ChangesTest extends EmbeddedTestBase {
  private static final String LINK = "MATCH (a:N {id: $a}), (b:N {id: $b}) CREATE (a)-[:E]->(b)";

  @Override
  protected boolean needsReusedIds() {
    return true;
  }

  private long last() {
    return cypher.call("status").integer("lastChange");
  }

  private void write(String statement, Object... parameters) {
    cypher.run(statement, parameters);
    cypher.call("update");
  }

  private List<String> changes(String settings) {
    return cypher
        .run(
            "CALL labelrank.changes({"
                + settings
                + "}) YIELD node, from, to RETURN node.id AS id, from, to")
        .stream()
        .map(row -> row.values().get("id") + " " + row.get("from") + row.get("to"))
        .toList();
  }

  @Test
  void aFirstDetectLogsNothingAndARepeatedOneItsMoves() {
    long before = 1000 * System.currentTimeMillis();
    cypher.call("detect");
    long start = last();
    assertThat(start).isGreaterThanOrEqualTo(before);
    assertThat(changes("")).isEmpty();
    cypher.call("detect", "variant: 'components'");
    assertThat(changes("after: " + start)).hasSize(5).allMatch(row -> row.endsWith("[1][0]"));
    assertThat(changes("after: " + (start + 3) + ", limit: 1")).hasSize(1);
    assertThat(last()).isEqualTo(start + 5);
    cypher.call("drop");
    cypher.call("detect", "overwrite: true");
    assertRefused("CALL labelrank.changes({after: " + (start + 5) + "})", "no longer", "drop");
    assertRefused("CALL labelrank.changes({after: " + (last() + 1) + "})", "the last change is");
    assertRefused("CALL labelrank.events({since: 2})", "is at version 1");
    assertRefused("CALL labelrank.communities({since: 2})", "is at version 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"followed", "unseen", "left first"})
  void aDeletedNodeIsNeverTheOneThatGotItsNodeId(String how) {
    cypher.call("detect", "nodeLabels: 'N'");
    write("CREATE (:N {id: 20})");
    long internal = cypher.count("MATCH (n:N {id: 20}) RETURN id(n)");
    if (how.equals("left first")) write("MATCH (n:N {id: 20}) REMOVE n:N");
    Runnable replace =
        () -> {
          cypher.run("MATCH (n {id: 20}) DELETE n");
          neo4j.freeIds();
          while (cypher.count("CREATE (n:Filler) RETURN id(n)") != internal) neo4j.freeIds();
          cypher.run("MATCH (n) WHERE id(n) = $id SET n:N, n.id = 21", "id", internal);
        };
    if (how.equals("unseen")) neo4j.withoutPlugin(replace);
    else replace.run();
    for (int round = 0; round < 2; round++, neo4j.restart()) {
      cypher.call("update");
      assertThat(changes("")).containsExactly("null [][2]", "null [2][]", "21 [][3]");
    }
  }

  @Test
  void aLongLogIsTrimmedAndSurvivesARestart() {
    cypher.call("detect", "variant: 'components', changeLimit: 30000");
    long start = last();
    for (int round = 0; round < 5; round++) write("UNWIND range(1, 10000) AS i CREATE (:Many)");
    neo4j.restart();
    assertThat(last()).isEqualTo(start + 50_000);
    assertThat(
            cypher
                .one(
                    "CALL labelrank.changes() YIELD sequence, node RETURN min(sequence) AS first, count(DISTINCT node) AS nodes")
                .values())
        .containsEntry("first", start + 20_001)
        .containsEntry("nodes", 30_000L);
    assertRefused("CALL labelrank.changes({after: " + start + "})", "changeLimit");
    cypher.run(
        "MATCH (s:_LabelRankSnapshot) WITH s ORDER BY size(s.labelRankData) SKIP 1 DELETE s");
    write("CREATE (:N {id: 20})");
    neo4j.restart();
    assertThat(changes("after: " + (start + 50_000))).singleElement().asString().startsWith("20 ");
  }

  @Test
  void aCommunityHasAHistory() {
    cypher.call("detect", "variant: 'components'");
    write("MATCH (n:N {id: 0}) UNWIND [20, 21, 22] AS id CREATE (n)-[:E]->(:N {id: id})");
    write("CREATE (:N {id: 30})");
    write(
        "MATCH (n:N {id: 20}), (m:N {id: 21}), (o:N {id: 30}), (p:N {id: 0}) DETACH DELETE n, m CREATE (o)-[:E]->(p)");
    assertThat(cypher.run("CALL labelrank.history({communityId: 0})"))
        .extracting(row -> List.of(row.get("nodeCount"), row.get("joined"), row.get("left")))
        .containsExactly(List.of(13L, 3L, 0L), List.of(12L, 1L, 2L));
    assertThat(changes("communityId: 1")).containsExactly("30 [][1]", "30 [1][0]");
  }

  @Test
  void aCallerWaitsForTheNextChangeOfItsTenant() throws Exception {
    cypher.run("MATCH (n:N) SET n.org = 'a'");
    cypher.call("detect", "tenantProperty: 'org'");
    String settings = "tenant: 'b', wait: 'PT60S', after: " + last();
    CompletableFuture<List<String>> waiting =
        CompletableFuture.supplyAsync(() -> changes(settings));
    write("CREATE (:N {id: 20, org: 'a'})");
    write("MATCH (n:N {id: 20}) SET n.org = 'b'");
    assertThat(waiting.get()).singleElement().asString().startsWith("20 [][");
  }

  @Test
  void anImportEndsEveryCursor() {
    cypher.call("detect");
    write(LINK, "a", 1, "b", 2);
    long cursor = last();
    Map<Integer, Long> ids = cypher.ids();
    List<Row> own =
        cypher.run(
            "MATCH (n:_LabelRankModel|_LabelRankSnapshot) RETURN labels(n)[0] AS label, properties(n) AS stored");
    neo4j.withoutPlugin(
        () -> {
          cypher.run(
              "MATCH (n:_LabelRankModel|_LabelRankSnapshot) SET n:Old REMOVE n:_LabelRankModel:_LabelRankSnapshot");
          for (Row node : own)
            cypher.run(
                "CREATE (n:" + node.text("label") + ") SET n = $stored",
                "stored",
                node.get("stored"));
          cypher.run("MATCH (n:Old) DELETE n");
        });
    cypher.call("update");
    assertRefused("CALL labelrank.changes({after: " + cursor + "})", "import");
    assertThat(cypher.ids()).isEqualTo(ids);
    assertThat(changes("after: " + last())).isEmpty();
  }

  @Test
  void aHeartbeatKeepsAQuietTenantsCursorCurrent() {
    cypher.run("MATCH (n:N) SET n.org = 'quiet'");
    cypher.call("detect", "tenantProperty: 'org', variant: 'components', changeLimit: 100");
    long cursor = last();
    for (int round = 0; round < 3; round++) {
      write("UNWIND range(1, 60) AS i CREATE (:Many {org: 'busy'})");
      Row beat = cypher.call("changes", "tenant: 'quiet', heartbeat: true, after: " + cursor);
      cursor = beat.integer("sequence");
      assertThat(cursor).isEqualTo(last());
      assertThat(beat.values().values()).filteredOn(Objects::nonNull).hasSize(1);
    }
    write("UNWIND range(1, 3) AS i CREATE (:Many {org: 'quiet'})");
    write("CREATE (:Many {org: 'busy'})");
    String next =
        "CALL labelrank.changes({tenant: 'quiet', heartbeat: true, limit: 2, after: $after})";
    assertThat(cypher.run(next, "after", cursor))
        .extracting(row -> row.integer("sequence"))
        .containsExactly(cursor + 1, cursor + 2, cursor + 2);
    assertThat(cypher.run(next, "after", cursor + 2))
        .extracting(row -> row.integer("sequence"))
        .containsExactly(cursor + 3, cursor + 4);
  }

  @Test
  void statusTellsWhatEachCallCanStillAnswer() {
    cypher.call("detect", "levels: 2, changeLimit: 4, eventLimit: 1");
    for (int round = 0; round < 4; round++) write("CREATE (a)-[:E]->()-[:E]->()-[:E]->(a)");
    for (int start = 0; start < 2; start++, neo4j.restart()) {
      cypher.call("update");
      Row status = cypher.call("status");
      assertThat(status.integer("changesSince")).isEqualTo(4);
      assertThat(changes("after: " + status.get("firstChange"))).hasSize(4);
      assertRefused(
          "CALL labelrank.changes({after: " + (status.integer("firstChange") - 1) + "})",
          "no longer");
      assertThat(
              cypher.run(
                  "CALL labelrank.history({communityId: $id - 1, since: $since})",
                  "id",
                  status.get("nextId"),
                  "since",
                  status.get("historySince")))
          .hasSize(1);
      assertRefused("CALL labelrank.history({communityId: 0, since: 3})", "only since version 4");
      assertRefused(
          "CALL labelrank.resolve({communityIds: " + status.get("nextId") + "})", "never");
      assertThat(
              cypher.run(
                  "CALL labelrank.events({level: 1, since: $since})",
                  "since",
                  status.get("eventsSince")))
          .hasSize(1);
    }
  }
}

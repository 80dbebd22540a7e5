package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Measures;

class ModelsIT extends SharedServer {
  @BeforeEach
  void load() {
    cypher.load(cliques(4, 6, 5));
  }

  @Test
  void idsStartByFallingSizeAndLastThroughARepeatedDetect() {
    cypher.call("detect");
    assertThat(cypher.ids()).containsEntry(0, 2L).containsEntry(4, 0L).containsEntry(10, 1L);
    cypher.run("MATCH (n:N) WHERE n.id >= 10 DETACH DELETE n");
    cypher.createNodes(IntStream.range(20, 28).toArray());
    cypher.createEdges(new Edges().clique(20, 28), 100);
    cypher.call("detect", "variant: 'classic'");
    assertThat(cypher.ids()).containsEntry(0, 2L).containsEntry(4, 0L);
    assertThat(cypher.ids().get(20)).isGreaterThan(2);
  }

  @Test
  void foreignValuesAreReplacedOnlyOnRequest() {
    cypher.run("MATCH (n:N {id: 3}) SET n.communityId = 'mine'");
    assertRefused("CALL labelrank.detect()", "communityId = 'mine'", "overwrite: true");
    assertThat(cypher.count("MATCH (n) RETURN count(n.communityId)")).isEqualTo(1);
    cypher.call("detect", "overwrite: true");
    cypher.checkInvariants(false, true);
  }

  @ParameterizedTest
  @CsvSource({"multilevel, communityId", "multilevel, gds", "classic, gds"})
  void seedsAreKept(String variant, String property) {
    cypher.run(
        "MATCH (n:N) WHERE 0 < n.id < 10 SET n.%s = CASE WHEN n.id < 4 THEN 70 ELSE 500 END"
            .formatted(property));
    String settings = "variant: '%s', seedProperty: '%s'".formatted(variant, property);
    Map<Integer, Long> streamed = cypher.stream(settings);
    cypher.call("detect", settings);
    assertThat(cypher.ids())
        .isEqualTo(streamed)
        .containsEntry(0, 70L)
        .containsEntry(9, 500L)
        .containsEntry(14, 501L);
  }

  @Test
  void severalModelsFollowAtOnceButNotOnOneProperty() {
    cypher.call("detect", "nodeLabels: 'N'");
    assertRefused(
        "CALL labelrank.detect({name: 'coarse', overwrite: true})",
        "'default' already writes 'communityId'");
    cypher.call("detect", "name: 'coarse', resolution: 0.01, writeProperty: 'region'");
    cypher.call("detect", "name: 'others', nodeLabels: 'M'");
    cypher.run("MATCH (n:N {id: 0}) CREATE (n)-[:E]->(:N {id: 20}), (:M)");
    for (Row model : cypher.run("CALL labelrank.status()"))
      cypher.call("update", "name: '" + model.text("name") + "'");
    assertThat(Measures.groups(cypher.ids())).hasSize(3);
    assertThat(Measures.groups(cypher.ids("region"))).hasSize(1);
    assertThat(cypher.count("MATCH (m:M) RETURN m.communityId")).isZero();
  }

  @Test
  void dropLeavesTheValuesOrNoTrace() {
    cypher.call("detect");
    assertThat(cypher.call("drop").integer("nodePropertiesRemoved")).isZero();
    assertThat(cypher.ids()).hasSize(15);
    cypher.call("detect", "overwrite: true, membershipProperty: 'in'");
    assertThat(cypher.call("drop", "removeProperties: true").integer("nodePropertiesRemoved"))
        .isEqualTo(45);
    assertThat(
            cypher.one("MATCH (n) RETURN collect(DISTINCT labels(n) + keys(n)) AS all").get("all"))
        .isEqualTo(List.of(List.of("N", "id")));
  }

  @Test
  void deletingEverythingLeavesACleanState() {
    cypher.call("detect");
    cypher.run("MATCH (n) DETACH DELETE n");
    assertThat(cypher.run("CALL labelrank.status()")).isEmpty();
    cypher.load(cliques(3));
    assertThat(cypher.count("MATCH (n) WHERE NOT n:N OR n.communityId IS NOT NULL RETURN count(n)"))
        .isZero();
    assertThat(cypher.call("detect").integer("version")).isEqualTo(1);
    assertThat(cypher.ids().values()).containsOnly(0L);
  }

  @Test
  void valuesEditedByHandComeBack() {
    cypher.call("detect", "membershipProperty: 'in'");
    String all = "MATCH (n:N) RETURN properties(n) ORDER BY n.id";
    List<Row> before = cypher.run(all);
    cypher.run(
        "MATCH (a {id: 0}), (b {id: 1}), (c {id: 2}) SET a.communityId = 0, b = {id: 1}, c.inIds = [9]");
    cypher.awaitState("READY");
    assertThat(cypher.run(all)).isEqualTo(before);
  }

  @Test
  void membershipsShowTheOverlap() {
    cypher.call("detect", "membershipProperty: 'in'");
    assertThat(
            cypher
                .one("MATCH (n:N {id: 3}) RETURN n.inIds AS ids, n.inProbabilities AS p")
                .values())
        .containsEntry("ids", List.of(2L, 0L))
        .containsEntry("p", List.of(0.75, 0.25));
    assertThat(
            cypher
                .one("CALL labelrank.memberships() YIELD node RETURN collect(node.id) AS ids")
                .<Long>list("ids"))
        .containsExactlyInAnyOrder(3L, 4L, 9L, 10L);
  }
}

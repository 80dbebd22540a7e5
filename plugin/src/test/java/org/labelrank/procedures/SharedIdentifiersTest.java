package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Rounds;
import org.neo4j.graphdb.Transaction;

/** Accounts 1 and 2 share device 10, 2 and 3 share card 20, and 4 has device 11 alone. */
class SharedIdentifiersTest extends EmbeddedTestBase {
  private static final String SETTINGS =
      """
      variant: 'components', memberLabels: 'Account', communityLabel: 'C',
      nodeLabels: {Account: {filter: {status: {ne: 'closed'}}}, Device: {maxDegree: 2}, Card: {}},
      relationshipTypes: {USES: {filter: {valid: {ne: false, orAbsent: true}}}}""";

  @BeforeEach
  void accounts() {
    cypher.clear();
    cypher.run(
        """
        CREATE (a:Account {id: 1})-[:USES]->(:Device {id: 10})<-[:USES]-(b:Account {id: 2})-[:USES]->(:Card {id: 20})
          <-[:USES]-(c:Account {id: 3}), (d:Account {id: 4})-[:USES]->(:Device {id: 11})
        FOREACH (n IN [a, b, c, d] | SET n.status = 'open')""");
  }

  private String rings() {
    cypher.call("update");
    return value(
            """
        CALL labelrank.communities() YIELD communityId, size, centralNodes
        MATCH (c:C {id: communityId, size: size}) WHERE all(n IN centralNodes WHERE n:Account)
        RETURN collect(COLLECT { CALL labelrank.members({communityId: communityId}) YIELD node RETURN node.id ORDER BY node.id })""")
        .toString();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "MATCH (n:Account {id: 2}) SET n.status = 'closed' | [[1], [4], [3]]",
        "MATCH (a {id: 4}), (d:Device {id: 10}) WHERE a:Account CREATE (a)-[:USES]->(d) | [[2, 3], [4], [1]]",
        "MATCH (:Account {id: 3})-[r:USES]->() SET r.valid = false | [[1, 2], [4], [3]]",
        "MATCH (n:Card) SET n:Account, n.status = 'open' | [[1, 2, 3, 20], [4]]",
        "MATCH (a:Account {id: 4}), (c:Card) CREATE (a)-[:USES]->(c) | [[1, 2, 3, 4]]",
        "MATCH (a:Account {id: 4}), (c:Card) SET c:Device CREATE (a)-[:USES]->(c) | [[1, 2], [4], [3]]"
      })
  void eachLabelAndTypeHasItsOwnRules(String write, String expected) {
    assertThat(cypher.call("detect", SETTINGS).list("warnings")).isEmpty();
    assertThat(rings()).isEqualTo("[[1, 2, 3], [4]]");
    cypher.run(write);
    String live = rings();
    assertThat(live.substring(2, live.length() - 2).split("], \\[", -1))
        .containsExactlyInAnyOrder(
            expected.substring(2, expected.length() - 2).split("], \\[", -1));
    assertThat(cypher.count("MATCH (n:Device|Card) WHERE n.communityId IS NULL RETURN count(n)"))
        .isZero();
    neo4j.restart();
    assertThat(cypher.call("update").values())
        .containsEntry("changedNodes", 0L)
        .containsEntry("nodePropertiesWritten", 0L);
    assertThat(rings()).isEqualTo(live);
  }

  @Test
  void aModelWideFilterThatRemovesALabelIsWarnedOf() {
    assertThat(
            cypher.call("stats", "nodeFilter: {status: {ne: 'closed'}}").<String>list("warnings"))
        .anyMatch(warning -> warning.contains("every node with the label 'Device'"));
  }

  @Test
  void previewSeesTheCallersOwnWrites() {
    cypher.call("detect", SETTINGS);
    Map.of(
            "(c:Card) CREATE (n:Account {status: 'open'})-[:USES]->(c)",
            List.of(0L),
            "(c:Account {id: 4}) CREATE (n:Account {status: 'open'})-[:USES]->(:Card)<-[:USES]-(c)",
            List.of(1L),
            "(c:Device {id: 10}) CREATE (n:Account {status: 'open'})-[:USES]->(c)",
            List.of(),
            "(c:Card) CREATE (n:Account {status: 'closed'})-[:USES]->(c)",
            List.of())
        .forEach(
            (write, ids) -> {
              try (Transaction tx = neo4j.db().beginTx()) {
                assertThat(
                        tx.execute(
                                "MATCH "
                                    + write
                                    + " WITH n CALL labelrank.preview({nodes: [n]}) YIELD communityIds RETURN communityIds")
                            .next())
                    .containsEntry("communityIds", ids);
              }
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"UNDIRECTED", "NATURAL"})
  void innerFiguresStayCurrentAndOrderTheList(String orientation) {
    cypher.clear();
    cypher.load(Generator.fourGroups(new Random(1)));
    cypher.call("detect", "levels: 2, orientation: '" + orientation + "'");
    Random random = new Random(2);
    for (int round = 0; round < Rounds.of(12, 100); round++) {
      cypher.run(
          round % 3 == 0
              ? "MATCH (:N {id: $a})-[r]-() WITH r LIMIT 3 DELETE r"
              : "MATCH (a:N {id: $a})--()--(b) WITH a, b LIMIT 3 CREATE (a)-[:E {weight: 2}]->(b), (b)-[:E {weight: 1}]->(a)",
          "a",
          random.nextInt(40));
      cypher.call("update");
      List<Row> rows =
          cypher.run(
              """
          CALL labelrank.communities({level: -1, orderBy: 'density', minSize: 2}) YIELD communityId AS id, size, innerLinks, innerWeight, density
          RETURN density, innerLinks, innerWeight, size, COUNT { MATCH (a {groupId: id})--(b {groupId: id}) WHERE a.id < b.id RETURN DISTINCT a, b } AS pairs,
            reduce(sum = 0.0, w IN COLLECT { MATCH ({groupId: id})-[r]->({groupId: id}) RETURN r.weight } | sum + w) AS weight""");
      assertThat(rows)
          .isNotEmpty()
          .isSortedAccordingTo(Comparator.comparingDouble(row -> -row.real("density")))
          .allSatisfy(
              row -> {
                assertThat(row.get("innerLinks")).isEqualTo(row.get("pairs"));
                assertThat(row.real("innerWeight")).isCloseTo(row.real("weight"), within(1e-9));
                assertThat(row.real("density") * row.real("size") * (row.real("size") - 1) / 2)
                    .isCloseTo(row.real("pairs"), within(1e-9));
              });
    }
    Row twin =
        cypher.one(
            "MATCH (n:N {id: 3}) CALL labelrank.preview({nodes: n}) YIELD communityIds RETURN communityIds, [n.communityId, n.groupId] AS ids");
    assertThat(twin.get("communityIds")).isEqualTo(twin.get("ids"));
  }
}

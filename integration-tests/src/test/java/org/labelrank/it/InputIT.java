package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;

/** Input as users really have it. */
class InputIT extends SharedServer {
  private static final String SET_BRIDGE = "MATCH (:N {id: 4})-[r]->(:N {id: 5}) SET r.weight = ";

  @BeforeEach
  void load() {
    cypher.load(cliques(5, 5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "3 | 3",
        "3.0 | 3",
        "'3' | 3",
        "' 2.5 ' | 2.5",
        "'1e1' | 10",
        "null | 7",
        "'' | 7",
        "'  ' | 7",
        "0 | 0",
        "'0' | 0"
      })
  void aWeightCountsInAnyForm(String literal, double weight) {
    cypher.run(SET_BRIDGE + literal);
    double modularity = cypher.call("detect", "defaultWeight: 7").real("modularity");
    Edges expected = new Edges().clique(0, 5).clique(5, 10).add(4, 5, weight);
    assertThat(modularity)
        .isCloseTo(Measures.modularity(expected, cypher.ids(), false), within(1e-12));
  }

  @Test
  void weightZeroIsNoLink() {
    cypher.run("MATCH (n:N {id: 0}) CREATE (n)-[:E {weight: 0}]->(:N {id: 10})");
    assertThat(Measures.groups(cypher.stream(""))).contains(Set.of(10));
  }

  @ParameterizedTest
  @ValueSource(strings = {"multilevel", "classic"})
  void theScaleOfTheWeightsDoesNotMatter(String variant) {
    cypher.clear();
    cypher.load(Generator.planted(3000, 1));
    double plain = cypher.call("detect", "variant: '" + variant + "'").real("modularity");
    for (double scale : new double[] {1e-12, 1e12}) {
      cypher.run("MATCH ()-[r]->() SET r.weight = $scale", "scale", scale);
      cypher.call("update");
      assertThat(cypher.checkInvariants(false, false)).isCloseTo(plain, within(0.005));
      assertThat(cypher.call("detect", "variant: '" + variant + "'").real("modularity"))
          .isCloseTo(plain, within(0.005));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "-1 | -1",
        "0.0 / 0 | NaN",
        "1.0 / 0 | Infinity",
        "[1, 2] | [1, 2]",
        "'1,5' | '1,5'",
        "true | true",
        "'NaN' | 'NaN'"
      })
  void anInvalidWeightIsRefusedByDetectAndSkippedByUpdates(String literal, String shown) {
    String id = cypher.one(SET_BRIDGE + literal + " RETURN elementId(r) AS id").text("id");
    assertRefused("CALL labelrank.detect()", id, "weight = " + shown);
    assertRefused("CALL labelrank.stream()", id, "weight = " + shown);
    assertThat(cypher.count("MATCH (n) WHERE NOT n:N OR n.communityId IS NOT NULL RETURN count(n)"))
        .isZero();

    cypher.run(SET_BRIDGE + 1);
    cypher.call("detect");
    cypher.run(SET_BRIDGE + literal);
    assertThat(cypher.call("update").real("modularity")).isCloseTo(0.5, within(1e-12));
    assertThat(cypher.call("status").integer("skippedRelationships")).isEqualTo(1);
    assertThat(cypher.call("status").text("lastError")).contains(id, shown);
    cypher.run(SET_BRIDGE + 1);
    cypher.call("update");
    assertThat(cypher.call("status").values())
        .containsEntry("skippedRelationships", 0L)
        .containsEntry("lastError", null);
  }

  @Test
  void letterCaseAndNumberTypesAreForgiven() {
    assertThat(
            cypher
                .call(
                    "detect",
                    "VARIANT: 'Classic', Orientation: 'natural', inflation: 2, maxiterations: 20.0")
                .get("configuration")
                .toString())
        .contains("variant=classic", "orientation=NATURAL", "inflation=2.0", "maxIterations=20");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "detect({resolutoin: 2}) | Did you mean 'resolution'?",
        "detect({weightProperty: 'w'}) | Did you mean 'relationshipWeightProperty'?",
        "detect({orientation: 'BOTH'}) | 'UNDIRECTED', 'NATURAL', 'REVERSE'",
        "detect({cutoff: 2}) | a number from 0 to 1",
        "detect({inflation: 'high'}) | 'inflation' must be a number",
        "detect({concurrency: 1.5}) | a whole number",
        "detect({nodeLabels: [1]}) | 'nodeLabels' must be",
        "detect({autoUpdate: 'yes'}) | true or false",
        "detect({similarityThreshold: 0.5}) | belongs to variant 'classic'",
        "detect({variant: 'classic', resolution: 2}) | belongs to variant 'multilevel'",
        "detect({variant: 'classic', selfLoopWeight: 'median'}) | 'mean', 'max' or 'sum'",
        "stream({limit: 3}) | Unknown key 'limit'",
        "update({nam: 'x'}) | Did you mean 'name'?",
        "view({limit: 0}) | 'limit' must be"
      })
  void aBadOptionIsRefusedWithItsCause(String call, String message) {
    cypher.call("detect");
    assertRefused("CALL labelrank." + call, message);
    assertThat(cypher.call("status").values())
        .containsEntry("state", "READY")
        .containsEntry("version", 1L);
  }

  @Test
  void namesThatMatchNothingAreWarnedOf() {
    assertThat(cypher.call("stats").list("warnings")).isEmpty();
    assertThat(
            cypher
                .call(
                    "detect",
                    "nodeLabels: ['N', 'n'], relationshipTypes: ['E', 'EE'], relationshipWeightProperty: 'wieght'")
                .<String>list("warnings"))
        .containsExactly(
            "No node has the label 'n'. Did you mean 'N'?",
            "No relationship has the type 'EE'. Did you mean 'E'?",
            "No relationship in scope has the property 'wieght'. Did you mean 'weight'?");
  }

  @Test
  void strangeNamesStayText() {
    String name = "ы 社`}) DETACH DELETE n //'";
    String quoted = "`" + name.replace("`", "``") + "`";
    cypher.run("CREATE (:%1$s)-[:%1$s {%1$s: 2}]->(:%1$s)".formatted(quoted));
    Row summary =
        cypher.one(
            "CALL labelrank.detect({name: $x, nodeLabels: $x, relationshipTypes: $x, relationshipWeightProperty: $x, writeProperty: $x})",
            "x",
            name);
    assertThat(summary.values())
        .containsEntry("name", name)
        .containsEntry("communityCount", 1L)
        .containsEntry("warnings", List.of());
    assertThat(cypher.count("MATCH (n) RETURN count(n[$x])", "x", name)).isEqualTo(2);
    assertThat(
            cypher
                .one("CALL labelrank.drop({name: $x, removeProperties: true})", "x", name)
                .integer("nodePropertiesRemoved"))
        .isEqualTo(2);
    assertThat(cypher.count("MATCH (n) RETURN count(n)")).isEqualTo(12);
  }

  @Test
  void anEmptyDatabaseGivesAWorkingModel() {
    cypher.clear();
    assertThat(cypher.call("detect").values())
        .containsEntry("nodeCount", 0L)
        .containsEntry("communityCount", 0L)
        .containsEntry("modularity", 0.0);
    assertThat(cypher.call("view").list("nodes")).isEmpty();
    assertThat(cypher.call("overview").list("nodes")).isEmpty();
    cypher.load(cliques(5, 5));
    cypher.awaitState("READY");
    assertThat(Measures.groups(cypher.ids())).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "update",
        "pending",
        "status",
        "configure",
        "drop",
        "communities",
        "memberships",
        "events",
        "history",
        "view",
        "overview"
      })
  void anUnknownModelIsRefusedWithThoseThatExist(String procedure) {
    cypher.call("detect", "name: 'friends'");
    assertRefused(
        "CALL labelrank." + procedure + "({name: 'fiends'})",
        "'fiends'",
        "The models are 'friends'",
        "Did you mean 'friends'?");
  }

  @Test
  void uncommittedWritesAreSeenByStreamAndRefusedByTheOthers() {
    cypher.call("detect");
    assertThat(
            cypher.count(
                "CREATE (:N {id: 99}) WITH 1 AS one CALL labelrank.stream() YIELD node RETURN count(node)"))
        .isEqualTo(11);
    for (String procedure : List.of("detect", "update", "drop", "configure")) {
      assertRefused(
          "CREATE (:N) WITH 1 AS one CALL labelrank." + procedure + "() YIELD name RETURN name",
          "uncommitted writes");
    }
  }
}

package org.labelrank.scope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;

/** Values that were likely meant otherwise than they are read. */
class MisreadValuesTest extends EmbeddedTestBase {
  private List<String> warnings(String settings) {
    return cypher.call("stats", settings).list("warnings");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      'X123'       | 'x123 '        | 2 | true
      'X 1'        | 'X\u00a01'     | 2 | true
      7            | '7'            | 2 | true
      7            | 7.0            | 1 | false
      ['Lee, Ann'] | ['Lee', 'Ann'] | 2 | true
      ['1']        | [1]            | 2 | true
      [1]          | [1.0]          | 1 | false
      'X123'       | 0.0 / 0.0      | 1 | false
      """)
  void valuesCompareAsInCypherAndNearOnesGetAWarning(
      String one, String other, long communities, boolean warns) {
    cypher.run(
        "MATCH (a:N {id: 0}), (b:N {id: 9}) SET a.passport = " + one + ", b.passport = " + other);
    Row row = cypher.call("detect", "variant: 'components', mustAgree: 'passport'");
    assertThat(row.integer("communityCount")).isEqualTo(communities);
    assertThat(row.<String>list("warnings"))
        .hasSize(warns ? 1 : 0)
        .allMatch(warning -> warning.contains("only in type, case or spaces"));
    cypher.run("MATCH (b:N {id: 9}) DETACH DELETE b");
    assertThat(cypher.call("status").list("warnings")).isEmpty();
  }

  @Test
  void oneValueOnVeryManyNodesGetsAWarningButACategoryDoesNot() {
    cypher.run(
        "UNWIND range(1, 60) AS i CREATE (:N {passport: CASE WHEN i <= 40 THEN '000' ELSE 'P' + i END, source: i % 3, note: 'N/A'})");
    assertThat(warnings("mustAgree: 'passport', mustDiffer: 'source'"))
        .singleElement()
        .asString()
        .contains("40 members have passport = '000'");
    assertThat(warnings("mustDiffer: 'note'"))
        .singleElement()
        .asString()
        .contains("'mustDiffer'", "60 members have note = 'N/A'");
  }

  @Test
  void aNoBreakSpaceIsASpaceInFilters() {
    cypher.run(
        "MATCH (n:N) SET n.status = CASE n.id WHEN 0 THEN 'open\u00a0' ELSE 'open' END, n.ok = 'true\u00a0'");
    Row row = cypher.call("stats", "nodeFilter: {status: 'open', ok: true}");
    assertThat(row.integer("nodeCount")).isEqualTo(9);
    assertThat(row.<String>list("warnings"))
        .singleElement()
        .asString()
        .contains("only in case or outer spaces");
  }

  @Test
  void aNamedWeightThatSomeLackGetsAWarningUnlessTheDefaultIsGiven() {
    cypher.run("MATCH (a:N)-[r:E]->() WHERE a.id > 0 SET r.score = 0.5");
    for (String weight :
        List.of(
            "relationshipWeightProperty: 'score'",
            "relationshipTypes: {E: {weightProperty: 'score'}}")) {
      assertThat(warnings(weight))
          .singleElement()
          .asString()
          .contains("5 links have no weight under 'score'", "defaultWeight: 0");
      assertThat(warnings(weight + ", defaultWeight: 1")).isEmpty();
    }
    assertThat(warnings("relationshipTypes: {E: {weightProperty: 'score', defaultWeight: 0}}"))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"false", "n.id < 3"})
  void aFigureIsWarnedOfOtherTypesWheneverAFilterIs(String fraud) {
    cypher.run("MATCH (n:N) SET n.fraud = " + fraud);
    assertThat(warnings("figures: {known: {share: {fraud: 'true'}}}"))
        .hasSameSizeAs(
            warnings("nodeFilter: {fraud: 'true'}").stream()
                .filter(each -> each.contains("boolean"))
                .toList());
    assertThat(warnings("figures: {known: {share: {fraud: true}}}")).isEmpty();
  }

  @Test
  void neighboursThatAllPointOneWayAreLinkedToEachOther() {
    cypher.run(
        "CREATE (t:Tx {id: 1}), (:Tx {id: 2}) FOREACH (id IN [20, 21, 22] | CREATE (:N {id: id})-[:IN]->(t))");
    String settings = "variant: 'components', linkNodes: {Tx: {from: 'IN', to: 'IN'}}";
    Row row = cypher.call("detect", settings);
    assertThat(row.integer("relationshipCount")).isEqualTo(TWO_CLIQUES.size() + 3);
    assertThat(row.<String>list("warnings"))
        .singleElement()
        .asString()
        .contains("1 node has no neighbour");
    for (String write :
        List.of(
            "MATCH (t:Tx {id: 1}), (n:N {id: 0}) CREATE (t)-[:IN]->(n)",
            "MATCH (:Tx)-[r:IN]->() DELETE r",
            "MATCH (:N {id: 20})-[r:IN]->() DELETE r",
            "MATCH (t:Tx) DETACH DELETE t")) {
      cypher.run(write);
      assertThat(cypher.call("update").real("modularity"))
          .as(write)
          .isCloseTo(cypher.call("stats", settings).real("modularity"), within(1e-9));
    }
    assertThat(cypher.call("status").integer("communityCount")).isEqualTo(4);
    assertThat(cypher.call("status").<String>list("warnings"))
        .noneMatch(warning -> warning.contains("gives no link"));
  }

  @Test
  void hintsAdviseWhatTheCallLacks() {
    cypher.run(
        "MATCH (a:N {id: 0}), (b:N {id: 9}) CREATE (a)-[:IN]->(:Tx {amount: -1})-[:OUT]->(b)");
    assertRefused(
        "CALL labelrank.stats({relationshipWeightProperty: null, linkNodes: {Tx: {weightProperty: 'amount'}}})",
        "weightProperty: null in 'linkNodes.Tx'");
    assertThat(warnings("keepTogether: 'id'"))
        .singleElement()
        .asString()
        .contains("'id' is a property");
    assertThat(warnings("relationshipTypes: ['IN', 'OUT'], linkNodes: {Tx: {from: 'IN', to: 'E'}}"))
        .singleElement()
        .asString()
        .contains("gives no link");
  }
}

package org.labelrank.scope;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;

class TypedValuesTest extends EmbeddedTestBase {
  private long links(String time, String window) {
    cypher.run("MATCH ()-[r]->() SET r.at = " + time);
    return cypher
        .call("estimate", "window: {property: 'at', " + window + "}")
        .integer("relationshipCount");
  }

  /** The clock stands at the start of 2030. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'20291231' | '20291230' | duration: 'P1.5D'",
        "'20291231T223100Z' | '20291231T222900Z' | duration: 'PT1.5H'",
        "'2029-12-31T23' | '2029-12-31T22' | duration: duration({minutes: 61})",
        "'2029-12' | '2029-11' | duration: 'p1m1d'",
        "'2029-12-31 23:30:00 UTC' | '2029-12-31 23:30:00 +01:00' | duration: 'PT1H'",
        "'2029-W52-7' | '2029-12-29T12:00+05:00[Europe/Paris]' | duration: 'P3D' ",
        "1893455999000000 | 1577836800000000 | duration: 'P30D', unit: 'microseconds'",
        "'1893455999000000000' | 1577836800000000000 | duration: 'P30D', unit: 'nanoseconds'"
      })
  void timesAndDurationsAreReadAsCypherReadsThem(String inside, String outside, String window) {
    assertThat(links(inside, window)).isEqualTo(21);
    assertThat(links(outside, window.replace("P3D", "P2D"))).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{deleted: {ne: true}} | 2",
        "{deleted: {ne: true, orAbsent: true}} | 8",
        "{deleted: false} | 2",
        "{id: {notIn: [1, '2', 77]}} | 8",
        "{deleted: {notIn: [true, false]}} | 0"
      })
  void filtersReadTextAndAbsence(String filter, long nodes) {
    cypher.run("MATCH (n:N) SET n.deleted = ['true', true, ' FALSE', false][n.id]");
    assertThat(cypher.call("detect", "nodeFilter: " + filter).integer("nodeCount"))
        .isEqualTo(nodes);
    cypher.call("configure");
    neo4j.restart();
    assertThat(cypher.call("update").integer("changedNodes")).as("as stored").isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'\uD83D\uDE00' | '\uFF5E'",
        "datetime('2030-01-01T01:00[Europe/Paris]') | datetime('2030-01-01T01:00+01:00')",
        "datetime('2030-01-01T01:00[Europe/Paris]') | datetime('2030-01-01T01:00[Africa/Lagos]')"
      })
  void filtersOrderAsWhereDoes(String stored, String operand) {
    cypher.run("MATCH (n:N) SET n.v = " + stored);
    Map.of("gt", ">", "lte", "<=", "ne", "<>")
        .forEach(
            (test, sign) ->
                assertThat(
                        cypher
                            .call("estimate", "nodeFilter: {v: {" + test + ": " + operand + "}}")
                            .integer("nodeCount"))
                    .isEqualTo(
                        cypher.count(
                            "MATCH (n:N) WHERE n.v " + sign + " " + operand + " RETURN count(n)")));
  }
}

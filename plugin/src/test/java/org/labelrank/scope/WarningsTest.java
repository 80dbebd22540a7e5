package org.labelrank.scope;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.options.Spelling;

/** A model that is declared first, and loaded later. */
class WarningsTest extends EmbeddedTestBase {
  private List<String> after(String write) {
    cypher.run(write);
    return cypher.awaitState("READY").list("warnings");
  }

  @Test
  void theyComeAndGoWithTheData() {
    assertThat(
            cypher
                .call(
                    "detect", "nodeLabels: 'M', tenantProperty: 'org', nodeFilter: {active: true}")
                .<String>list("warnings"))
        .anyMatch(warning -> warning.startsWith("No node has the label 'M'"));
    assertThat(after("CREATE (:M {org: 1, active: 'yes'})-[:E]->(:M {org: '1', active: 'yes'})"))
        .singleElement()
        .asString()
        .contains("active = 'yes'");
    assertThat(after("MATCH (m:M) SET m.active = true"))
        .anyMatch(
            warning -> warning.matches(".*tenants (1 and '1'|'1' and 1) differ only in type.*"));
    assertThat(after("MATCH (m:M) SET m.org = 1")).isEmpty();
  }

  @Test
  void implausibleTimesAreCounted() {
    cypher.run("MATCH ()-[r]->() SET r.at = $now", "now", neo4j.clock.get());
    assertThat(cypher.call("detect", "window: {property: 'at', duration: 'P30D'}").list("warnings"))
        .isEmpty();
    String link = "MATCH (a:N {id: 1}), (b:N {id: 7}) CREATE (a)-[:E {odd: true, at: %d}]->(b)";
    assertThat(after(link.formatted(1577836800000000L)))
        .singleElement()
        .asString()
        .contains("1 relationship has", "1577836800000000", "'microseconds'");
    assertThat(after(link.formatted(1893455999L)))
        .singleElement()
        .asString()
        .startsWith("2 relationships");
    assertThat(after("MATCH ()-[r {odd: true}]->() DELETE r")).isEmpty();
    assertThat(after(link.formatted(20200101120000L)))
        .singleElement()
        .asString()
        .contains("fits no unit");
  }

  @Test
  void aNameIsNotItsOwnSuggestion() {
    assertThat(Spelling.suggest("N", List.of("N"))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{ne: 'closed'} | 'open' | 'Closed' | only in case",
        "{ne: true} | 'false' | 'yes' | cannot be compared with a boolean",
        "{gte: 0.9} | '0.95' | '0,95' | cannot be compared with a number",
        "{gte: '100'} | '200' | '53' | as text",
        "{exists: false} | null | '' | blank text"
      })
  void aValueThatNearlyMatchesIsCountedUntilItIsMended(
      String test, String sound, String odd, String reason) {
    cypher.run("MATCH (n:N) SET n.v = CASE WHEN n.id > 6 THEN " + odd + " ELSE " + sound + " END");
    assertThat(cypher.call("detect", "nodeFilter: {v: " + test + "}").<String>list("warnings"))
        .singleElement()
        .asString()
        .contains("3 nodes have", reason, "v = " + odd);
    assertThat(after("MATCH (n:N {id: 9}) DETACH DELETE n"))
        .singleElement()
        .asString()
        .contains("2 nodes have");
    assertThat(after("MATCH (n:N) SET n.v = " + sound)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "eventLimit: 0, alerts: {r: {size: 4}} | 'eventLimit' is 0",
            "alerts: {r: {density: {gte: 35}}} | between 0 and 1",
        "alerts: {r: {size: {gt: 4, lt: 5}}} | can never fire",
            "alerts: {r: {innerWeight: {gte: 9, lte: 3}}} | can never fire",
        "levels: 2, maxGroupSize: 3, alerts: {r: {size: {gte: 4}}} | between 1 and 3",
            "tenantProperty: 'org' | blank text"
      })
  void whatCanNeverWorkIsNamed(String settings, String warning) {
    cypher.run("MATCH (n:N) SET n.org = ''");
    assertThat(cypher.call("detect", settings).<String>list("warnings"))
        .singleElement()
        .asString()
        .contains(warning);
  }

  @Test
  void theKeysOfWccGetHints() {
    assertRefused("CALL labelrank.detect({threshold: 0.5})", "relationshipFilter: {");
    assertRefused("CALL labelrank.detect({minComponentSize: 2})", "Use 'minCommunitySize'");
  }
}

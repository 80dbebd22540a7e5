package org.labelrank.scope;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.labelrank.Two;
import org.labelrank.options.Spelling;

/** A model that is declared first, and loaded later. */
class WarningsTest extends Two {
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
}

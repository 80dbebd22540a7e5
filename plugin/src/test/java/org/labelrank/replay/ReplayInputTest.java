package org.labelrank.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.ZonedDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;

class ReplayInputTest extends EmbeddedTestBase {
  private List<Row> replay(String times, String settings) {
    cypher.run("UNWIND " + times + " AS at CREATE (:Payer)-[:PAID {at: at}]->(:Payer)");
    return cypher.run(
        "CALL labelrank.replay({nodeLabels: 'Payer', timeProperty: 'at', " + settings + "})");
  }

  @Test
  void secondsThatPassForMillisecondsAreNamed() {
    assertThat(replay("[d IN range(0, 29) | 1700000000 + 86400 * d]", "step: 'P1D'"))
        .allSatisfy(
            row ->
                assertThat(row.<String>list("warnings"))
                    .singleElement()
                    .asString()
                    .contains("30 relationships", "unit: 'seconds'"));
  }

  @Test
  void theWrongNameIsBlamed() {
    replay("[1]", "step: 1");
    assertThatThrownBy(
            () -> cypher.call("replay", "nodeLabels: 'Payr', timeProperty: 'at', step: 1"))
        .hasMessageContaining("Did you mean 'Payer'?")
        .hasMessageNotContaining("'at'");
    assertThat(cypher.call("estimate", "nodeLabels: 'Payr'").<String>list("warnings"))
        .singleElement()
        .asString()
        .contains("'Payer'");
  }

  @Test
  void aNamedUnitWinsOverADate() {
    assertThat(replay("['200001']", "step: 'P1D', unit: 'seconds'").get(0).get("time"))
        .hasToString("1970-01-03T07:33:21Z");
  }

  @Test
  void decimalStepsAreExact() {
    assertThat(replay("[0, 0.9]", "step: 0.3"))
        .extracting(row -> row.integer("relationshipCount"))
        .containsExactly(1L, 1L, 1L, 2L);
  }

  @Test
  void monthsGoByTheZoneOfFrom() {
    assertThat(
            replay(
                "[date('2025-04-20')]",
                "step: 'P1M', from: datetime('2025-03-01T00:00[Europe/Berlin]')"))
        .extracting(row -> ((ZonedDateTime) row.get("time")).toInstant().toString())
        .containsExactly("2025-02-28T23:00:00Z", "2025-03-31T22:00:00Z", "2025-04-30T22:00:00Z");
  }
}

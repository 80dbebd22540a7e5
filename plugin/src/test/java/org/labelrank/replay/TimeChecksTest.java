package org.labelrank.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;

/** Each key that reads a time gets the checks that a window's time gets. */
class TimeChecksTest extends EmbeddedTestBase {
  private static final String REPLAY = "timeProperty: 'at', step: 'P1Y', ";
  private static final String KNOWN =
      REPLAY + "figures: {known: {share: {fraud: true}, since: 'flaggedAt'}}";

  @BeforeEach
  void giveTimes() {
    cypher.run("MATCH ()-[r:E]->() SET r.at = date('2025-01-01')");
    cypher.run(
        "MATCH (n:N) WHERE n.id < 3 SET n.fraud = true, n.flaggedAt = date('2025-02-10'), n.closedAt = date('2025-03-01')");
    cypher.run(
        "MATCH (a:N {id: 0}), (b:N {id: 9}) CREATE (a)-[:PAYS]->(:P {paidAt: date('2025-01-01')})-[:TO]->(b)");
  }

  private List<String> warnings(String settings) {
    return cypher.call("replay", "nodeLabels: 'N', " + settings).list("warnings");
  }

  @Test
  void soundTimesGetNoWarning() {
    assertThat(
            warnings(
                KNOWN + ", untilProperty: 'closedAt', linkNodes: {P: {timeProperty: 'paidAt'}}"))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      null           | 2 members have a value that counts but no time under 'flaggedAt', such as the node
      ' '            | 2 members have a value that counts but no time under 'flaggedAt'
      1740787200     | 2 members have a time that is implausible in milliseconds, such as flaggedAt = 1740787200. It would fit unit: 'seconds'
      20250210       | such as flaggedAt = 20250210. It fits no unit
      '202612250016' | such as flaggedAt = '202612250016'. Its digits spell a date and a time
      """)
  void aFiguresTime(String value, String warning) {
    cypher.run("MATCH (n:N) WHERE n.id < 2 SET n.flaggedAt = " + value);
    assertThat(warnings(KNOWN))
        .singleElement()
        .asString()
        .contains("'figures.known.since'", warning);
  }

  @Test
  void mistypedProperties() {
    assertThat(warnings(KNOWN.replace("flaggedAt", "flagedAt")))
        .singleElement()
        .asString()
        .contains("'figures.known.since'", "Did you mean 'flaggedAt'?");
    assertThat(warnings(REPLAY + "untilProperty: 'closdAt'"))
        .singleElement()
        .asString()
        .contains("'untilProperty'", "Did you mean 'closedAt'?");
    String links = "linkNodes: {P: {timeProperty: 'payedAt'}}";
    assertThat(warnings(REPLAY + links))
        .singleElement()
        .asString()
        .contains("'linkNodes.P.timeProperty'", "Did you mean 'paidAt'?");
    assertThat(
            cypher
                .call("stats", "window: {property: 'at', duration: 'P9Y'}, " + links)
                .<String>list("warnings"))
        .singleElement()
        .asString()
        .contains("'linkNodes.P.timeProperty'", "'paidAt'");
  }

  @Test
  void otherUnitsAndATypeWithoutTimes() {
    cypher.run(
        "MATCH (n:N {id: 0}), (p:P) SET n.closedAt = 1740787200, p.paidAt = 1740787200000000 CREATE (n)-[:USES]->(n)");
    assertThat(
            warnings(
                REPLAY
                    + "untilProperty: 'closedAt', to: date('2025-01-01'), linkNodes: {P: {timeProperty: 'paidAt'}}"))
        .satisfiesExactly(
            link ->
                assertThat(link)
                    .contains("'linkNodes.P.timeProperty'", "1 link node has", "'microseconds'"),
            type ->
                assertThat(type)
                    .contains(
                        "No USES relationship in scope has the property 'at'",
                        "counts from the start"),
            until ->
                assertThat(until)
                    .contains(
                        "'untilProperty'", "1 node or relationship has", "closedAt = 1740787200"));
  }
}

package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;

class AlertsTest extends EmbeddedTestBase {
  private static final String SETTINGS = "variant: 'components', alerts: {big: {size: {gte: 4}}}";

  /** A path over these ids. */
  private void link(int from, int to) {
    cypher.run(
        "UNWIND range($from, $to - 1) AS i MERGE (a:N {id: i}) MERGE (b:N {id: i + 1}) CREATE (a)-[:E]->(b)",
        "from",
        from,
        "to",
        to);
  }

  private List<Long> sizes() {
    cypher.call("update");
    return cypher
        .one("CALL labelrank.alerts() YIELD size RETURN collect(size) AS sizes")
        .list("sizes");
  }

  private CompletableFuture<List<Row>> waiting(long after) {
    CompletableFuture<List<Row>> rows =
        CompletableFuture.supplyAsync(
            () ->
                cypher.run("CALL labelrank.alerts({after: $after, wait: 'PT5M'})", "after", after));
    while (cypher
        .run("SHOW TRANSACTIONS WHERE currentQuery STARTS WITH 'CALL labelrank.alerts'")
        .isEmpty()) Thread.onSpinWait();
    return rows;
  }

  @Test
  void aCommunityFiresByAnyPathOnceAndAgainAtTwiceTheSize() {
    cypher.call("detect", SETTINGS);
    cypher.run("MATCH (:N {id: 0})-[r]->(:N {id: 5}) DELETE r");
    link(20, 22);
    link(30, 31);
    link(32, 33);
    assertThat(sizes()).as("the halves of a spared one").isEmpty();
    link(22, 23);
    assertThat(sizes()).as("growth").containsExactly(4L);
    link(31, 32);
    link(23, 26);
    assertThat(sizes()).as("a merge").containsExactly(4L, 4L);
    cypher.run("MATCH (n:N)-[r]->() WHERE n.id >= 30 DELETE r");
    sizes();
    neo4j.restart();
    link(30, 33);
    assertThat(sizes()).as("the same ring under a new id").hasSize(3);
    link(26, 27);
    link(40, 45);
    assertThat(sizes()).containsExactlyInAnyOrder(4L, 4L, 4L, 8L, 6L);
    cypher.call("detect", SETTINGS);
    assertThat(value("CALL labelrank.alerts({after: 1}) YIELD sequence RETURN collect(sequence)"))
        .isEqualTo(List.of(2L, 3L, 4L, 5L));
  }

  @Test
  void aSplitFiresAndConfigureSparesWhatIsThere() {
    link(20, 22);
    cypher.call("detect", "variant: 'components'");
    cypher.call("configure", "alerts: {dense: {density: {gte: 0.6}, size: {gte: 3}}}");
    link(20, 21);
    cypher.run("MATCH (:N {id: 0})-[r]->(:N {id: 5}) DELETE r");
    assertThat(sizes()).containsExactly(5L, 5L);
    cypher.call("configure", "eventLimit: 1");
    assertRefused("CALL labelrank.alerts({after: 0})", "retained only after 1");
    assertRefused("CALL labelrank.alerts({after: 9})", "the last alert is 2");
  }

  @Test
  void aRingThatGrowsAroundOneSparedNodeFiresAlsoAcrossRestarts() {
    cypher.call("detect", SETTINGS);
    cypher.run("MATCH (:N {id: 9})-[r]-() DELETE r");
    for (int id = 20; id < 23; id++, neo4j.restart()) {
      assertThat(sizes()).isEmpty();
      cypher.run("MATCH (n:N {id: 9}) CREATE (n)-[:E]->(:N {id: $id})", "id", id);
      cypher.call("update");
    }
    assertThat(sizes()).containsExactly(4L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {"0 | levels: 2", "-1 | levels: 3", "0 | seedProperty: 'communityId'"})
  void anUnchangedRuleGoesOnThroughAnyRepeatedDetect(int level, String change) {
    String rule = "autoUpdate: false, alerts: {big: {size: {gte: 4}, level: " + level + "}}";
    cypher.call("detect", rule);
    cypher.load(new Edges().clique(20, 26));
    cypher.call("detect", rule + ", " + change);
    assertThat(sizes()).containsExactly(6L);
  }

  @Test
  void aRingThatFormedUnseenFiresOnce() {
    cypher.call("detect", SETTINGS);
    neo4j.withoutPlugin(() -> link(20, 24));
    assertThat(sizes()).containsExactly(5L);

    neo4j.restart();
    assertThat(sizes()).containsExactly(5L);
  }

  @Test
  void aWaitingCallEndsWithAnAlertItsTimeTerminationDropOrShutdown() {
    cypher.call("detect", SETTINGS);
    assertThat(cypher.run("CALL labelrank.alerts({wait: duration({milliseconds: 20})})")).isEmpty();
    CompletableFuture<List<Row>> rows = waiting(0);
    link(20, 23);
    assertThat(rows.join())
        .singleElement()
        .satisfies(
            row ->
                assertThat(row.values())
                    .containsEntry("rule", "big")
                    .containsEntry("innerLinks", 3L)
                    .containsEntry("density", 0.5));
    for (Runnable end :
        List.<Runnable>of(
            () -> cypher.terminate("CALL labelrank.alerts"),
            neo4j::restart,
            () -> cypher.call("drop"))) {
      CompletableFuture<List<Row>> ended = waiting(1);
      end.run();
      assertThat(ended)
          .failsWithin(Duration.ofSeconds(60))
          .withThrowableOfType(ExecutionException.class);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{ring: {sise: 3}} | Did you mean 'size'? Allowed here: size, density",
        "{ring: {size: {above: 3}}} | Allowed here: ne, gt",
        "{ring: {size: 'large'}} | must be a number",
        "{ring: {}} | at least one of size",
        "{ring: 'size > 3'} | must be a map of size",
        "{ring: {size: 3, level: 1}} | 'level' must be from -1"
      })
  void aMalformedRuleIsRefusedByName(String rules, String message) {
    assertRefused("CALL labelrank.detect({alerts: " + rules + "})", "'alerts.ring'", message);
    cypher.call("detect");
    assertRefused("CALL labelrank.configure({alerts: " + rules + "})", "'alerts.ring'", message);
  }

  @Test
  void aRingThatFormsAgainUnderAnotherIdFiresAgain() {
    Edges ring = new Edges().clique(20, 24);
    cypher.call("detect", "variant: 'components', alerts: {ring: {size: 4}}");
    cypher.load(ring);
    cypher.call("update");
    cypher.run("MATCH (n:N)-[r]->() WHERE n.id >= 20 DELETE r");
    cypher.call("update");
    neo4j.restart();
    cypher.createEdges(ring, 100);
    cypher.call("update");
    assertThat(cypher.call("alerts", "after: 1").integer("communityId"))
        .isEqualTo(cypher.ids().get(20));

    cypher.run("MATCH (:N {id: 20})-[r]-() DELETE r");
    cypher.call("update");
    cypher.createEdges(new Edges().add(20, 21), 1);
    cypher.call("update");
    assertThat(cypher.run("CALL labelrank.alerts({after: 2})"))
        .as("that alert still leads to it")
        .isEmpty();
  }
}

package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.testkit.Build;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Generator;
import org.neo4j.driver.AccessMode;
import org.neo4j.driver.Session;
import org.neo4j.driver.SessionConfig;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.TransactionConfig;

class ControlIT extends SharedServer {
  private static final List<String> WRITING =
      List.of("detect", "apply", "update", "configure", "drop");
  private static final List<String> READING =
      List.of(
          "plan",
          "explain",
          "pending",
          "status",
          "communities",
          "memberships",
          "members",
          "preview",
          "alerts",
          "events",
          "history",
          "view",
          "overview",
          "resolve",
          "changes",
          "lineage");
  private static final List<String> AS_THE_CALLER =
      List.of("stream", "stats", "estimate", "replay");

  /** Without a cutoff and with every node updating, rows grow long: this ranks for many seconds. */
  private static final String SLOW_DETECT =
      "CALL labelrank.detect({variant: 'classic', cutoff: 0, inflation: 1, similarityThreshold: 1})";

  /** One load serves all three, since a detect must be slow for them. */
  @Test
  void aRunningDetectLosesNoWriteAndCanBeStopped() {
    cypher.load(Generator.planted(100_000, 1));
    writesDuringADetectAreNotLost();
    terminatingADetectLeavesTheEarlierModelInService();
    dropStopsRunningWork();
  }

  private void dropStopsRunningWork() {
    CompletableFuture<?> detect = CompletableFuture.runAsync(() -> cypher.run(SLOW_DETECT));
    cypher.awaitStatus(row -> "ranking".equals(row.values().get("phase")));
    cypher.call("drop", "removeProperties: true");
    assertThatThrownBy(detect::join).hasMessageContaining("labelrank.drop has stopped");
    assertThat(cypher.count("MATCH (n) RETURN count(n.communityId) + count(n.labelRankName)"))
        .isZero();
  }

  private void terminatingADetectLeavesTheEarlierModelInService() {
    long version = cypher.call("update").integer("version");
    CompletableFuture<?> detect = CompletableFuture.runAsync(() -> cypher.run(SLOW_DETECT));
    Row status = cypher.awaitStatus(row -> "ranking".equals(row.values().get("phase")));
    assertThat(status.text("state")).isEqualTo("DETECTING");
    assertThat(status.integer("percent")).isBetween(0L, 100L);
    cypher.terminate("CALL labelrank.detect");
    assertThatThrownBy(detect::join).hasMessageContaining("terminated");
    assertThat(cypher.awaitState("READY").get("configuration").toString())
        .contains("variant=multilevel");
    cypher.checkInvariants(false, true);

    try (Session session = SERVER.session()) {
      assertThatThrownBy(
              () ->
                  session
                      .run(
                          SLOW_DETECT,
                          TransactionConfig.builder().withTimeout(Duration.ofMillis(100)).build())
                      .consume())
          .hasMessageContaining("timeout");
    }
    assertThat(cypher.awaitState("READY").integer("version")).isEqualTo(version);
  }

  @Test
  void aDetectThatIsStoppedWhileWritingNeverPassesAsComplete() {
    cypher.load(cliques(5, 5));
    try (Session session = SERVER.session();
        Transaction holder = session.beginTransaction()) {
      holder.run("MATCH (n:N {id: 0}) SET n.held = true").consume();
      CompletableFuture<?> detect = CompletableFuture.runAsync(() -> cypher.call("detect"));
      while (!detect.isDone() && cypher.count("MATCH (n) RETURN count(n.communityId)") < 9)
        Thread.onSpinWait();
      cypher.terminate("CALL labelrank.detect");
      assertThatThrownBy(detect::join).hasMessageContaining("terminated");
    }
    assertThat(cypher.awaitState("INTERRUPTED").text("lastError")).contains("labelrank.update");
    cypher.call("update");
    cypher.awaitState("READY");
    cypher.checkInvariants(false, true);
  }

  private void writesDuringADetectAreNotLost() {
    CompletableFuture<?> detect = CompletableFuture.runAsync(() -> cypher.call("detect"));
    for (int id = 100_000; !detect.isDone(); id++) {
      cypher.run("MATCH (n:N {id: $id % 20000}) CREATE (n)-[:E]->(:N {id: $id})", "id", id);
    }
    detect.join();
    cypher.awaitState("READY");
    cypher.checkInvariants(false, true);
  }

  @Test
  void onlyReadProceduresRunInAReadTransaction() {
    cypher.load(cliques(5, 5));
    cypher.call("detect");
    try (Session session =
        SERVER
            .driver()
            .session(SessionConfig.builder().withDefaultAccessMode(AccessMode.READ).build())) {
      Stream.concat(READING.stream(), AS_THE_CALLER.stream())
          .forEach(name -> session.run("CALL labelrank." + withArguments(name)).consume());
      for (String name : WRITING) {
        assertThatThrownBy(() -> session.run("CALL labelrank." + name + "()").consume())
            .hasMessageContaining("read access mode");
      }
    }
    assertThat(cypher.call("status").integer("version")).isEqualTo(1);
  }

  @Test
  void whateverReachesPastTheCallersTransactionIsForAdmins() {
    List<Row> procedures =
        cypher.run("SHOW PROCEDURES YIELD name, admin WHERE name STARTS WITH 'labelrank.'");
    assertThat(procedures).hasSize(WRITING.size() + READING.size() + AS_THE_CALLER.size());
    assertThat(procedures)
        .filteredOn(row -> row.get("admin").equals(false))
        .extracting(row -> row.text("name"))
        .containsExactlyInAnyOrderElementsOf(
            AS_THE_CALLER.stream().map(name -> "labelrank." + name).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 25})
  void everyProcedureRunsInThisCypher(int version) {
    assumeTrue(version == 5 || !Build.isNeo4j5(), "Neo4j 5 has no Cypher 25");
    cypher.load(cliques(5, 5));
    String call = "CYPHER " + version + " CALL labelrank.";
    assertThat(cypher.one(call + "detect()").integer("communityCount")).isEqualTo(2);
    Stream.concat(READING.stream(), AS_THE_CALLER.stream())
        .forEach(name -> cypher.run(call + withArguments(name)));
    assertThat(cypher.one(call + "view()").list("nodes")).hasSize(10);
    WRITING.forEach(
        name -> assertThat(cypher.one(call + name + "()").text("name")).isEqualTo("default"));
  }

  @Test
  void theReleaseIsNamedByAFunctionAndInTheLog() {
    String version = cypher.one("RETURN labelrank.version() AS version").text("version");
    assertThat(version).matches("\\d+\\.\\d+\\.\\d+");
    assertThat(SERVER.log()).contains("version " + version + " starts");
    assertThat(SERVER.home().resolve("logs/debug.log")).content().doesNotContain("Failed to load");
  }

  private String withArguments(String procedure) {
    if (procedure.equals("explain"))
      return "explain({nodes: "
          + cypher
              .one("MATCH (n:N) RETURN collect(\"'\" + elementId(n) + \"'\")[..2] AS ids")
              .get("ids")
          + "})";
    return procedure
        + Map.of(
                "replay",
                "({timeProperty: 'weight', step: 'P1.5D', from: '1970-01'})",
                "members",
                "({communityId: 0})",
                "lineage",
                "({communityId: 0})",
                "preview",
                "({nodes: []})",
                "resolve",
                "({communityIds: []})")
            .getOrDefault(procedure, "()");
  }
}

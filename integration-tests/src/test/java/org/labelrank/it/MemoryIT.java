package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.LocalServer;

class MemoryIT {
  @AutoClose
  private final LocalServer server =
      OwnServer.named("memory").heap("256m").jvmOption("-Dlabelrank.heapPercent=15").start();

  private final Cypher cypher = new Cypher(server::query);

  @Test
  void whatDoesNotFitIsStoppedAndTheServerLives() {
    cypher.generate(0, 1000, 1000);
    cypher.call("detect");
    cypher.call("drop", "removeProperties: true");
    cypher.generate(1000, 70_000, 2000);
    Row estimate = cypher.call("estimate");
    assertThat(estimate.values())
        .containsEntry("nodeCount", 70_000L)
        .containsEntry("relationshipCount", 350_000L)
        .containsEntry("fits", true);
    long before = server.liveHeap();
    cypher.call("detect");
    assertThat(estimate.integer("retainedBytes"))
        .isCloseTo(server.liveHeap() - before, withinPercentage(25));

    cypher.generate(70_000, 260_000, 2000);
    assertThat(cypher.awaitState("FAILED").text("lastError"))
        .contains("Not enough memory", "MiB is available");
    cypher.call("drop");
    assertThat(cypher.call("estimate").get("fits")).isEqualTo(false);
    for (String call : List.of("detect({overwrite: true})", "stream()")) {
      assertThatThrownBy(() -> cypher.run("CALL labelrank." + call))
          .hasMessageContainingAll("it needs", "is available", "server.memory.heap.max_size");
    }
    assertThat(cypher.count("MATCH (n) RETURN count(n)")).isEqualTo(260_000);
    assertThat(cypher.call("detect", "nodeLabels: 'Few'").integer("nodeCount")).isZero();
  }

  @Test
  @LongForm
  void aReplayCountsItsRows() {
    try (LocalServer small = OwnServer.named("replay").heap("400m").start()) {
      Cypher own = new Cypher(small::query);
      String replay = "CALL labelrank.replay({timeProperty: 'at', step: 1, moves: 'all'})";
      int refused = 0;
      for (int pairs = 25_000; pairs <= 300_000; pairs += 25_000) {
        own.run(
            "UNWIND range(1, 25000) AS i CALL (i) { CREATE ()-[:E {at: 1}]->() } IN TRANSACTIONS OF 5000 ROWS");
        Throwable refusal = catchThrowable(() -> own.run(replay));
        if (refusal == null) continue;
        assertThat(refusal).hasMessageContaining("Not enough memory");
        refused++;
      }
      assertThat(refused).isBetween(1, 11);
      assertThat(small.log()).doesNotContain("OutOfMemoryError");
    }
  }

  @Test
  @LongForm
  void aModelThatOutgrowsTheHeapFailsByItsBudget() {
    try (LocalServer small = OwnServer.named("growth").heap("256m").start()) {
      Cypher own = new Cypher(small::query);
      own.call(
          "detect",
          "keepApart: 'NOT', mustAgree: 'passport', figures: {total: {sum: 'balance'}}, changeLimit: 10000000");
      int nodes = 0;
      // Writes go on for some rounds after the model has failed.
      for (int roundsFailed = 0; roundsFailed < 10 && nodes < 2_000_000; nodes += 4000) {
        own.run(
            "UNWIND range($from, $from + 3999, 2) AS i CREATE ({passport: i, balance: 1})-[:E]->({passport: i, balance: 2})",
            "from",
            nodes);
        boolean failed = own.call("status").text("state").equals("FAILED");
        if (failed) roundsFailed++;
        Throwable refusal = failed ? null : catchThrowable(() -> own.call("update"));
        if (refusal != null) assertThat(refusal).hasMessageContaining("Not enough memory");
      }
      assertThat(own.awaitState("FAILED").text("lastError")).contains("Not enough memory");
      assertThat(own.count("MATCH (n) RETURN count(n.passport)")).isEqualTo(nodes);
      assertThat(small.log()).doesNotContain("OutOfMemoryError");
    }
  }

  @Test
  @LongForm
  void halfAMillionCommunitiesAreStoredInSmallTransactions() {
    try (LocalServer limited =
        OwnServer.named("limited").set("db.memory.transaction.max", "64m").start()) {
      Cypher own = new Cypher(limited::query);
      String nodes =
          "UNWIND range(1, $count) AS i CALL (i) { CREATE () } IN TRANSACTIONS OF 10000 ROWS";
      own.run(nodes, "count", 200_000);
      own.call("detect", "variant: 'components'");
      own.call("detect", "variant: 'components'");
      own.run(nodes, "count", 300_000);
      assertThat(own.call("update").integer("communityCount")).isEqualTo(500_000);
      own.call("drop", "removeProperties: true");
      assertThat(own.call("detect", "variant: 'components'").integer("nodePropertiesWritten"))
          .isEqualTo(500_000);
      assertThat(limited.log()).doesNotContain("WARN  LabelRank");
    }
  }
}

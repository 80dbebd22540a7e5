package org.labelrank.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.live.Plugin;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Rounds;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.transaction.log.files.LogFiles;

class JournalTest extends EmbeddedTestBase {
  private static final String OWN = "MATCH (n:_LabelRankModel|_LabelRankSnapshot) ";

  private long logBytes() {
    return Arrays.stream(
            neo4j
                .part(LogFiles.class)
                .logFilesDirectory()
                .toFile()
                .listFiles((folder, name) -> name.startsWith("neostore")))
        .mapToLong(File::length)
        .sum();
  }

  private long bytesForNewNodes(int count, Runnable afterEach) {
    long before = logBytes();
    for (int node = 0; node < count; node++, afterEach.run())
      cypher.run(
          "MATCH (a:N {id: $old}) CREATE (a)-[:E]->(:N {id: -1})", "old", 100 + node * 7 % 2000);
    return logBytes() - before;
  }

  @Test
  void theTransactionLogGrowsAtMostFourTimesAsFast() {
    cypher.run("UNWIND range(100, 2099, 2) AS id CREATE (:N {id: id})-[:E]->(:N {id: id + 1})");
    int count = Rounds.of(400, 5000);
    long plain = bytesForNewNodes(count, () -> {});
    cypher.call("detect");
    assertThat(bytesForNewNodes(count, () -> cypher.call("update"))).isBetween(plain, 4 * plain);
    assertThat(cypher.count(OWN + "RETURN count(n)")).isLessThan(count / 5);
  }

  @Test
  void noWriteGrowsWithTheModel() {
    Config config = neo4j.part(Config.class);
    config.setDynamic(GraphDatabaseSettings.memory_transaction_max_size, 8L << 20, "test");
    try {
      String nodes =
          "UNWIND range(1, 30000) AS i CALL (i) { CREATE (:Lone) } IN TRANSACTIONS OF 5000 ROWS";
      cypher.run(nodes);
      cypher.call("detect", "variant: 'components'");
      cypher.run(nodes);
      cypher.call("update");
      assertThat(cypher.call("detect", "variant: 'components'").integer("communityCount"))
          .isEqualTo(60_001);
      assertThat(cypher.count(OWN + "UNWIND keys(n) AS key RETURN max(size(toString(n[key])))"))
          .isBetween(100_000L, 256_000L);
      cypher.call("drop");
      assertThat(cypher.count(OWN + "RETURN count(n)")).isZero();
    } finally {
      config.setDynamic(GraphDatabaseSettings.memory_transaction_max_size, 0L, "test");
    }
  }

  @Test
  void settingsThatFillSeveralPropertiesAreStored() {
    List<String> values = IntStream.range(0, 900).mapToObj(i -> i + "x".repeat(500)).toList();
    cypher.run("CALL labelrank.detect({nodeFilter: {code: $values}})", "values", values);
    Object stored = cypher.call("status").get("configuration");
    neo4j.restart();
    assertThat(cypher.awaitState("READY").get("configuration")).isEqualTo(stored);
    cypher.call("detect", "overwrite: true");
    assertThat(cypher.count("MATCH (m:_LabelRankModel) RETURN count(m.labelRankBody1)")).isZero();
  }

  @Test
  void anIdThatWasSeenLastsThoughTheModelsNodesAreLocked() {
    cypher.call("detect", "variant: 'components'");
    long seen;
    try (Transaction holder = neo4j.db().beginTx()) {
      holder.execute(OWN + "SET n.held = true").close();
      cypher.load(new Edges().clique(20, 24));
      cypher.call("update");
      seen = cypher.ids().get(20);
      Plugin.stop(neo4j.db());
    }
    cypher.load(new Edges().clique(30, 36));
    neo4j.restart();
    cypher.call("update");
    assertThat(cypher.ids()).containsEntry(20, seen);
    assertThat(cypher.ids().get(30)).isGreaterThan(seen);
  }

  @Test
  void readersWaitForAVersionThatCannotBeStoredYet() throws Exception {
    cypher.call("detect", "variant: 'components'");
    CompletableFuture<List<Row>> reader;
    try (Transaction schema = neo4j.db().beginTx()) {
      schema.execute("CREATE INDEX FOR (s:_LabelRankSnapshot) ON (s.any)").close();
      cypher.run("CREATE (:N {id: 20})");
      while (!Plugin.isWithholding(neo4j.db())) Thread.onSpinWait();
      reader =
          CompletableFuture.supplyAsync(
              () -> cypher.run("CALL labelrank.communities() YIELD size"));
      assertThat(cypher.call("status").values())
          .containsEntry("version", 1L)
          .containsEntry("nextId", 1L)
          .containsEntry("state", "UPDATING");
      assertThatThrownBy(() -> reader.get(200, TimeUnit.MILLISECONDS))
          .isInstanceOf(TimeoutException.class);
    }
    assertThat(reader.get()).hasSize(2);
  }

  @Test
  @SuppressWarnings("try")
  void aReaderFollowsWhileSegmentsAreGatheredAndCheckpointsReplaced() throws Exception {
    try (SmallSegments small = SmallSegments.begin()) {
      cypher.call("detect", "variant: 'components', levelsProperty: 'ids'");
      long start = cypher.call("status").integer("lastChange");
      CompletableFuture<?> writer = CompletableFuture.runAsync(() -> addLoneNodes(300));
      while (!writer.isDone()) {
        List<Long> read =
            cypher
                .one("CALL labelrank.changes() YIELD sequence RETURN collect(sequence) AS all")
                .list("all");
        assertThat(read)
            .isEqualTo(LongStream.rangeClosed(start + 1, start + read.size()).boxed().toList());
      }
      writer.get();
      neo4j.restart();
      assertThat(cypher.run("CALL labelrank.changes()")).hasSize(300);
      cypher.call("configure", "changeLimit: 0");
      cypher.call("detect", "variant: 'components'");
      assertThat(cypher.count(OWN + "RETURN sum(size(n.labelRankData))"))
          .as("nothing old is left")
          .isLessThan(40_000);
    }
  }

  private void addLoneNodes(int count) {
    for (int node = 0; node < count; node++) {
      cypher.run("CREATE (:Lone)");
      cypher.call("update");
    }
  }

  @Test
  @SuppressWarnings("try")
  void movesWithoutChangesDoNotPileUp() {
    try (SmallSegments small = SmallSegments.begin()) {
      cypher.call("detect", "variant: 'components', memberLabels: 'N', historyLimit: 0");
      cypher.run("CREATE (:N {id: 20})");
      for (int round = 0; round < 100; round++) {
        cypher.run(round % 2 == 0 ? "CREATE (:Device)" : "MATCH (d:Device) DELETE d");
        cypher.call("update");
      }
      cypher.call("detect", "variant: 'components', memberLabels: 'N'");
      assertThat(cypher.run("CALL labelrank.changes()")).hasSize(1);
      assertThat(cypher.count(OWN + "RETURN count(n)")).isLessThan(12);
    }
  }

  /** Segments are deleted all the time, also under a query that has just found them. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "MATCH (n) SET n.seen = 1",
        "MATCH (n) SET n += {seen: 1}",
        "MATCH (n) REMOVE n.seen",
        "MATCH (n) RETURN n",
        "MATCH (n) RETURN labels(n), properties(n), n.id, keys(n), count { (n)--() }"
      })
  @SuppressWarnings("try")
  void aQueryOverAllNodesOutlivesTheTidying(String query) throws Exception {
    try (SmallSegments small = SmallSegments.begin()) {
      cypher.call("detect", "variant: 'components', changeLimit: 0");
      CompletableFuture<?> writer = CompletableFuture.runAsync(() -> addLoneNodes(60));
      int runs = 0;
      for (; !writer.isDone(); runs++, LockSupport.parkNanos(1_000_000)) cypher.run(query);
      writer.get();
      assertThat(runs).isPositive();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"SET n:Seen", "REMOVE n:N", "CREATE (n)-[:SEEN]->(:Note)"})
  @SuppressWarnings("try")
  void tidyingWaitsForAQueryThatChangesAllNodes(String change) throws Exception {
    try (SmallSegments small = SmallSegments.begin()) {
      cypher.call("detect", "variant: 'components', changeLimit: 0");
      addLoneNodes(3);
      // The query finds all nodes, and changes them after a wait.
      String slow =
          """
          MATCH (n) WITH collect(n) AS found
          CALL (found) { CALL labelrank.alerts({wait: 'PT1.5S'}) YIELD rule RETURN count(rule) AS alerts }
          UNWIND found AS n
          """;
      CompletableFuture<?> query = CompletableFuture.runAsync(() -> cypher.run(slow + change));
      while (!query.isDone()) addLoneNodes(1);
      assertThat(query).isCompleted();
    }
  }
}

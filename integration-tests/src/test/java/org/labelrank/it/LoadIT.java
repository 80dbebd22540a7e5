package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;
import org.neo4j.driver.exceptions.Neo4jException;

/**
 * Each writer has nodes of its own, so writers cannot deadlock each other: any failure is the
 * plugin's.
 */
class LoadIT extends SharedServer {
  private static final int WRITERS = 8;
  private static final int NODES_EACH = 40;
  private static final String SETTINGS =
      "membershipProperty: 'in', levels: 2, communityLabel: 'Community'";

  @AutoClose("shutdownNow")
  private final ExecutorService pool = Executors.newCachedThreadPool();

  private final int logged = SERVER.log().length();

  @BeforeEach
  void detect() {
    cypher.createNodes(IntStream.range(0, WRITERS * NODES_EACH).toArray());
    cypher.call("detect", SETTINGS);
  }

  @AfterEach
  void theUpdaterNeverFailed() {
    assertThat(SERVER.log().substring(logged)).doesNotContain("could not");
  }

  @Test
  void writersOnTheVeryNodesThatMoveNeverFail() throws Exception {
    AtomicBoolean writing = new AtomicBoolean(true);
    List<Future<?>> writers = writers(writing::get);
    // Counted in updates, since a busy machine does fewer of them in any fixed time.
    for (int update = 0; update < (FULL ? 300 : 30); update++) {
      long version = cypher.call("status").integer("version");
      cypher.awaitStatus(status -> status.integer("version") > version);
    }
    writing.set(false);
    for (Future<?> writer : writers) writer.get(5, TimeUnit.MINUTES);
    cypher.awaitState("READY");
    assertThat(cypher.count("MATCH (n:N) RETURN max(n.communityId)"))
        .isGreaterThan(WRITERS * NODES_EACH);
    cypher.checkInvariants(false, true);
  }

  @Test
  void writersAndCallsAtOnceNeitherHangNorFail() throws Exception {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(FULL ? 60 : 4);
    BooleanSupplier goOn = () -> System.nanoTime() < deadline;
    List<Future<?>> tasks = writers(goOn);
    for (List<String> calls :
        List.of(
            List.of("detect({" + SETTINGS + "})", "update()", "update()"),
            List.of(
                "view()",
                "overview()",
                "communities()",
                "status()",
                "pending()",
                "memberships()",
                "events()",
                "stream()"),
            List.of(
                "detect({name: 'b', variant: 'classic', writeProperty: 'b'})",
                "update({name: 'b'})",
                "drop({name: 'b', removeProperties: true})"),
            List.of("view({name: 'b'})", "update({name: 'b'})"))) {
      tasks.add(
          pool.submit(
              () -> {
                while (goOn.getAsBoolean()) calls.forEach(this::callUnlessDropped);
              }));
    }
    for (Future<?> task : tasks) task.get(5, TimeUnit.MINUTES);
    assertThat(cypher.awaitState("READY").values())
        .containsEntry("pendingNodes", 0L)
        .containsEntry("lastError", null);
    cypher.checkInvariants(false, true);
    assertThat(cypher.count("MATCH (n) RETURN count(n.b)")).isZero();
  }

  @Test
  void aNodeThatAUserHoldsDelaysNoOther() {
    try (Session session = SERVER.session();
        Transaction holder = session.beginTransaction()) {
      cypher.call("configure", "autoUpdate: false");
      cypher.createEdges(new Edges().add(0, 1).add(2, 3), 2);
      holder.run("MATCH (n:N) WHERE n.id < 2 SET n.held = true").consume();
      cypher.call("configure", "autoUpdate: true");
      cypher.awaitStatus(status -> cypher.ids().get(2).equals(cypher.ids().get(3)));
      assertThat(cypher.call("status").text("state")).isEqualTo("UPDATING");
      holder.commit();
    }
    cypher.awaitState("READY");
    cypher.checkInvariants(false, true);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @LongForm
  void aBulkLoadLeavesOnlyTheModelInMemory(boolean oneTransaction) {

    cypher.clear();
    cypher.call("detect");
    int nodes = 200_000;
    long before = SERVER.liveHeap();
    cypher.generate(0, nodes, oneTransaction ? nodes : 2000);
    Row status = cypher.awaitState("READY");
    assertThat(status.integer("nodeCount")).isEqualTo(nodes);
    assertThat(status.real("modularity")).isGreaterThan(0.99);
    assertThat(cypher.count("MATCH (n:N) RETURN count(n.communityId)")).isEqualTo(nodes);
    assertThat(SERVER.liveHeap() - before).isLessThan(status.integer("bytes") + (40 << 20));
  }

  private void callUnlessDropped(String call) {
    try {
      // Counted, because Neo4j cannot send a node that a writer deletes meanwhile.
      cypher.run("CALL labelrank." + call + " YIELD " + firstColumn(call) + " RETURN count(*)");
    } catch (Neo4jException e) {
      if (!e.getMessage().contains("no model named 'b'")) throw e;
    }
  }

  private static String firstColumn(String call) {
    return switch (call.substring(0, call.indexOf('('))) {
      case "view", "overview" -> "nodes";
      case "pending", "memberships", "stream" -> "node";
      case "communities", "events" -> "size";
      default -> "name";
    };
  }

  private List<Future<?>> writers(BooleanSupplier goOn) {
    List<Future<?>> writers = new ArrayList<>();
    for (int writer = 0; writer < WRITERS; writer++) {
      int hub = writer * NODES_EACH;
      writers.add(
          pool.submit(
              () -> {
                Random random = new Random(hub);
                while (goOn.getAsBoolean() && !pool.isShutdown()) write(random, hub);
              }));
    }
    return writers;
  }

  private static void write(Random random, int hub) {
    try (Session session = SERVER.session();
        Transaction tx = session.beginTransaction()) {
      for (int i = 0; i < 5; i++) {
        String change =
            switch (random.nextInt(5)) {
              case 0 -> "DETACH DELETE a CREATE (:N {id: $a})";
              case 1 -> "MATCH (a)-[r:E]-() WITH r LIMIT 2 DELETE r";
              case 2 -> "SET a.touched = $b, b.touched = $a";
              default -> "CREATE (a)-[:E {weight: 1 + $a % 3}]->(b)";
            };
        tx.run(
                "MATCH (a:N {id: $a}), (b:N {id: $b}) " + change,
                Map.of(
                    "a",
                    hub + 1 + random.nextInt(NODES_EACH - 1),
                    "b",
                    hub + (random.nextBoolean() ? 0 : random.nextInt(NODES_EACH))))
            .consume();
      }
      tx.commit();
    }
  }
}

package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.engine.View;
import org.labelrank.graph.NodeIndex;
import org.labelrank.kernel.Lease;
import org.labelrank.options.Options;
import org.labelrank.work.Control;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.NullLog;

/** A second member on the same store, whose lease the test holds and which hears no commit. */
class ClusterTest extends EmbeddedTestBase {
  private final AtomicLong term = new AtomicLong();

  private Models member() {
    DatabaseManagementService deaf =
        (DatabaseManagementService)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {DatabaseManagementService.class},
                (proxy, method, arguments) -> null);
    return new Models(deaf, neo4j.db(), tx -> term.get(), NullLog.getInstance());
  }

  private <T> T call(Models member, Function<ModelCalls, T> call) {
    try (Transaction tx = neo4j.db().beginTx()) {
      return call.apply(new ModelCalls(member, tx, Control.NONE));
    }
  }

  @Test
  void aLeaderThatLostAndRegainedItsLeaseUnnoticedCatchesUp() {
    // The server's own updater would find the stored model, and be a second leader.
    Models.of(neo4j.db()).stop();
    term.set(1);
    Models member = member();
    call(member, calls -> calls.detect(new Options(null, List.of())));
    neo4j.db().executeTransactionally("MATCH (n:N {id: 7}) CREATE (n)-[:E]->(:N {id: 20})");
    term.set(3);
    assertThat(call(member, calls -> calls.update("default")).summary().nodeCount()).isEqualTo(11);
    member.stop();
    neo4j.restart();
  }

  @Test
  void aFollowerKeepsItsGraphAndAgreesWithTheLeader() {
    term.set(Lease.NONE);
    cypher.call("detect", "levels: 3");
    Models follower = member();
    Function<Function<View, Object>, Object> onFollower =
        query ->
            call(follower, calls -> calls.read("default", (view, definition) -> query.apply(view)));
    Object graph = onFollower.apply(View::graph);
    Random random = new Random(1);
    for (int round = 0; round < 60; round++) {
      String write =
          switch (random.nextInt(6)) {
            case 0 -> "MATCH (n:N {id: $a}) DETACH DELETE n";
            case 1 -> "MATCH (:N {id: $a})-[r]-() WITH r LIMIT 1 DELETE r";
            default -> "MERGE (a:N {id: $a}) MERGE (b:N {id: $b}) CREATE (a)-[:E]->(b)";
          };
      cypher.run(write, "a", random.nextInt(40), "b", random.nextInt(40));
      cypher.call("update");
      if (round % 3 != 0)
        assertThat(onFollower.apply(ClusterTest::describe))
            .isEqualTo(neo4j.read(ClusterTest::describe));
    }
    assertThat(onFollower.apply(View::graph)).isSameAs(graph);
    follower.stop();
  }

  @Test
  void anOldTransactionCannotKeepALeaderReadOnly() {
    Models.of(neo4j.db()).stop();
    term.set(1);
    Map<Transaction, Long> began = new ConcurrentHashMap<>();
    Models member =
        new Models(
            neo4j.dbms(),
            neo4j.db(),
            tx ->
                began.computeIfAbsent(tx, first -> term.get()) == term.get()
                    ? term.get()
                    : Lease.NONE,
            NullLog.getInstance());
    call(member, calls -> calls.detect(new Options(null, List.of())));
    try (Transaction waiting = neo4j.db().beginTx()) {
      member.sync(waiting);
      term.set(3);
      member.sync(waiting);
      assertThat(member.database().writable).isTrue();
    } finally {
      member.stop();
      neo4j.restart();
    }
  }

  private static Object describe(View view) {
    NodeIndex nodes = view.graph().nodes();
    return IntStream.range(0, nodes.bound())
        .filter(nodes::exists)
        .boxed()
        .collect(
            Collectors.toMap(
                nodes::id,
                node ->
                    List.of(
                        Arrays.toString(view.shownIds(nodes.id(node))),
                        view.graph().degrees().total(node))));
  }
}

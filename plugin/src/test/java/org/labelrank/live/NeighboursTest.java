package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.engine.View;
import org.labelrank.work.Control;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.kernel.impl.api.KernelTransactionImplementation;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;
import org.neo4j.kernel.impl.transaction.stats.DatabaseTransactionStats;
import org.neo4j.kernel.internal.event.GlobalTransactionEventListeners;

/** Beside triggers and the server's limits. */
class NeighboursTest extends EmbeddedTestBase {
  @Test
  void withoutAModelThereIsNoListenerAndProbingRollsNothingBack() {
    GlobalTransactionEventListeners listeners = neo4j.part(GlobalTransactionEventListeners.class);
    BooleanSupplier listening =
        () ->
            listeners.getDatabaseTransactionEventListeners("neo4j").stream()
                .anyMatch(ChangeListener.class::isInstance);
    cypher.call("detect");
    assertThat(listening.getAsBoolean()).isTrue();
    long rollbacks =
        neo4j.part(DatabaseTransactionStats.class).getNumberOfRolledBackWriteTransactions();
    Models.of(neo4j.db()).sync(null);
    assertThat(neo4j.part(DatabaseTransactionStats.class).getNumberOfRolledBackWriteTransactions())
        .isEqualTo(rollbacks);
    cypher.call("drop");
    while (listening.getAsBoolean()) Thread.onSpinWait();
  }

  @Test
  void ourTransactionsAreMarkedAndHaveNoTimeout() {
    Config config = neo4j.part(Config.class);
    config.setDynamic(GraphDatabaseSettings.transaction_timeout, Duration.ofHours(1), "test");
    Set<Object> seen = ConcurrentHashMap.newKeySet();
    withTrigger(
        tx ->
            seen.add(
                ((KernelTransactionImplementation) ((InternalTransaction) tx).kernelTransaction())
                    .timeout()
                    .timeoutNanos()),
        () -> cypher.call("detect"));
    config.setDynamic(GraphDatabaseSettings.transaction_timeout, Duration.ZERO, "test");
    assertThat(seen).containsExactly(0L);
  }

  @Test
  void reachingTheTransactionLimitOnlyDelaysAnUpdate() {
    cypher.call("detect");
    View before = neo4j.read(view -> view);
    Config config = neo4j.part(Config.class);
    try (Transaction holder = neo4j.db().beginTx();
        Transaction writer = neo4j.db().beginTx()) {
      config.setDynamic(GraphDatabaseSettings.max_concurrent_transactions, 1, "test");
      writer.execute("MATCH (n:N {id: 7}) CREATE (n)-[:E]->(:N {id: 20})").close();
      writer.commit();
      LockSupport.parkNanos(100_000_000);
      assertThat(new ModelCalls(neo4j.db(), holder, Control.NONE).status("default").state())
          .hasToString("UPDATING");
    } finally {
      config.setDynamic(GraphDatabaseSettings.max_concurrent_transactions, 1000, "test");
    }
    cypher.awaitState("READY");
    assertThat(cypher.ids()).containsEntry(20, 1L);
    assertThat(neo4j.<View>read(view -> view)).as("no reload").isSameAs(before);
  }

  @Test
  void whatATriggerWritesInOurTransactionIsFollowed() {
    withTrigger(
        tx ->
            tx.execute(
                    """
        MATCH (a:N {id: 0})-[r {weight: 1}]->(:N {id: 5}), (b:N {id: 9}) WHERE a.communityId IS NOT NULL
        SET r.weight = 2 REMOVE b:N CREATE (a)-[:E]->(:N {id: 20})""")
                .close(),
        () -> cypher.call("detect", "nodeLabels: 'N'"));
    cypher.call("update");
    cypher.checkInvariants(false, true);
    assertThat(cypher.ids()).containsEntry(20, 0L).doesNotContainKey(9);
  }

  @Test
  void aTriggerThatRefusesOneNodeHoldsUpNoOther() {
    withTrigger(
        tx -> {
          if (tx.findNode(Label.label("N"), "id", 3).hasProperty("communityId"))
            throw new IllegalStateException("not on 3");
        },
        () -> {
          assertThat(cypher.call("detect").integer("nodePropertiesWritten")).isEqualTo(9);
          assertThat(cypher.call("status").text("lastError")).contains("not on 3");
        });
    cypher.call("update");
    cypher.checkInvariants(false, true);
  }

  @Test
  void aTriggersLocksNeverMakeAUserTheVictim() {
    cypher.run("CREATE (:Counter)");
    cypher.call("detect", "nodeLabels: 'N'");
    withTrigger(
        tx -> tx.execute("MATCH (c:Counter) SET c.ours = rand()").close(),
        () -> {
          for (int round = 0; round < 100; round++) {
            cypher.run("MATCH (n:N) SET n.communityId = 1");
            try (Transaction tx = neo4j.db().beginTx()) {
              tx.execute("MATCH (c:Counter) SET c.mine = rand()").close();
              LockSupport.parkNanos(5_000_000);
              tx.execute("MATCH (n:N {id: 2}) SET n.mine = rand()").close();
              tx.commit();
            }
          }
          cypher.call("update");
        });
    cypher.checkInvariants(false, true);
  }

  /** The trigger runs before the commit of each transaction that is marked as the plugin's. */
  private void withTrigger(Consumer<Transaction> trigger, Runnable test) {
    TransactionEventListener<Object> listener =
        new TransactionEventListenerAdapter<>() {
          @Override
          public Object beforeCommit(
              TransactionData data, Transaction tx, GraphDatabaseService db) {
            if ("labelrank".equals(data.metaData().get("app"))) trigger.accept(tx);
            return null;
          }
        };
    neo4j.dbms().registerTransactionEventListener("neo4j", listener);
    try {
      test.run();
    } finally {
      neo4j.dbms().unregisterTransactionEventListener("neo4j", listener);
    }
  }
}

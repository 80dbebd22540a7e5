package org.labelrank.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Transactions;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListener;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;

/** A first detect writes nodes without reading them again, while users commit beside it. */
class FirstValuesTest extends EmbeddedTestBase {
  /** Commits the statement after the load, and before the first node is written. */
  private void detectAround(String statement, String settings) {
    AtomicBoolean done = new AtomicBoolean();
    TransactionEventListener<Object> listener =
        new TransactionEventListenerAdapter<>() {
          @Override
          public void afterCommit(TransactionData data, Object state, GraphDatabaseService db) {
            if ("labelrank".equals(data.metaData().get("app")) && done.compareAndSet(false, true))
              CompletableFuture.runAsync(() -> cypher.run(statement)).join();
          }
        };
    neo4j.dbms().registerTransactionEventListener("neo4j", listener);
    try {
      cypher.call("detect", settings);
    } finally {
      neo4j.dbms().unregisterTransactionEventListener("neo4j", listener);
    }
    assertThat(done).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"REMOVE n:N", "SET n:Out", "SET n.active = false"})
  void aNodeThatHasLeftSinceTheLoadKeepsItsOwnValue(String leaving) {
    cypher.run("MATCH (n:N) SET n.active = true");
    detectAround(
        "MATCH (n:N {id: 3}) " + leaving + " SET n.communityId = 'mine'",
        "nodeLabels: 'N', excludeLabels: 'Out', nodeFilter: {active: true}, autoUpdate: false");
    assertThat(value("MATCH (n {id: 3}) RETURN n.communityId")).isEqualTo("mine");
    assertThat(cypher.count("MATCH (n) WHERE n.communityId >= 0 RETURN count(*)")).isEqualTo(9);
  }

  @Test
  void aNodeThatWasDeletedSinceTheLoadIsPassedOver() {
    detectAround("MATCH (n:N {id: 3}) DETACH DELETE n", "autoUpdate: false");
    assertThat(cypher.ids()).hasSize(9);
  }

  @Test
  void aConstraintStillRefusesItsNodesAndNoOthers() {
    cypher.run("CREATE CONSTRAINT one FOR (n:One) REQUIRE n.communityId IS UNIQUE");
    cypher.run("MATCH (n:N) WHERE n.id IN [1, 2] SET n:One");
    cypher.call("detect");
    assertThat(cypher.count("MATCH (n:N) RETURN count(n.communityId)")).isEqualTo(9);
  }

  @Test
  void neo4jTellsListenersOfACommitBeforeItFreesItsLocks() {
    long id = cypher.count("MATCH (n:N {id: 3}) RETURN id(n)");
    List<Boolean> locked = new CopyOnWriteArrayList<>();
    TransactionEventListener<Object> listener =
        new TransactionEventListenerAdapter<>() {
          @Override
          public void afterCommit(TransactionData data, Object state, GraphDatabaseService db) {
            locked.add(Transactions.read(db, tx -> Internals.isLocked(tx, id)));
          }
        };
    neo4j.dbms().registerTransactionEventListener("neo4j", listener);
    cypher.run("MATCH (n:N {id: 3}) SET n.id = 33");
    neo4j.dbms().unregisterTransactionEventListener("neo4j", listener);
    assertThat(locked).containsExactly(true);
  }
}

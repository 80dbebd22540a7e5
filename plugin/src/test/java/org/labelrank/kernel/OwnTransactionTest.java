package org.labelrank.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.neo4j.graphdb.Transaction;

class OwnTransactionTest extends EmbeddedTestBase {
  @Test
  void itsLockCountDoesNotReachTheNextUserOfThePool() {
    for (int round = 0; round < 20; round++) {
      assertThat(OwnTransaction.attempt(neo4j.db(), own -> true)).isTrue();
      try (Transaction tx = neo4j.db().beginTx()) {
        assertThat(Internals.implementation(tx).lockClient().activeLockCount()).isZero();
      }
    }
  }

  @Test
  void itCountsFewerLocksThanAnyUser() {
    try (OwnTransaction own = new OwnTransaction(neo4j.db())) {
      assertThat(Internals.implementation(own.tx()).lockClient().activeLockCount()).isNegative();
    }
  }
}

package org.labelrank.kernel;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Refusal;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.api.MaximumTransactionLimitExceededException;
import org.neo4j.kernel.impl.coreapi.InternalTransaction;

/** Begins the plugin's transactions: marked as its own, and free of db.transaction.timeout. */
public final class Transactions {
  private static final Map<String, Object> METADATA = Map.of("app", "labelrank");
  private static final int WAIT_SECONDS = 30;

  private Transactions() {}

  /** Waits while the server has as many open as it allows. */
  public static Transaction begin(GraphDatabaseService db) {
    for (long began = System.nanoTime(); ; LockSupport.parkNanos(5_000_000)) {
      Transaction tx = tryBegin(db);
      if (tx != null) return tx;
      if (System.nanoTime() - began > TimeUnit.SECONDS.toNanos(WAIT_SECONDS))
        throw new Refusal(
            "LabelRank needs a transaction of its own, but db.transaction.concurrent.maximum has left none for "
                + WAIT_SECONDS
                + " seconds.");
    }
  }

  /** Null in place of waiting. */
  static @Nullable Transaction tryBegin(GraphDatabaseService db) {
    try {
      Transaction tx = db.beginTx(0, TimeUnit.MILLISECONDS);
      ((InternalTransaction) tx).setMetaData(METADATA);
      return tx;
    } catch (MaximumTransactionLimitExceededException e) {
      return null;
    }
  }

  /** It commits, because closing would count as a rollback in the server's metrics. */
  public static <T extends @Nullable Object> T read(
      GraphDatabaseService db, Function<Transaction, T> query) {
    try (Transaction tx = begin(db)) {
      T result = query.apply(tx);
      tx.commit();
      return result;
    }
  }

  public static void run(GraphDatabaseService db, Consumer<Transaction> query) {
    try (Transaction tx = begin(db)) {
      query.accept(tx);
      tx.commit();
    }
  }
}

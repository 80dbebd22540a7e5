package org.labelrank.store;

import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;

/**
 * A write transaction of the plugin. It never waits for a lock, so it cannot be part of a deadlock,
 * whose victim would usually be a user's transaction. The listener ignores its commit.
 */
public final class OwnTransaction implements AutoCloseable {
  private static final ThreadLocal<Boolean> COMMITTING = ThreadLocal.withInitial(() -> false);

  private final Transaction tx;
  private boolean labelsLocked;

  public OwnTransaction(GraphDatabaseService db) {
    tx = db.beginTx();
  }

  /** Whether this thread is committing one. Listeners run on the committing thread. */
  public static boolean isCommitting() {
    return COMMITTING.get();
  }

  Transaction tx() {
    return tx;
  }

  /** Must succeed before the node is written. */
  boolean tryLock(long node) {
    labelsLocked = labelsLocked || Internals.tryLockLabels(tx);
    return labelsLocked && Internals.tryLock(tx, node);
  }

  public void commit() {
    COMMITTING.set(true);
    try {
      tx.commit();
    } finally {
      COMMITTING.remove();
    }
  }

  @Override
  public void close() {
    tx.close();
  }
}

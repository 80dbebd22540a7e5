package org.labelrank.model;

import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.LockWait;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Transactions;
import org.labelrank.options.Refusal;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;

/** What the models of one database share. */
public final class Database {
  public final GraphDatabaseService db;

  /** Held while a definition is checked against the others and stored. */
  final Object definitions = new Object();

  /** Tells every model to compare itself with what is stored. */
  public final Runnable definitionsChanged;

  public volatile boolean writable;

  /** This server could write, but its updates are switched off. */
  public volatile boolean heldBack;

  public volatile boolean stopping;

  /** Whether a commit that began before the listener was there is still under way. */
  public volatile BooleanSupplier unheardCommits = () -> false;

  private final Log log;

  public Database(GraphDatabaseService db, Log log, Runnable definitionsChanged) {
    this.db = db;

    this.log = log;
    this.definitionsChanged = definitionsChanged;
  }

  public <T extends @Nullable Object> T read(Function<Transaction, T> query) {
    return Transactions.read(db, query);
  }

  /** Commits the change, which returns false while another transaction is in its way. */
  public void commit(Control caller, Predicate<OwnTransaction> change) {
    for (LockWait wait = new LockWait(caller); !OwnTransaction.attempt(db, change); )
      wait.pause("The stored model is unchanged.");
  }

  public void awaitUnheardCommits(Control caller) {
    for (; unheardCommits.getAsBoolean(); LockSupport.parkNanos(1_000_000)) caller.check();
  }

  public void info(String message) {
    log.info("%s", prefix() + message);
  }

  /** Failures that a shutdown causes are no news. */
  public void warn(String message, Throwable cause) {
    if (stopping || !db.isAvailable(0)) return;
    if (cause instanceof Refusal) log.warn("%s", prefix() + message + " " + cause.getMessage());
    else log.warn(prefix() + message, cause);
  }

  private String prefix() {
    return "LabelRank [" + db.databaseName() + "] ";
  }
}

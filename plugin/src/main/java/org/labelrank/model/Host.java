package org.labelrank.live;

import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Refusal;
import org.labelrank.kernel.Transactions;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.logging.Log;

/** What the models of one database share. */
final class Host {
  final GraphDatabaseService db;

  /** Held while a definition is checked against the others and stored. */
  final Object definitions = new Object();

  /** Tells every model to compare itself with what is stored. */
  final Runnable definitionsChanged;

  volatile boolean writable;
  volatile boolean stopping;

  /** Whether a commit that began before the listener was there is still under way. */
  volatile BooleanSupplier unheardCommits = () -> false;

  private final Log log;

  Host(GraphDatabaseService db, Log log, Runnable definitionsChanged) {
    this.db = db;
    this.log = log;
    this.definitionsChanged = definitionsChanged;
  }

  <T extends @Nullable Object> T read(Function<Transaction, T> query) {
    return Transactions.read(db, query);
  }

  void info(String message) {
    log.info("%s", prefix() + message);
  }

  /** Failures that a shutdown causes are no news. */
  void warn(String message, Throwable cause) {
    if (stopping || !db.isAvailable(0)) return;
    if (cause instanceof Refusal) log.warn("%s", prefix() + message + " " + cause.getMessage());
    else log.warn(prefix() + message, cause);
  }

  private String prefix() {
    return "LabelRank [" + db.databaseName() + "] ";
  }
}

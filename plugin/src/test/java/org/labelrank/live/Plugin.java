package org.labelrank.live;

import org.labelrank.kernel.Lease;
import org.labelrank.options.Refusal;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.logging.NullLog;

/**
 * Stops and starts the plugin in a database that goes on running. Nothing in memory outlives that,
 * as in a restart of the server.
 */
public final class Plugin {
  private Plugin() {}

  /** Does nothing if it is not running. */
  public static void stop(GraphDatabaseService db) {
    Models running;
    try {
      running = Models.of(db);
    } catch (Refusal notRunning) {
      return;
    }
    running.stop();
  }

  public static void start(DatabaseManagementService dbms, GraphDatabaseService db) {
    new Models(dbms, db, Lease.of(db), NullLog.getInstance()).start();
  }

  /** Whether the default model has a version that readers must wait for. */
  public static boolean isWithholding(GraphDatabaseService db) {
    return Models.of(db).updater("default").holder.model().guard().isWithheld();
  }
}

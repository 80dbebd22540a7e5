package org.labelrank.live;

import org.labelrank.kernel.Lease;
import org.labelrank.kernel.Neo4jRelease;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.kernel.extension.ExtensionFactory;
import org.neo4j.kernel.extension.ExtensionType;
import org.neo4j.kernel.extension.context.ExtensionContext;
import org.neo4j.kernel.lifecycle.Lifecycle;
import org.neo4j.kernel.lifecycle.LifecycleAdapter;
import org.neo4j.logging.internal.LogService;

/** The entry point: Neo4j finds it in the jar, and starts and stops it with each database. */
public final class LabelRankExtension extends ExtensionFactory<LabelRankExtension.Dependencies> {
  /** Neo4j supplies these by their types. */
  public interface Dependencies {
    GraphDatabaseService db();

    DatabaseManagementService dbms();

    LogService logs();
  }

  public LabelRankExtension() {
    super(ExtensionType.DATABASE, "labelrank");
  }

  @Override
  public Lifecycle newInstance(ExtensionContext context, Dependencies dependencies) {
    return new LifecycleAdapter() {
      private Runnable undo = () -> {};

      @Override
      public void start() {
        String database = dependencies.db().databaseName();
        // Every server has the system database, so its log says this once.
        if (database.equals("system") && Neo4jRelease.PROBLEM != null)
          dependencies
              .logs()
              .getUserLog(LabelRankExtension.class)
              .error("%s", Neo4jRelease.PROBLEM);
        if (database.equals("system") || Neo4jRelease.PROBLEM != null) return;
        Models models =
            new Models(
                dependencies.dbms(),
                dependencies.db(),
                Lease.of(dependencies.db()),
                dependencies.logs().getUserLog(LabelRankExtension.class));
        models.start();
        undo = models::stop;
      }

      @Override
      public void stop() {
        undo.run();
        undo = () -> {};
      }
    };
  }
}

package org.labelrank;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.labelrank.engine.View;
import org.labelrank.live.LabelRankExtension;
import org.labelrank.live.ModelCalls;
import org.labelrank.procedures.CommunityProcedures;
import org.labelrank.procedures.DetectProcedures;
import org.labelrank.procedures.LogProcedures;
import org.labelrank.procedures.ModelProcedures;
import org.labelrank.procedures.ViewProcedures;
import org.labelrank.scope.WindowClock;
import org.labelrank.testkit.Cypher;
import org.labelrank.work.Control;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilderImplementation;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.config.Setting;
import org.neo4j.internal.id.IdController;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** A Neo4j in this JVM, which restarts quickly and lets a test look inside the plugin. */
public final class Embedded implements AutoCloseable {
  public final Cypher cypher = cypherOn(this::db);

  /** The time that windows go by. */
  public final AtomicLong clock =
      new AtomicLong(Instant.parse("2030-01-01T00:00:00Z").toEpochMilli());

  private final Path home;
  private DatabaseManagementService dbms;

  private final Map<Setting<?>, Object> settings;

  public Embedded(Path home) {
    this(home, Map.of());
  }

  public Embedded(Path home, Map<Setting<?>, Object> settings) {
    this.home = home;
    WindowClock.set(clock::get);
    this.settings = settings;
    start(true);
  }

  public static Cypher cypherOn(Supplier<GraphDatabaseService> db) {
    return new Cypher(
        (statement, parameters) ->
            db.get()
                .executeTransactionally(statement, parameters, result -> result.stream().toList()));
  }

  public GraphDatabaseService db() {
    return dbms.database("neo4j");
  }

  public void restart() {
    close();
    start(true);
  }

  /** Runs the writes while the jar is absent, and comes back with it. */
  public void withoutPlugin(Runnable writes) {
    close();
    start(false);
    writes.run();
    restart();
  }

  /** Makes the ids of deleted nodes available now. */
  public void freeIds() {
    part(IdController.class).maintenance();
  }

  public void setReadOnly(boolean readOnly) {
    part(Config.class)
        .setDynamic(GraphDatabaseSettings.read_only_database_default, readOnly, "test");
  }

  public <T> T read(Function<View, T> query) {
    try (Transaction tx = db().beginTx()) {
      return new ModelCalls(db(), tx, Control.NONE)
          .read("default", (view, definition) -> query.apply(view));
    }
  }

  @SuppressWarnings("rawtypes") // the builder's own signature
  private void start(boolean plugin) {
    dbms =
        new DatabaseManagementServiceBuilderImplementation(
                home, extension -> plugin || !extension.equals(LabelRankExtension.class))
            .setConfig(GraphDatabaseSettings.udc_enabled, false)
            .setConfig(GraphDatabaseSettings.preallocate_logical_logs, false)
            .setConfig(settings)
            .build();
    if (!plugin) return;
    try {
      for (Class<?> procedures :
          List.of(
              DetectProcedures.class,
              ModelProcedures.class,
              CommunityProcedures.class,
              LogProcedures.class,
              ViewProcedures.class)) {
        part(GlobalProcedures.class).registerProcedure(procedures);
      }
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  public DatabaseManagementService dbms() {
    return dbms;
  }

  public <T> T part(Class<T> type) {
    return ((GraphDatabaseAPI) db()).getDependencyResolver().resolveDependency(type);
  }

  @Override
  public void close() {
    dbms.shutdown();
  }
}

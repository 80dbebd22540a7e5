package org.labelrank;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.io.FileUtils;
import org.labelrank.engine.View;
import org.labelrank.live.ModelCalls;
import org.labelrank.live.Plugin;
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
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.id.IdController;
import org.neo4j.internal.id.IdGeneratorFactory;
import org.neo4j.internal.recordstorage.RecordIdType;
import org.neo4j.kernel.api.procedure.GlobalProcedures;
import org.neo4j.kernel.internal.GraphDatabaseAPI;

/** A Neo4j in this JVM, which restarts quickly and lets a test look inside the plugin. */
public final class Embedded implements AutoCloseable {
  private static final long START = Instant.parse("2030-01-01T00:00:00Z").toEpochMilli();
  private static Embedded shared;

  public final Cypher cypher = cypherOn(this::db);

  /** The time that windows go by. */
  public final AtomicLong clock = new AtomicLong(START);

  private final Path home;
  private DatabaseManagementService dbms;
  private boolean closed;

  public Embedded(Path home) {
    this.home = home;
    WindowClock.set(clock::get);
    start();
  }

  /**
   * The database that the tests of this JVM share, since a start and cold query plans take seconds.
   * The plugin is started anew.
   */
  static synchronized Embedded shared() throws IOException {
    if (shared == null) {
      shared =
          new Embedded(
              Files.createTempDirectory(
                  Files.createDirectories(Path.of("target/databases")), "shared"));
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    shared.close();
                    FileUtils.deleteQuietly(shared.home.toFile());
                  }));
    }
    shared.clock.set(START);
    WindowClock.set(shared.clock::get);
    shared.restart();
    return shared;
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

  /** Restarts the plugin alone. */
  public void restart() {
    withoutPlugin(() -> {});
  }

  /** Restarts the database, and the plugin with it. */
  public void restartDatabase() {
    close();
    start();
  }

  /** Runs the writes while the plugin is stopped, and starts it again. */
  public void withoutPlugin(Runnable writes) {
    Plugin.stop(db());
    try {
      writes.run();
      freeIds();
    } finally {
      Plugin.start(dbms, db());
    }
  }

  /** Makes the ids of deleted nodes available now. */
  public void freeIds() {
    part(IdController.class).maintenance();
  }

  /**
   * Takes all free node ids for nodes outside every scope, so the next id that is freed comes back
   * soon.
   */
  public void useUpFreeIds() {
    freeIds();
    cypher.run(
        "UNWIND range(1, $count) AS i CREATE (:_LabelRankFiller)",
        "count",
        part(IdGeneratorFactory.class).get(RecordIdType.NODE).getHighId());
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

  private void start() {
    closed = false;
    dbms =
        new DatabaseManagementServiceBuilder(home)
            .setConfig(GraphDatabaseSettings.udc_enabled, false)
            .setConfig(GraphDatabaseSettings.preallocate_logical_logs, false)
            .build();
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
    if (closed) return;
    closed = true;
    GraphDatabaseService db = db();
    dbms.shutdown();
    // The extension stops only the plugin that it started itself.
    Plugin.stop(db);
  }
}

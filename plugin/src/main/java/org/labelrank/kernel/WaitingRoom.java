package org.labelrank.kernel;

import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Refusal;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.configuration.connectors.BoltConnector;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.config.Setting;
import org.neo4j.internal.kernel.api.connectioninfo.ClientConnectionInfo;

/**
 * Bounds how many calls may wait at once. Each holds one of its connector's threads, and a
 * transaction.
 */
public final class WaitingRoom implements AutoCloseable {
  private static final AtomicInteger OVER_HTTP = new AtomicInteger();
  private static final AtomicInteger OTHERS = new AtomicInteger();

  /** Jetty has about twice so many threads for requests on the smallest machine. */
  private static final int LEAST_OVER_HTTP = 4;

  private final AtomicInteger waiting;

  /** Takes a place, or refuses. */
  public WaitingRoom(GraphDatabaseService db, Transaction tx) {
    Config config = Internals.part(db, Config.class);
    boolean http = isHttp(Internals.implementation(tx).clientInfo());
    int threads =
        http
            ? Math.max(2 * LEAST_OVER_HTTP, workerCount(config))
            : config.get(BoltConnector.thread_pool_max_size);
    int transactions = config.get(GraphDatabaseSettings.max_concurrent_transactions);
    int most = Math.max(1, (transactions > 0 ? Math.min(threads, transactions) : threads) / 2);
    waiting = http ? OVER_HTTP : OTHERS;
    if (waiting.incrementAndGet() <= most) return;
    close();
    throw new Refusal(
        most
            + " calls are waiting already"
            + (http
                ? " over HTTP, and more would leave it no threads. Wait over Bolt"
                : ", and more would leave the server no threads or transactions. Share one waiting call")
            + ", or leave out 'wait'.");
  }

  // The Query API reaches Bolt through a channel inside the server, while its own thread waits.
  private static boolean isHttp(@Nullable ClientConnectionInfo client) {
    return client != null
        && (String.valueOf(client.protocol()).startsWith("http")
            || String.valueOf(client.clientAddress()).startsWith("local:"));
  }

  // An embedded database has no such setting.
  private static int workerCount(Config config) {
    Setting<Object> setting = config.getDeclaredSettings().get("server.threads.worker_count");
    return setting != null && config.get(setting) instanceof Integer count ? count : 0;
  }

  @Override
  public void close() {
    waiting.decrementAndGet();
  }
}

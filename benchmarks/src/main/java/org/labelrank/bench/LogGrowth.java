package org.labelrank.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/**
 * How much faster Neo4j's transaction log grows with a model. Backups and replicas pay for that.
 */
final class LogGrowth {
  private static final int NODES = 10_000;

  /** Enough for a checkpoint, and for the tidying after it. */
  private static final int WRITES = 8000;

  private static final long GAP_NANOS = 60_000_000;

  private LogGrowth() {}

  /** {@code baseline} is a folder with the jar of an earlier release. */
  static void run(Report report, @Nullable Path baseline) throws IOException {
    Edges pairs = new Edges();
    for (int node = 0; node < NODES; node += 2) pairs.add(node, node + 1);
    try (LocalServer plain = Servers.load(Servers.named("plain").withoutLabelRank(), pairs);
        LocalServer ours = Servers.load(Servers.named("log"), pairs);
        LocalServer earlier =
            baseline == null ? null : Servers.load(Servers.baseline(baseline), pairs)) {
      Map<String, LocalServer> servers = new LinkedHashMap<>(Map.of("this jar", ours));
      if (earlier != null) servers.put("the baseline jar", earlier);
      servers.values().forEach(server -> new Cypher(server::query).call("detect"));
      servers.put("no jar", plain);
      Map<String, Long> before = new HashMap<>();
      servers.forEach((name, server) -> before.put(name, server.transactionLogBytes()));
      write(servers.values());
      double base = plain.transactionLogBytes() - requireNonNull(before.get("no jar"));
      report.table(
          "The transaction log, for a new node with one relationship",
          "server",
          "bytes",
          "against no jar",
          "the plugin's nodes at rest");
      servers.forEach(
          (name, server) -> {
            double bytes = server.transactionLogBytes() - requireNonNull(before.get(name));
            report.row(
                name,
                bytes / WRITES,
                Report.times(bytes / base),
                new Cypher(server::query).count("MATCH (n) WHERE NOT n:N RETURN count(n)"));
          });
    }
  }

  private static void write(Collection<LocalServer> servers) {
    Random random = new Random(1);
    for (int write = 0; write < WRITES; write++) {
      long next = System.nanoTime() + GAP_NANOS;
      Map<String, Object> ends = Map.of("old", random.nextInt(NODES), "new", NODES + write);
      servers.forEach(
          server -> server.query("MATCH (a:N {id: $old}) CREATE (a)-[:E]->(:N {id: $new})", ends));
      LockSupport.parkNanos(next - System.nanoTime());
    }
    // What is gathered at rest counts too.
    LockSupport.parkNanos(10_000_000_000L);
  }
}

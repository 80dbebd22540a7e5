package org.labelrank.bench;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;
import org.neo4j.driver.Session;
import org.neo4j.driver.Transaction;

/**
 * The time from asking for a commit until a client sees its effect. It includes the commit and
 * Bolt.
 */
final class UpdateSpeed {
  private static final long GAP_NANOS = 15_000_000;

  private final LocalServer server;
  private final Cypher cypher;
  private final NewLinks links;
  private final Samples samples = new Samples();
  private static final AtomicInteger NEW_IDS = new AtomicInteger();

  UpdateSpeed(LocalServer server, Edges edges) {
    this.server = server;
    cypher = new Cypher(server::query);
    links = new NewLinks(edges);
  }

  void run(Report report, double leidenMillis) {
    cypher.call("detect", "overwrite: true, concurrency: " + Servers.THREADS);
    repeat("one relationship", 1000, () -> relationships(1));
    repeat("one relationship to a new node, polled", 500, this::newNode);
    repeat("100 relationships", 100, () -> relationships(100));
    report.table(
        "From commit to property",
        "commit",
        "median ms",
        "p99 ms",
        "worst ms",
        "median against a Leiden rerun",
        "p99 against it");
    for (String name : samples.names()) {
      double median = samples.median(name);
      double p99 = samples.quantile(name, 0.99);
      report.row(
          name,
          median,
          p99,
          samples.quantile(name, 1),
          Report.times(leidenMillis / median),
          Report.times(leidenMillis / p99));
    }
    report.table(
        "Small updates during a merge of the two largest communities",
        "merged nodes",
        "worst lag ms",
        "all written after, ms");
    for (int i = 0; i < 3; i++) merge(report);
  }

  /** The median milliseconds for one relationship. */
  double oneRelationship() {
    repeat("one", 400, () -> relationships(1));
    return samples.median("one");
  }

  private void repeat(String name, int times, DoubleSupplier millis) {
    for (int i = -times; i < times; i++) {
      double value = millis.getAsDouble();
      if (i < 0) continue;
      samples.add(name, value);
      LockSupport.parkNanos(GAP_NANOS);
    }
  }

  double relationships(int count) {
    return timeFromCommit(
        inside -> inside.createEdges(links.next(count), count), () -> cypher.call("update"));
  }

  /** Leaves the work to the background updater, and ends with a write. */
  double newNode() {
    int id = NEW_IDS.decrementAndGet();
    return timeFromCommit(
        inside -> createNode(inside, id),
        () -> {
          while (cypher.count("MATCH (n:N {id: $id}) RETURN count(n.communityId)", "id", id) == 0)
            LockSupport.parkNanos(200_000);
        });
  }

  /**
   * The same until update returns. Polling would round the time up to a whole poll, which hides
   * small differences or blows them up.
   */
  double newNodeAndUpdate() {
    int id = NEW_IDS.decrementAndGet();
    return timeFromCommit(inside -> createNode(inside, id), () -> cypher.call("update"));
  }

  private void createNode(Cypher inside, int id) {
    inside.run(
        "MATCH (a:N {id: $a}) CREATE (a)-[:E {weight: 1.0}]->(:N {id: $id})",
        "a",
        links.anyNode(),
        "id",
        id);
  }

  double timeFromCommit(Consumer<Cypher> write, Runnable await) {
    try (Session session = server.session();
        Transaction tx = session.beginTransaction()) {
      write.accept(
          new Cypher(
              (statement, parameters) -> tx.run(statement, parameters).list(row -> row.asMap())));
      return Samples.millis(
          () -> {
            tx.commit();
            await.run();
          });
    }
  }

  double worstLagUntil(BooleanSupplier done) {
    double worst = 0;
    do {
      worst = Math.max(worst, newNode());
    } while (!done.getAsBoolean());
    return worst;
  }

  boolean isReady() {
    return cypher.call("status").text("state").equals("READY");
  }

  /** The median milliseconds until a new node has its id. */
  double oneNode() {
    repeat("node", 200, this::newNode);
    return samples.median("node");
  }

  /** The median milliseconds for one more relationship between these nodes. */
  double between(int a, int b) {
    repeat(
        "pair",
        30,
        () ->
            timeFromCommit(
                inside -> inside.createEdges(new Edges().add(a, b), 1),
                () -> cypher.call("update")));
    return samples.median("pair");
  }

  private void merge(Report report) {
    List<Row> largest =
        cypher.run("CALL labelrank.communities({limit: 2}) YIELD communityId, size RETURN *");
    cypher.run(
        """
        MATCH (a:N {communityId: $a}) WITH collect(a) AS first
        MATCH (b:N {communityId: $b}) WITH first, collect(b) AS second
        UNWIND range(0, size(second) - 1) AS i WITH first[i] AS a, second[i] AS b
        CREATE (a)-[:E {weight: 1.0}]->(b)""",
        "a",
        largest.get(0).get("communityId"),
        "b",
        largest.get(1).get("communityId"));
    long began = System.nanoTime();
    double worst = worstLagUntil(this::isReady);
    report.row(
        largest.get(0).integer("size") + largest.get(1).integer("size"),
        worst,
        (System.nanoTime() - began) / 1e6);
  }
}

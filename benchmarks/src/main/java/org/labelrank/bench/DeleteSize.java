package org.labelrank.bench;

import java.util.List;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.LocalServer;
import org.neo4j.driver.exceptions.Neo4jException;

/** The largest DETACH DELETE that fits in a transaction's memory. A listener takes some of it. */
final class DeleteSize {
  private static final int MOST = 30_000;
  private static final int STEP = 250;

  private DeleteSize() {}

  static void run(Report report) {
    report.table("Largest DETACH DELETE in 64 MB", "server", "nodes");
    for (String setUp : List.of("without the jar", "no model", "one model")) {
      LocalServer server = Servers.named("deletes").set("db.memory.transaction.max", "64m");
      try (LocalServer started =
          (setUp.equals("without the jar") ? server.withoutLabelRank() : server).start()) {
        Cypher cypher = new Cypher(started::query);
        cypher.run(
            "UNWIND range(1, $n) AS id CALL (id) { CREATE (:N {id: id})-[:E]->(:M) } IN TRANSACTIONS",
            "n",
            MOST);
        if (setUp.equals("one model")) cypher.call("detect");
        report.row(setUp, largest(cypher));
      }
    }
  }

  private static int largest(Cypher cypher) {
    for (int nodes = MOST; ; nodes -= STEP) {
      try {
        cypher.run("MATCH (n:N) WITH n LIMIT $n DETACH DELETE n", "n", nodes);
        return nodes;
      } catch (Neo4jException e) {
        if (!e.toString().contains("db.memory.transaction.max")) throw e;
      }
    }
  }
}

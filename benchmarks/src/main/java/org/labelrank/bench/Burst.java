package org.labelrank.bench;

import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** The heap of a model that has followed a whole load, against the same model after a restart. */
final class Burst {
  private static final int PAIRS = 300_000;
  private static final int COMMIT = 10_000;

  private Burst() {}

  static void run(Report report, Edges graph) {
    Edges pairs = graph.distinctPairs().slice(0, PAIRS);
    double followed = heap(pairs, false);
    double restarted = heap(pairs, true);
    report.table("After following a load", "heap, MB", "after a restart", "ratio");
    report.row(followed, restarted, Report.times(followed / restarted));
  }

  /** What dropping the model frees. */
  private static double heap(Edges pairs, boolean restart) {
    try (LocalServer server = Servers.named("burst").start()) {
      Cypher cypher = new Cypher(server::query);
      cypher.createIndex();
      cypher.createNodes(pairs.nodes());
      cypher.createEdges(pairs.slice(0, COMMIT), COMMIT);
      cypher.call("detect", "levels: 2");
      for (int from = COMMIT; from < pairs.size(); from += COMMIT) {
        cypher.createEdges(pairs.slice(from, from + COMMIT), COMMIT);
        cypher.call("update");
      }
      if (restart) {
        server.stop();
        server.start();
      }
      // A load keeps some things until its first update.
      cypher.createEdges(pairs.slice(0, 1), 1);
      cypher.call("update");
      long with = server.liveHeap();

      cypher.call("drop");
      return (with - server.liveHeap()) / 1e6;
    }
  }
}

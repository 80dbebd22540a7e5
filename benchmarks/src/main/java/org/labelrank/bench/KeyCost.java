package org.labelrank.bench;

import java.io.IOException;
import java.util.List;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** What keys and remembered merges cost in heap, and an update in time. */
final class KeyCost {
  private static final String BOTH = "keyProperty: 'id', returningIds: true";
  private static final int MERGES = 200_000;

  private KeyCost() {}

  static void run(Report report, Edges edges) throws IOException {
    report.table("Keys and returning ids", "case", "result");
    try (LocalServer ours = Servers.load(Servers.named("keys"), edges);
        LocalServer other = Servers.load(Servers.named("plain"), edges)) {
      Cypher cypher = new Cypher(ours::query);
      cypher.call("detect", BOTH);
      cypher.call("detect");
      long without = ours.liveHeap();
      cypher.call("detect", BOTH);
      int nodes = edges.nodes().length;
      report.row("heap of a key, bytes", (double) (ours.liveHeap() - without) / nodes);
      report.row(
          "the same by estimate",
          (double) (retained(cypher, "keyProperty: 'id'") - retained(cypher, "")) / nodes);
      new Cypher(other::query).call("detect");
      Samples samples = ChangeCost.inTurns(ours, other, edges);
      for (String kind : List.of("link", "node"))
        report.row(
            "a new " + kind + ", against a model with neither",
            Report.times(samples.median("ours " + kind) / samples.median("other " + kind)));
    }
    report.row("heap of a remembered merge, bytes", merges());
  }

  private static long retained(Cypher cypher, String settings) {
    return cypher.call("estimate", settings).integer("retainedBytes");
  }

  /**
   * Two models of the same pairs, of which one has seen each pair merge. Both are weighed after a
   * restart.
   */
  private static double merges() throws IOException {
    Edges pairs = new Edges();
    for (int node = 0; node < 2 * MERGES; node += 2) pairs.add(node, node + 1);
    String settings =
        BOTH + ", variant: 'components', eventLimit: 0, historyLimit: 0, overwrite: true";
    try (LocalServer server = Servers.load(Servers.named("keys"), pairs)) {
      Cypher cypher = new Cypher(server::query);
      cypher.call("detect", settings + ", relationshipTypes: 'NONE'");
      cypher.call("detect", settings);
      long with = heapAfterARestart(server, cypher);
      cypher.call("drop");
      cypher.call("detect", settings);
      return (double) (with - heapAfterARestart(server, cypher)) / MERGES;
    }
  }

  private static long heapAfterARestart(LocalServer server, Cypher cypher) {
    server.stop();
    server.start();
    cypher.call("update");
    return server.liveHeap();
  }
}

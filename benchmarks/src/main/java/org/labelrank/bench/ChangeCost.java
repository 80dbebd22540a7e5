package org.labelrank.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** What the journal costs an update, and what reading it costs. */
final class ChangeCost {
  private static final int MILLION = 1_000_000;

  private ChangeCost() {}

  /** {@code baseline} is a folder with the jar of an earlier release. */
  static void run(Report report, Edges edges, @Nullable Path baseline) throws IOException {
    report.table("The journal", "case", "median ms", "against", "its median ms", "ratio");
    try (LocalServer ours = Servers.load(Servers.named("changes"), edges);
        LocalServer other =
            Servers.load(
                baseline == null ? Servers.named("baseline") : Servers.baseline(baseline), edges)) {
      String name = baseline == null ? "a second server" : "the baseline jar";
      for (LocalServer server : List.of(ours, other))
        new Cypher(server::query).call("detect", "nodeLabels: ['N', 'Churn']");
      updates(report, "", ours, other, name, edges);
      Cypher cypher = new Cypher(ours::query);
      cypher.call("configure", "changeLimit: " + 10 * MILLION);
      cypher.run("UNWIND range(1, 100000) AS i CREATE (:Spare)");
      for (long start = last(cypher); last(cypher) - start < 10L * MILLION; ) {
        for (String change : List.of("SET", "REMOVE")) {
          cypher.run("MATCH (n:Spare) " + change + " n:Churn");
          cypher.call("update");
        }
      }
      updates(report, ", with 10 million changes", ours, other, name, edges);
    }
    Samples small = reads(MILLION / 10);
    Samples large = reads(MILLION);
    for (String name : large.names())
      row(
          report,
          name + ", a million nodes",
          large.median(name),
          "a tenth of the graph",
          small.median(name));
  }

  private static void updates(
      Report report,
      String with,
      LocalServer ours,
      LocalServer other,
      String against,
      Edges edges) {
    Samples samples = inTurns(ours, other, edges);
    for (String kind : List.of("link", "node"))
      row(
          report,
          "a new " + kind + with,
          samples.median("ours " + kind),
          against,
          samples.median("other " + kind));
  }

  /** Times of a new link and of a new node, under names such as "ours link" and "other node". */
  static Samples inTurns(LocalServer ours, LocalServer other, Edges edges) {
    Samples samples = new Samples();
    NavigableMap<String, UpdateSpeed> clocks =
        new TreeMap<>(
            Map.of("ours", new UpdateSpeed(ours, edges), "other", new UpdateSpeed(other, edges)));
    for (int round = -3000; round < 2000; round++) {
      if (round == 0) samples.clear();
      (round % 2 == 0 ? clocks : clocks.descendingMap())
          .forEach(
              (name, clock) -> {
                samples.add(name + " link", clock.relationships(1));
                samples.add(name + " node", clock.newNodeAndUpdate());
              });
    }
    return samples;
  }

  /** Two stars merge, under a small limit on each transaction's memory. */
  private static Samples reads(int nodes) throws IOException {
    Edges stars = new Edges();
    for (int leaf = 2; leaf < 2 * nodes; leaf++) stars.add(leaf % 2, leaf);
    Samples samples = new Samples();
    try (LocalServer server =
        Servers.load(Servers.named("changes").set("db.memory.transaction.max", "64m"), stars)) {
      Cypher cypher = new Cypher(server::query);
      cypher.call("detect", "variant: 'components', changeLimit: " + 10 * MILLION);
      long start = last(cypher);
      cypher.createEdges(new Edges().add(0, 1), 1);
      cypher.call("update");
      if (last(cypher) - start != nodes || cypher.call("status").values().get("lastError") != null)
        throw new IllegalStateException("The merge failed.");
      Random random = new Random(1);
      for (int round = -300; round < 300; round++) {
        if (round == 0) samples.clear();
        samples.time(
            "1,000 changes",
            () ->
                cypher.run(
                    "CALL labelrank.changes({after: $after, limit: 1000}) YIELD node RETURN count(node)",
                    "after",
                    start + random.nextInt(nodes - 1000)));
        samples.time(
            "resolving 1,000 ids",
            () ->
                cypher.run(
                    "CALL labelrank.resolve({communityIds: [i IN range(1, 1000) | i % 2]}) YIELD state RETURN count(state)"));
      }
    }
    return samples;
  }

  private static long last(Cypher cypher) {
    return cypher.call("status").integer("lastChange");
  }

  private static void row(Report report, String name, double millis, String against, double base) {
    report.row(name, millis, against, base, Report.times(millis / base));
  }
}

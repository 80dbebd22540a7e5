package org.labelrank.bench;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.LocalServer;
import org.labelrank.testkit.Measures;

/** What becomes of ids when records with keys are deleted and loaded again. */
final class Reloads {
  private static final String KEYED =
      "nodeLabels: 'N', keyProperty: 'id', concurrency: " + Servers.THREADS;
  private static final String LEVELS = KEYED + ", levels: 2";
  private static final int ROUNDS = 3;

  private final Report report;
  private final Random random = new Random(1);

  Reloads(Report report) {
    this.report = report;
  }

  void run(Datasets datasets) throws IOException {
    report.table(
        "A paused reload",
        "graph",
        "case",
        "community ids kept",
        "group ids kept",
        "changes",
        "resuming, ms",
        "against a first detect");
    for (String name : List.of("historical-people", "dblp")) paused(name, datasets.edges(name));
    report.table(
        "seedAt on ca-grqc", "method", "case", "nodes with their id before seedAt", "after it");
    Edges edges = datasets.edges("ca-grqc");
    try (LocalServer server = Servers.load(Servers.named("reloads"), edges)) {
      Cypher cypher = new Cypher(server::query);
      for (boolean groups : new boolean[] {false, true}) {
        goBack(cypher, groups, "a reload that was not paused", () -> reload(cypher, edges));
        goBack(
            cypher,
            groups,
            "a bad import, deleted again",
            () -> {
              cypher.createEdges(
                  Generator.randomLinks(edges, edges.size() / 2, 0.99, random), 1000);
              cypher.call("update");
              cypher.run("MATCH ()-[r:E {weight: 0.99}]->() DELETE r");
            });
      }
    }
  }

  private void paused(String name, Edges edges) throws IOException {
    try (LocalServer server = Servers.load(Servers.named("reloads"), edges);
        LocalServer target = Servers.named("copy")) {
      Cypher cypher = new Cypher(server::query);
      cypher.call("detect", LEVELS);
      List<Map<Integer, Long>> before = List.of(cypher.ids(), cypher.ids("groupId"));
      long cursor = cypher.call("status").integer("lastChange");
      Samples samples = new Samples();
      for (int round = -1; round < ROUNDS; round++) {
        if (round == 0) samples.clear();
        cypher.call("configure", "autoUpdate: false");
        reload(cypher, edges);
        samples.time(
            "resume",
            () -> List.of(cypher.call("configure", "autoUpdate: true"), cypher.call("update")));
        samples.time(
            "detect",
            () ->
                cypher.call(
                    "detect", LEVELS + ", name: 'new', writeProperty: 'a', groupProperty: 'b'"));
        cypher.call("drop", "name: 'new'");
      }
      row(
          name,
          ROUNDS + 1 + " reloads",
          cypher,
          before,
          cursor,
          Report.number(samples.median("resume")),
          Report.times(samples.median("resume") / samples.median("detect")));
      server.stop();
      server.admin("database", "dump", "neo4j", "--to-path=" + server.importFolder());
      target.admin("database", "load", "neo4j", "--from-path=" + server.importFolder());
      Files.delete(server.importFolder().resolve("neo4j.dump"));
      Cypher there = new Cypher(target.start()::query);
      there.call("update");
      row(name, "then a dump, in another server", there, before, cursor, "", "");
    }
  }

  private void row(
      String name,
      String title,
      Cypher cypher,
      List<Map<Integer, Long>> before,
      long cursor,
      String millis,
      String ratio) {
    report.row(
        name,
        title,
        kept(before.get(0), cypher.ids()),
        kept(before.get(1), cypher.ids("groupId")),
        cypher
            .run("CALL labelrank.changes({after: $after}) YIELD sequence", "after", cursor)
            .size(),
        millis,
        ratio);
  }

  private void reload(Cypher cypher, Edges edges) {
    cypher.run("MATCH (n:N) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 5000 ROWS");
    if (!cypher.call("status").text("state").equals("PAUSED")) cypher.call("update");
    cypher.createNodes(IntArrays.shuffle(edges.nodes(), random));
    cypher.createEdges(edges.shuffled(random.nextLong()), 20_000);
  }

  private void goBack(Cypher cypher, boolean groups, String title, Runnable accident) {
    String settings = groups ? LEVELS : KEYED + ", variant: 'components'";
    String property = groups ? "groupId" : "communityId";
    long version = cypher.call("detect", settings).integer("version");
    Map<Integer, Long> before = cypher.ids(property);
    accident.run();
    cypher.call("update");
    String lost = kept(before, cypher.ids(property));
    cypher.call("detect", settings + ", seedAt: " + version);
    report.row(groups ? "groups" : "components", title, lost, kept(before, cypher.ids(property)));
    cypher.call("drop", "removeProperties: true");
  }

  private static String kept(Map<Integer, Long> before, Map<Integer, Long> after) {
    return before.equals(after) ? "all" : Report.percent(1 - Measures.renamedShare(before, after));
  }
}

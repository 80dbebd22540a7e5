package org.labelrank.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.LocalServer;
import org.labelrank.testkit.Measures;
import org.neo4j.driver.exceptions.Neo4jException;

/** How many lasting nodes change id from day to day, in a server with both plugins. */
final class IdStability {
  private static final Map<String, String> PROPERTIES =
      new TreeMap<>(
          Map.of(
              "LabelRank, multilevel",
              "multilevel",
              "LabelRank, classic",
              "classic",
              "GDS Leiden",
              "leiden",
              "GDS Leiden, seedProperty",
              "seeded"));
  private static final List<String> VARIANTS = List.of("multilevel", "classic");
  private static final int DAYS_PER_POINT = 7;

  private IdStability() {}

  static void run(Report report, List<List<Change>> days) throws IOException {
    Samples renamed = new Samples();
    Samples modularity = new Samples();
    try (LocalServer server = Gds.install(Servers.named("ids")).start()) {
      Cypher cypher = new Cypher(server::query);
      cypher.createIndex();
      for (String variant : VARIANTS)
        cypher.one(
            "CALL labelrank.detect({name: $v, variant: $v, writeProperty: $v, autoUpdate: false})",
            "v",
            variant);
      Evolution graph = new Evolution();
      Map<String, Map<Integer, Long>> yesterday = new HashMap<>();
      for (List<Change> day : days) {
        cypher.apply(graph.apply(day));
        refresh(cypher);
        Edges edges = graph.edges();
        PROPERTIES.forEach(
            (method, property) -> {
              Map<Integer, Long> ids = cypher.ids(property);
              Map<Integer, Long> before = yesterday.put(method, ids);
              if (before != null) renamed.add(method, Measures.renamedShare(before, ids));
              modularity.add(method, Measures.modularity(edges, ids, false));
            });
      }
    }
    Plot plot = new Plot("as-733: nodes whose id changes, weekly mean", "day", "% a day");
    report.table(
        "Lasting ids on as-733", "method", "nodes that change id a day", "mean modularity");
    for (String method : renamed.names()) {
      report.row(method, Report.percent(renamed.mean(method)), modularity.mean(method));
      double[] shares = renamed.all(method);
      for (int day = DAYS_PER_POINT; day <= shares.length; day += DAYS_PER_POINT)
        plot.add(
            method,
            day,
            100 * Arrays.stream(shares, day - DAYS_PER_POINT, day).sum() / DAYS_PER_POINT);
    }
    plot.save("as-733-ids");
  }

  private static void refresh(Cypher cypher) {
    for (String variant : VARIANTS) cypher.one("CALL labelrank.update({name: $v})", "v", variant);
    // Each new node starts in a community of its own.
    cypher.run(
        """
        MATCH (n:N) WITH coalesce(max(n.seeded), 0) AS top
        MATCH (n:N) WHERE n.seeded IS NULL WITH top, collect(n) AS arrived
        UNWIND range(0, size(arrived) - 1) AS i WITH arrived[i] AS n, top + 1 + i AS id SET n.seeded = id""");
    Gds gds = new Gds(cypher);
    gds.project("seeded");
    // On a graph this small, GDS is quicker without its thread pool.
    gds.write("leiden", "leiden", Map.of("concurrency", 1));
    try {
      gds.write("leiden", "seeded", Map.of("seedProperty", "seeded", "concurrency", 1));
    } catch (Neo4jException e) {
      // Seeded Leiden in GDS 2.13 throws on a few days. Its ids then stay, which favours it here.
      System.out.println("A day without seeded Leiden: " + e.getMessage());
    }
    gds.drop();
  }
}

package org.labelrank.bench;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.Overlap;
import org.labelrank.engine.View;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.LocalServer;
import org.labelrank.testkit.Measures;
import org.labelrank.testkit.SmallGroups;

/** How well the groups find planted ones, beside GDS and Infomap, and how they last. */
final class GroupQuality {
  private static final Granularity TWO_LEVELS = new Granularity(2, Granularity.NO_CAP, 1);

  private GroupQuality() {}

  static void run(Report report, Datasets datasets) throws IOException {
    Edges enron = datasets.edges("email-enron");
    SmallGroups rings = SmallGroups.rings(enron, 1);
    report.table(
        "Small groups: share found, and mean F1",
        "graph",
        "groups",
        "level 0",
        "GDS Leiden, best level",
        "GDS label propagation",
        "Infomap");
    for (double leaving : new double[] {0.1, 0.3, 0.5})
      compare(
          report,
          "planted, " + Report.percent(leaving) + " leave",
          SmallGroups.planted(leaving, 1));
    compare(report, "rings in email-enron", rings.in(enron));

    report.table("Groups under updates", "case", "result");
    for (boolean scattered : new boolean[] {false, true}) {
      InMemory engine = engine(new Edges());
      engine.step(Evolution.growth(enron, enron.size()).get(0));
      Evolution.growth(
              scattered ? rings.edges().shuffled(1) : rings.edges(), rings.edges().size() / 50 + 1)
          .forEach(engine::step);
      report.row(
          "rings over 50 commits, " + (scattered ? "links in random order" : "ring by ring"),
          score(rings, engine.ids(1)));
    }
    replay(report, datasets.steps("as-733"));
    report.table("Overlap: precision, recall", "links that stray", "shares", "significant");
    for (double straying : new double[] {0.1, 0.3}) {
      SmallGroups graph = SmallGroups.overlapping(straying, 1);
      report.row(
          Report.percent(straying),
          overlap(graph, Overlap.SHARES),
          overlap(graph, Overlap.SIGNIFICANT));
    }
  }

  private static InMemory engine(Edges edges) {
    return new InMemory(edges, false, InMemory.MULTILEVEL, TWO_LEVELS);
  }

  private static void compare(Report report, String name, SmallGroups graph) throws IOException {
    try (LocalServer server = Servers.load(Gds.install(Servers.named("groups")), graph.edges())) {
      Cypher cypher = new Cypher(server::query);
      cypher.call("detect", "levels: 2");
      Gds gds = new Gds(cypher);
      gds.project();
      gds.write("leiden", "leiden", Map.of("includeIntermediateCommunities", true));
      gds.write("labelPropagation", "propagated", Map.of());
      report.row(
          name,
          score(graph, cypher.ids("groupId")),
          score(graph, cypher.ids()),
          score(
              graph,
              cypher.levels("leiden").stream()
                  .max(Comparator.comparingDouble(graph::meanF1))
                  .orElseThrow()),
          score(graph, cypher.ids("propagated")),
          Peer.INFOMAP.isInstalled()
              ? score(graph, Peer.INFOMAP.run(graph.edges()).ids())
              : "not installed");
    }
  }

  private static String score(SmallGroups graph, Map<Integer, Long> ids) {
    return Report.percent(graph.found(ids)) + ", " + Report.number(graph.meanF1(ids));
  }

  private static void replay(Report report, List<List<Change>> days) {
    InMemory engine = engine(new Edges());
    Samples samples = new Samples();
    for (int day = 0; day < days.size(); day++) {
      Map<Integer, Long> before = engine.ids(1);
      engine.step(days.get(day));
      if (day > 0) samples.add("renamed", Measures.renamedShare(before, engine.ids(1)));
      if (day % 10 != 9) continue;
      Edges edges = engine.replayed();
      samples.add(
          "longer",
          Measures.codeLength(edges, engine.ids(1))
                  / Measures.codeLength(edges, engine(edges).ids(1))
              - 1);
    }
    report.row(
        "as-733: code length above a fresh run's, mean and worst, %",
        Report.number(100 * samples.mean("longer"))
            + ", "
            + Report.number(100 * samples.quantile("longer", 1)));
    report.row("as-733: nodes whose groupId changes a day, %", 100 * samples.mean("renamed"));
  }

  private static String overlap(SmallGroups graph, Overlap rule) {
    View view = new InMemory(graph.edges(), false, InMemory.MULTILEVEL).view;
    List<Integer> found =
        view.nodes()
            .filter(node -> view.memberships(node, 0, rule).size() > 1)
            .mapToObj(node -> (int) node)
            .toList();
    double right = (double) found.stream().filter(graph.truth().get(0)::contains).count();
    return Report.number(right / found.size())
        + ", "
        + Report.number(right / graph.truth().get(0).size());
  }
}

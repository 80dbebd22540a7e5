package org.labelrank.bench;

import java.util.List;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Granularity;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.LocalServer;

/** What community nodes cost, and how few of them a growing graph touches. */
final class MirrorCost {
  private static final String PLAIN = "levels: 3";
  private static final String MIRRORED = PLAIN + ", communityLabel: 'Community'";

  private MirrorCost() {}

  static void run(Report report, LocalServer server, Edges edges) {
    Samples samples =
        SettingsCost.compare(report, "Community nodes", server, any -> edges, PLAIN, MIRRORED);
    Cypher cypher = new Cypher(server::query);
    cypher.call("detect", PLAIN + ", levelsProperty: 'ids'");
    for (int round = 0; round < 3; round++) {
      samples.add("bare", (double) cypher.count("CALL benchmark.bareMirror()"));
      cypher.run("MATCH (c:Bare) CALL (c) { DETACH DELETE c } IN TRANSACTIONS OF 500 ROWS");
    }
    double build = samples.median(MIRRORED + " detect") - samples.median(PLAIN + " detect");
    report.table(
        "First build of the nodes and links", "added to detect, ms", "bare creation, ms", "ratio");
    report.row(build, samples.median("bare"), Report.times(build / samples.median("bare")));
  }

  /** The last 1% of the shuffled graph arrives in ten commits. */
  static void touched(Report report, Edges graph) {
    Edges edges = graph.shuffled(1);
    int known = edges.size() - edges.size() / 100;
    InMemory engine =
        new InMemory(
            new Edges(), false, InMemory.MULTILEVEL, new Granularity(3, Granularity.NO_CAP, 1));
    engine.step(Evolution.growth(edges.slice(0, known), known).get(0));
    report.table("Communities touched, of all three levels", "commit", "touched", "all", "share");
    int commit = 0;
    for (List<Change> changes :
        Evolution.growth(edges.slice(known, edges.size()), edges.size() / 1000 + 1)) {
      engine.step(changes);
      Checkpoint state = engine.engine.ledger().checkpoint(true).copy();
      long touched =
          state.levels().stream()
              .flatMap(level -> level.communities().stream())
              .filter(row -> row.touched() == state.summary().version())
              .count();
      long all = engine.view.communityCounts().stream().mapToLong(Long::longValue).sum();
      report.row(++commit, touched, all, Report.percent((double) touched / all));
    }
  }
}

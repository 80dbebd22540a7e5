package org.labelrank.bench;

import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.labelrank.api.Survivor;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.ComponentParameters;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.IdentityRules;
import org.labelrank.engine.Method;
import org.labelrank.engine.Start;
import org.labelrank.engine.Traits;
import org.labelrank.figures.Figure;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/** How the cost of one node's decisions grows with their number. It runs in the engine. */
final class HubDecisions {
  private static final Workers ALONE = new Workers(1, Control.NONE);
  private static final int SMALL = 10_000;
  private static final int TURNS = 5;

  private HubDecisions() {}

  static void run(Report report) {
    report.table(
        "A hub with n decisions", "method", "case", "n = 10,000, ms", "100,000, ms", "ratio");
    for (boolean groups : new boolean[] {false, true}) {
      Samples samples = new Samples();
      for (int turn = -1; turn < TURNS; turn++) {
        if (turn == 0) samples.clear();
        for (int n : new int[] {SMALL, 10 * SMALL}) {
          samples.time("vetoes" + n, () -> detect(n, IdentityRules.APART, groups));
          Engine engine = detect(n, IdentityRules.TOGETHER, groups);
          engine.edit(
              edits -> {
                edits.addNode(n + 1, record(n + 1));
                edits.setWeight(0, n + 1, 1);
                edits.setDecision(0, n + 1, IdentityRules.TOGETHER);
              });
          samples.time("link" + n, () -> engine.update(ALONE));
        }
      }
      for (String kind : List.of("link", "vetoes")) {
        double small = samples.median(kind + SMALL);
        double large = samples.median(kind + 10 * SMALL);
        report.row(
            groups ? "groups" : "components",
            kind.equals("link")
                ? "one more keepTogether, among two passports"
                : "detect, linked to and kept apart from all",
            small,
            large,
            Report.times(large / small));
      }
    }
  }

  private static Traits record(int node) {
    return Traits.PLAIN.with(Collections.singletonList(node == 0 ? null : (double) (node % 2)));
  }

  private static Engine detect(int n, int decision, boolean groups) {
    BulkLoad load =
        new BulkLoad(
            LongStream.rangeClosed(0, n).toArray(), false, false, false, HubDecisions::record);
    BulkLoad.Feed feed = load.feed();
    for (int node = n; node > 0; node--) {
      feed.add(0, node, 1);
      load.addDecision(0, node, decision);
    }
    Engine engine =
        Start.afresh(
            load.finish(ALONE),
            new Method(
                groups ? InMemory.MULTILEVEL : new ComponentParameters(),
                new Granularity(groups ? 2 : 1, Granularity.NO_CAP, 1),
                Survivor.LARGEST,
                false,
                Figure.BUILT_IN,
                new IdentityRules(true, 1, 0)));
    engine.detect(ALONE);
    return engine;
  }
}

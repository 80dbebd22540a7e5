package org.labelrank.bench;

import java.util.Locale;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.Method;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.Start;
import org.labelrank.engine.Traits;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * The protocol of the papers on dynamic detection: on one thread, the engine starts on 90% of the
 * distinct pairs, and gets the rest in batches of 1,000.
 */
final class Batches {
  private static final int BATCH = 1000;

  /** So many batches are measured, after as many for the compiler. */
  private static final int MEASURED = 400;

  private Batches() {}

  static void run(Report report, Datasets datasets) {
    report.table(
        "Batches of 1,000",
        "graph",
        "mean batch, ms",
        "fresh detect, ms",
        "batches in one detect",
        "modularity at the end",
        "afresh",
        "ids that change a batch");
    measure(report, "cit-hepth", datasets.times("cit-hepth").distinctPairs());
    measure(report, "dblp", datasets.edges("dblp").distinctPairs().shuffled(1));
  }

  private static void measure(Report report, String name, Edges edges) {
    int known = edges.size() / 10 * 9;
    Workers workers = new Workers(1, Control.NONE);
    Samples samples = new Samples();
    int rounds = 1 + MEASURED * BATCH / (edges.size() - known);
    for (int round = -rounds; round < rounds; round++) {
      if (round == 0) samples.clear();
      Engine engine = new InMemory(edges.slice(0, known), false, InMemory.MULTILEVEL).engine;
      for (int from = known; from < edges.size(); from += BATCH) {
        Edges batch = edges.slice(from, from + BATCH);
        Outcome outcome =
            samples.time(
                "batch",
                () -> {
                  engine.edit(
                      edits ->
                          batch.forEach(
                              (a, b, weight) -> {
                                if (!engine.view().contains(a)) edits.addNode(a, Traits.PLAIN);
                                if (!engine.view().contains(b)) edits.addNode(b, Traits.PLAIN);
                                edits.setWeight(a, b, weight);
                              }));
                  return engine.update(workers);
                });
        samples.add("renamed", (double) outcome.renamed(0).count());
      }
      samples.add("updated", engine.view().summary(0).modularity());
      Engine fresh =
          Start.afresh(
              InMemory.load(edges, false), new Method(InMemory.MULTILEVEL, Granularity.FLAT));
      samples.time("detect", () -> fresh.detect(workers));
      samples.add("afresh", fresh.view().summary(0).modularity());
    }
    report.row(
        name,
        samples.mean("batch"),
        samples.median("detect"),
        samples.median("detect") / samples.mean("batch"),
        String.format(Locale.ROOT, "%.4f", samples.median("updated")),
        String.format(Locale.ROOT, "%.4f", samples.median("afresh")),
        samples.mean("renamed"));
  }
}

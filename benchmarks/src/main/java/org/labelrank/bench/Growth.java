package org.labelrank.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.labelrank.api.Summary;
import org.labelrank.engine.Granularity;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Measures;

/** How far updates fall behind a fresh Leiden over a long history, in the engine. */
final class Growth {
  private static final int BATCH = 1000;
  private static final int START = 35_000;
  private static final int WINDOW = 120_000;

  private Growth() {}

  static void run(Report report, Edges pairs) {
    report.table(
        "cit-hepth in time order, by 1,000 pairs",
        "history",
        "modularity at the end",
        "share of a fresh Leiden's",
        "ids that change a batch",
        "seconds");
    measure(report, "grown from 35,000 pairs", pairs, START, Integer.MAX_VALUE);
    measure(report, "a sliding window of 120,000", pairs, WINDOW, WINDOW);
  }

  /** Graphs that grow thirtyfold, so that small communities come to gain by merging. */
  static void fromSmall(Report report, Datasets datasets) {
    report.table(
        "Grown in 30 commits, with two levels",
        "graph",
        "communities",
        "afresh",
        "ratio",
        "share of the fresh modularity",
        "ids that change a commit",
        "seconds");
    fromSmall(
        report,
        "dblp, first 300,000 pairs",
        datasets.edges("dblp").distinctPairs().slice(0, 300_000));
    fromSmall(
        report,
        "dblp, 300,000 random pairs",
        datasets.edges("dblp").distinctPairs().shuffled(1).slice(0, 300_000));
    fromSmall(report, "cit-hepth, in time order", datasets.times("cit-hepth").distinctPairs());
    for (String name : List.of("email-enron", "ca-grqc", "power-grid")) {
      fromSmall(report, name, datasets.edges(name).distinctPairs());
      fromSmall(report, name + ", shuffled", datasets.edges(name).distinctPairs().shuffled(1));
    }
  }

  private static void fromSmall(Report report, String name, Edges pairs) {
    int batch = (pairs.size() + 29) / 30;
    Granularity two = new Granularity(2, Granularity.NO_CAP, 1);
    InMemory model = InMemory.growing(pairs.slice(0, batch), InMemory.MULTILEVEL, two);
    Samples samples = new Samples();
    for (int from = batch; from < pairs.size(); from += batch) {
      List<Change> changes = new ArrayList<>();
      pairs.slice(from, from + batch).forEach((a, b, weight) -> changes.add(new Change(a, b, 1)));
      samples.add(
          "renamed", (double) samples.time("batch", () -> model.step(changes)).renamed(0).count());
    }
    Summary grown = model.view.summary(0);
    Summary fresh = new InMemory(pairs, false, InMemory.MULTILEVEL).view.summary(0);
    report.row(
        name,
        grown.communityCount(),
        fresh.communityCount(),
        Report.times((double) grown.communityCount() / fresh.communityCount()),
        Report.percent(grown.modularity() / fresh.modularity()),
        samples.mean("renamed"),
        Arrays.stream(samples.all("batch")).sum() / 1000);
  }

  private static void measure(Report report, String name, Edges pairs, int start, int window) {
    InMemory model = InMemory.growing(pairs.slice(0, start), InMemory.MULTILEVEL, Granularity.FLAT);
    Samples samples = new Samples();
    for (int from = start; from < pairs.size(); from += BATCH) {
      List<Change> changes = new ArrayList<>();
      pairs.slice(from, from + BATCH).forEach((a, b, weight) -> changes.add(new Change(a, b, 1)));
      if (from >= window)
        pairs
            .slice(from - window, from - window + BATCH)
            .forEach((a, b, weight) -> changes.add(new Change(a, b, 0)));
      samples.add(
          "renamed", (double) samples.time("batch", () -> model.step(changes)).renamed(0).count());
    }
    double modularity = model.view.summary(0).modularity();
    report.row(
        name,
        modularity,
        Report.percent(modularity / Measures.leidenModularity(model.replayed(), 5)),
        samples.mean("renamed"),
        Arrays.stream(samples.all("batch")).sum() / 1000);
  }
}

package org.labelrank.bench;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.labelrank.api.Survivor;
import org.labelrank.engine.ComponentParameters;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.IdentityRules;
import org.labelrank.engine.Method;
import org.labelrank.engine.Parameters;
import org.labelrank.figures.Figure;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * How many nodes end with the id that they began with, once wrong links have come and gone. It runs
 * in the engine.
 */
final class UndoneMerges {
  private static final int RECORDS = 12_000;
  private static final int DECISIONS = 300;
  private static final int BATCH = 100;
  private static final int SEEDS = 5;
  private static final Parameters COMPONENTS = new ComponentParameters();
  private static final Workers ALONE = new Workers(1, Control.NONE);

  /**
   * If the wrong links are {@code decided}, they are {@code keepTogether} links, and come one at a
   * time.
   */
  private record History(
      String title, Edges graph, Parameters parameters, int levels, boolean decided) {}

  private UndoneMerges() {}

  static void run(Report report, Datasets datasets) {
    Edges people = new Edges();
    new IdentityQuality(datasets)
        .atLeast(0.2)
        .forEach(
            (a, b, weight) -> {
              if (a < RECORDS && b < RECORDS) people.add(a, b, weight);
            });
    Edges authors = datasets.edges("ca-grqc").distinctPairs();
    report.table(
        "Undone merges, as the mean and the worst of " + SEEDS + " histories",
        "history",
        "by default",
        "with returningIds");
    for (History history :
        List.of(
            new History("historical-people, components", people, COMPONENTS, 1, true),
            new History("historical-people, groups", people, InMemory.MULTILEVEL, 2, true),
            new History("ca-grqc, components", authors, COMPONENTS, 1, false),
            new History("ca-grqc, communities", authors, InMemory.MULTILEVEL, 1, false),
            new History("ca-grqc, groups", authors, InMemory.MULTILEVEL, 2, false)))
      report.row(history.title, shares(history, false), shares(history, true));

    report.table("Lasting ids on as-733", "returningIds", "nodes that change id a day");
    for (boolean returning : new boolean[] {false, true})
      report.row(returning, Report.number(100 * churn(datasets.steps("as-733"), returning)) + "%");
  }

  private static Method method(
      Parameters parameters, int levels, boolean returning, boolean decided) {
    return new Method(
        parameters,
        new Granularity(levels, Granularity.NO_CAP, 1),
        Survivor.LARGEST,
        returning,
        Figure.BUILT_IN,
        new IdentityRules(decided, 0, 0));
  }

  private static String shares(History history, boolean returning) {
    DoubleSummaryStatistics all =
        IntStream.range(0, SEEDS)
            .mapToDouble(seed -> share(history, returning, seed))
            .summaryStatistics();
    return Report.number(all.getAverage()) + " (" + Report.number(all.getMin()) + ")";
  }

  /** With decisions, it is among the nodes of the communities that one has touched. */
  private static double share(History history, boolean returning, int seed) {
    InMemory model =
        new InMemory(
            history.graph,
            false,
            method(history.parameters, history.levels, returning, history.decided));
    Map<Integer, Long> before = model.ids(history.levels - 1);
    Edges wrong =
        Generator.randomLinks(
            history.graph,
            history.decided ? DECISIONS : history.graph.size() / 2,
            1,
            new Random(seed));
    set(model.engine, wrong, 1, history.decided);
    set(model.engine, wrong.shuffled(seed), 0, history.decided);
    if (history.decided)
      before
          .values()
          .retainAll(
              Arrays.stream(wrong.nodes()).mapToObj(before::get).collect(Collectors.toSet()));
    return 1 - Measures.renamedShare(before, model.ids(history.levels - 1));
  }

  private static void set(Engine engine, Edges links, double weight, boolean decided) {
    int batch = decided ? 1 : BATCH;
    for (int from = 0; from < links.size(); from += batch) {
      Edges some = links.slice(from, from + batch);
      engine.edit(
          edits ->
              some.forEach(
                  (a, b, any) -> {
                    edits.setWeight(a, b, weight);
                    if (decided) edits.setDecision(a, b, weight > 0 ? IdentityRules.TOGETHER : 0);
                  }));
      engine.update(ALONE);
    }
  }

  private static double churn(List<List<Change>> days, boolean returning) {
    InMemory model =
        new InMemory(new Edges(), false, method(InMemory.MULTILEVEL, 1, returning, false));
    model.step(days.get(0));
    Samples renamed = new Samples();
    for (List<Change> day : days.subList(1, days.size())) {
      Map<Integer, Long> before = model.ids();
      model.step(day);
      renamed.add("share", Measures.renamedShare(before, model.ids()));
    }
    return renamed.mean("share");
  }
}

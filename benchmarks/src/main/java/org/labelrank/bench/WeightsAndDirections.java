package org.labelrank.bench;

import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.TreeMap;
import org.labelrank.engine.Parameters;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Measures;

/**
 * Replays a weighted, directed graph with and without that information. Every result is judged by
 * the directed modularity of the full graph.
 */
final class WeightsAndDirections {
  private static final List<Input> INPUTS =
      List.of(
          new Input("weights and directions", true, true),
          new Input("weights only", true, false),
          new Input("directions only", false, true),
          new Input("neither", false, false));

  private record Input(String name, boolean weighted, boolean directed) {}

  private WeightsAndDirections() {}

  static void run(Report report, Datasets datasets) throws IOException {
    report.table(
        "Weights and directions: mean modularity",
        "set",
        "input",
        "classic, q 0.3",
        "classic, best q",
        "at q",
        "multilevel");
    for (String name : List.of("reality-mining-calls", "collegemsg")) {
      List<List<Change>> steps = datasets.steps(name);
      Plot plot =
          new Plot(name + ": weights and directions", "q (multilevel has none)", "mean modularity");
      double[] multilevel =
          INPUTS.stream().mapToDouble(input -> replay(steps, input, InMemory.MULTILEVEL)).toArray();
      for (Input input : INPUTS) {
        TreeMap<Double, Double> qByResult = new TreeMap<>();
        for (int percent = 95; percent >= 5; percent -= 5) {
          double q = percent / 100.0;
          double result = replay(steps, input, InMemory.classic(2, q));
          plot.add("classic, " + input.name, q, result);
          qByResult.put(result, q);
        }
        report.row(
            name,
            input.name,
            replay(steps, input, InMemory.CLASSIC),
            qByResult.lastKey(),
            qByResult.lastEntry().getValue().toString(),
            multilevel[INPUTS.indexOf(input)]);
      }
      for (double q : new double[] {0.05, 0.95}) {
        plot.add("multilevel, both", q, multilevel[0]);
        plot.add("multilevel, neither", q, multilevel[INPUTS.size() - 1]);
      }
      plot.save(name + "-q");
    }
  }

  /** For a set without directions. */
  static double undirected(List<List<Change>> steps, boolean weighted, double q) {
    return replay(steps, new Input("", weighted, false), InMemory.classic(2, q), false);
  }

  private static double replay(List<List<Change>> steps, Input input, Parameters parameters) {
    return replay(steps, input, parameters, true);
  }

  private static double replay(
      List<List<Change>> steps, Input input, Parameters parameters, boolean judgedAsDirected) {
    InMemory engine = new InMemory(new Edges(), input.directed, parameters);
    Evolution full = new Evolution();
    DoubleSummaryStatistics modularity = new DoubleSummaryStatistics();
    for (List<Change> step : steps) {
      full.apply(step);
      engine.step(
          input.weighted
              ? step
              : step.stream()
                  .map(
                      change ->
                          new Change(
                              change.source(), change.target(), Math.signum(change.weight())))
                  .toList());
      Edges edges = full.edges();
      if (edges.size() > 0)
        modularity.accept(Measures.modularity(edges, engine.ids(), judgedAsDirected));
    }
    return modularity.getAverage();
  }
}

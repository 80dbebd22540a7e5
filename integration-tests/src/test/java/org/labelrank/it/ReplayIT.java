package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Measures;

/** Whole histories through Cypher writes. The engine's own tests replay their beginnings. */
@LongForm
class ReplayIT extends SharedServer {
  @Test
  void as733StaysWithLeidenAndKeepsItsIds() {
    List<Double> renamed = new ArrayList<>();
    List<Map<Integer, Long>> last = new ArrayList<>();
    DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
    replay(
        datasets().steps("as-733"),
        "",
        (step, graph) -> {
          last.add(cypher.ids());
          if (last.size() > 1) renamed.add(Measures.renamedShare(last.remove(0), last.get(0)));
          if (step % 10 == 0) shares.accept(shareOfLeiden(graph));
        });
    double perDay = renamed.stream().mapToDouble(share -> share).average().orElseThrow();
    System.out.printf(">> as-733: %s, renamed per day %.4f%n", shares, perDay);
    assertThat(shares.getAverage()).isGreaterThanOrEqualTo(0.995);
    assertThat(shares.getMin()).isGreaterThanOrEqualTo(0.97);
    // It varies from run to run in a server. PublicGraphsTest holds the engine to 1.5%.
    assertThat(perDay).isLessThanOrEqualTo(0.016);
  }

  @Test
  void classicHoldsUpOnAs733() {
    DoubleSummaryStatistics modularity = new DoubleSummaryStatistics();
    replay(
        datasets().steps("as-733"),
        "variant: 'classic'",
        (step, graph) -> modularity.accept(cypher.call("status").real("modularity")));
    System.out.printf(">> as-733, classic: %s%n", modularity);
    cypher.checkInvariants(false, false);
    assertThat(modularity.getAverage()).isGreaterThanOrEqualTo(0.47);
  }

  @Test
  void collegeMessagesStayWithLeiden() {
    DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
    replay(
        datasets().steps("collegemsg"),
        "",
        (step, graph) -> {
          if (step % 5 == 4) shares.accept(shareOfLeiden(graph));
        });
    System.out.printf(">> collegemsg: %s%n", shares);
    assertThat(shares.getAverage()).isGreaterThanOrEqualTo(0.985);
  }

  @Test
  void directedCollegeMessagesStayWithAFreshDetect() {
    String natural = "orientation: 'NATURAL'";
    DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
    replay(
        datasets().steps("collegemsg"),
        natural,
        (step, graph) -> {
          if (step % 5 == 4)
            shares.accept(
                cypher.checkInvariants(true, true)
                    / Measures.modularity(graph.edges(), cypher.stream(natural), true));
        });
    System.out.printf(">> collegemsg, directed: %s%n", shares);
    assertThat(shares.getAverage()).isGreaterThanOrEqualTo(0.98);
  }

  @Test
  void enronGrownFromNothingEndsWithLeiden() {
    List<List<Change>> steps =
        new ArrayList<>(Evolution.growth(datasets().edges("email-enron"), 1000));
    steps.add(0, List.of());
    double share = shareOfLeiden(replay(steps, "", (step, graph) -> {}));
    System.out.printf(">> email-enron, grown: %.4f%n", share);

    assertThat(share).isGreaterThanOrEqualTo(0.99);
  }

  private Evolution replay(
      List<List<Change>> steps, String settings, BiConsumer<Integer, Evolution> afterStep) {

    Evolution graph = new Evolution();
    for (int step = 0; step < steps.size(); step++) {
      cypher.apply(graph.apply(steps.get(step)));
      cypher.call(step == 0 ? "detect" : "update", step == 0 ? settings : "");
      afterStep.accept(step, graph);
    }
    return graph;
  }

  private double shareOfLeiden(Evolution graph) {
    return cypher.checkInvariants(false, true) / Measures.leidenModularity(graph.edges(), 3);
  }
}

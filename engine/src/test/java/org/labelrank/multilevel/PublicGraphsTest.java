package org.labelrank.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.Subject;
import org.labelrank.engine.Parameters;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Measures;

/** Quality on the public graphs. Without -Dfull=true, each history is replayed only in part. */
class PublicGraphsTest {
  private static final boolean FULL = Boolean.getBoolean("full");

  private static Datasets datasets() {
    assumeTrue(Datasets.configured().isPresent(), Datasets.MISSING);
    return Datasets.configured().orElseThrow();
  }

  @Test
  void detectMatchesLeiden() {
    List<String> names =
        new ArrayList<>(
            List.of(
                "karate",
                "football",
                "polblogs",
                "email-eu-core",
                "ca-grqc",
                "power-grid",
                "lfr-10k",
                "email-enron"));
    if (FULL) names.add("dblp");
    double sum = 0;
    for (String name : names) {
      Edges edges = datasets().edges(name);
      Subject engine = new Subject(edges, false, Subject.MULTILEVEL);
      double share = engine.modularity() / Measures.leidenModularity(edges, 5);
      assertThat(share).as(name).isGreaterThanOrEqualTo(0.99);
      assertThat(engine.modularity())
          .isCloseTo(Measures.modularity(edges, engine.ids(), false), within(1e-9));
      assertThat(Measures.connected(edges, engine.ids())).isTrue();
      assertThat(new Subject(edges, false, Subject.MULTILEVEL, 3).ids().equals(engine.ids()))
          .as("the same on three threads")
          .isTrue();
      sum += share;
    }
    assertThat(sum / names.size()).isGreaterThanOrEqualTo(0.997);
  }

  @Test
  void as733StaysWithLeidenAndKeepsItsIds() {
    DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
    DoubleSummaryStatistics renamed = new DoubleSummaryStatistics();
    List<Map<Integer, Long>> last = new ArrayList<>();
    replay(
        datasets().steps("as-733"),
        60,
        false,
        Subject.MULTILEVEL,
        (step, engine) -> {
          last.add(engine.ids());
          if (last.size() > 1) renamed.accept(Measures.renamedShare(last.remove(0), last.get(0)));
          if (step % 10 == 0) shares.accept(shareOfLeiden(engine));
        });
    assertThat(shares.getAverage()).isGreaterThanOrEqualTo(FULL ? 0.995 : 0.99);
    assertThat(shares.getMin()).isGreaterThanOrEqualTo(0.97);
    assertThat(renamed.getAverage()).isLessThanOrEqualTo(FULL ? 0.015 : 0.025);
  }

  @Test
  void classicHoldsUpOnAs733() {
    DoubleSummaryStatistics modularity = new DoubleSummaryStatistics();
    replay(
        datasets().steps("as-733"),
        40,
        false,
        Subject.CLASSIC,
        (step, engine) -> modularity.accept(engine.modularity()));
    assertThat(modularity.getAverage()).isGreaterThanOrEqualTo(0.47);
  }

  @ParameterizedTest
  @CsvSource({"false, 0.985", "true, 0.98"})
  void collegeMessagesStayWithAFreshRun(boolean directed, double least) {
    DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
    replay(
        datasets().steps("collegemsg"),
        50,
        directed,
        Subject.MULTILEVEL,
        (step, engine) -> {
          if (step % 5 == 4)
            shares.accept(
                directed
                    ? engine.modularity()
                        / new Subject(engine.replayed(), true, Subject.MULTILEVEL).modularity()
                    : shareOfLeiden(engine));
        });
    assertThat(shares.getAverage()).isGreaterThanOrEqualTo(least);
  }

  @Test
  void enronGrownFromNothingEndsWithLeiden() {
    assertThat(
            shareOfLeiden(
                replay(
                    Evolution.growth(datasets().edges("email-enron"), 1000),
                    49,
                    false,
                    Subject.MULTILEVEL,
                    (step, engine) -> {})))
        .isGreaterThanOrEqualTo(FULL ? 0.99 : 0.98);
  }

  private static Subject replay(
      List<List<Change>> steps,
      int shortForm,
      boolean directed,
      Parameters parameters,
      BiConsumer<Integer, Subject> afterStep) {
    Subject engine = new Subject(new Edges(), directed, parameters);
    for (int step = 0; step < (FULL ? steps.size() : shortForm); step++) {
      engine.step(steps.get(step));
      afterStep.accept(step, engine);
    }
    return engine;
  }

  private static double shareOfLeiden(Subject engine) {
    assertThat(Measures.connected(engine.replayed(), engine.ids())).isTrue();
    return engine.modularity() / Measures.leidenModularity(engine.replayed(), 3);
  }
}

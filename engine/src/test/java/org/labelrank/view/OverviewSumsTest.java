package org.labelrank.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Subject;
import org.labelrank.engine.MultilevelParameters;
import org.labelrank.partition.OverviewSums;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Rounds;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/** Surveys of a few large communities, which an overview answers. */
class OverviewSumsTest {
  private static final int NODES = 30_000;

  private final Random random = new Random(1);
  private Subject engine;
  private Communities communities;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itStaysExactThroughUpdatesAlsoThoseBetweenItsSlices(boolean directed) {
    engine = new Subject(new Edges(), directed, new MultilevelParameters(1.5, 0.1, 0.05));
    communities = engine.view.level(0);
    engine.step(Evolution.growth(Generator.planted(5 * NODES, 1), 5 * NODES).get(0));
    engine.engine.detect(new Workers(1, Control.NONE));
    int[] pauses = {0};
    assertExact(Survey.of(communities, largest(), true, () -> pauses[0]++), largest());
    assertThat(pauses[0]).as("the first read after a detect needs no pass").isZero();

    OverviewSums overview = OverviewSums.of(communities.partition(), largest(), this::write);
    for (int round = 0; round < Rounds.of(5, 20); round++) {
      int[] covered = Arrays.stream(largest()).filter(c -> overview.covers(c, 3)).toArray();
      assertExact(Survey.of(communities, covered, true, () -> pauses[0]++), covered);
      write();
    }
    assertThat(communities.partition().overview()).isSameAs(overview);
    assertThat(pauses[0]).isZero();

    Set<Integer> gone =
        overview
            .candidates(largest()[0])
            .mapToObj(node -> (int) engine.view.graph().nodes().id(node))
            .collect(Collectors.toSet());
    engine.step(withoutLinksOf(gone));
    assertExact(Survey.of(communities, largest(), true, () -> {}), largest());
  }

  private int[] largest() {
    return communities.largestFirst(any -> true, 20);
  }

  private void write() {
    List<Change> changes = withoutLinksOf(Set.of(random.nextInt(NODES)));
    int rising = random.nextInt(NODES);
    for (int i = 0; i < 100; i++) {
      changes.add(new Change(rising, rising + 1 + i, 2));
      changes.add(
          new Change(random.nextInt(NODES + 100), random.nextInt(NODES), 1 + random.nextInt(9)));
    }
    engine.step(changes);
  }

  private List<Change> withoutLinksOf(Set<Integer> nodes) {
    List<Change> changes = new ArrayList<>();
    engine
        .replayed()
        .forEach(
            (from, to, weight) -> {
              if (nodes.contains(from) || nodes.contains(to)) changes.add(new Change(from, to, 0));
            });
    return changes;
  }

  private void assertExact(Survey survey, int[] listed) {
    double[] inside = new double[engine.view.graph().nodes().bound()];
    Map<Set<Integer>, Double> between = new HashMap<>();
    engine
        .replayed()
        .forEach(
            (from, to, weight) -> {
              int a = engine.index(from);
              int b = engine.index(to);
              if (communities.of(a) != communities.of(b)) {
                between.merge(Set.of(communities.of(a), communities.of(b)), weight, Double::sum);
              } else if (a != b) {
                inside[a] += weight;
                inside[b] += weight;
              }
            });
    for (int a = 0; a < listed.length; a++) {
      assertThat(survey.central(a).mapToObj(node -> inside[node]).toList())
          .isEqualTo(
              Arrays.stream(communities.partition().members(listed[a]))
                  .mapToObj(node -> inside[node])
                  .sorted(Comparator.reverseOrder())
                  .limit(3)
                  .toList());
      for (int b = a + 1; b < listed.length; b++)
        assertThat(survey.weight(a, b))
            .isEqualTo(between.getOrDefault(Set.of(listed[a], listed[b]), 0.0));
    }
  }
}

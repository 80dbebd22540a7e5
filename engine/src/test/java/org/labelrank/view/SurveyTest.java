package org.labelrank.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.labelrank.Subject;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.MultilevelParameters;
import org.labelrank.partition.Pass;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;

class SurveyTest {
  private final Edges edges = Generator.planted(60_000, 1);
  private final Subject engine =
      new Subject(edges, false, Subject.MULTILEVEL, new Granularity(2, Granularity.NO_CAP, 1), 1);
  private final Communities communities = engine.view.level(0);
  private final int[] listed = communities.largestFirst(any -> true, Long.MAX_VALUE);

  @Test
  void itFindsWhatACountOverAllLinksFinds() {
    double[] inside = new double[engine.view.graph().nodes().bound()];
    double[] between = {0};
    edges.forEach(
        (from, to, weight) -> {
          if (communities.of(from) == communities.of(to)) {
            inside[from]++;
            inside[to]++;
          } else if (Set.of(communities.of(from), communities.of(to))
              .equals(Set.of(listed[0], listed[1]))) between[0]++;
        });
    assertThat(Survey.of(communities, listed, true, () -> {}).weight(0, 1))
        .isPositive()
        .isEqualTo(between[0]);
    Survey survey = Survey.of(communities, listed, false, () -> {});
    for (int place = 0; place < listed.length; place++) {
      assertThat(survey.central(place).boxed().toList())
          .isEqualTo(
              Arrays.stream(communities.partition().members(listed[place]))
                  .boxed()
                  .sorted(Comparator.comparingDouble(node -> -inside[node]))
                  .limit(3)
                  .toList());
      assertThat((long) engine.view.childCount(communities.id(listed[place])))
          .isEqualTo(
              Arrays.stream(communities.partition().members(listed[place]))
                  .mapToLong(node -> engine.view.finestIdOf(engine.view.idAt(node)))
                  .distinct()
                  .count());
    }
  }

  @Test
  void aHubsRowIsSummedInSlicesWhileItGrows() {
    int leaves = 3 * Pass.SLICE;
    Edges hubs = new Edges();
    // Only its last link makes hub 1 the more central.
    for (int leaf = 2; leaf < leaves; leaf++) hubs.add(0, leaf).add(1, leaf);
    hubs.add(1, leaves, 100);
    Subject twoHubs = new Subject(hubs, false, new MultilevelParameters(1.5, 0.1, 0.05));
    Communities all = twoHubs.view.level(0);
    int[] pauses = {0};
    Survey survey =
        Survey.of(
            all,
            new int[] {all.of(0)},
            false,
            () ->
                twoHubs.step(
                    List.of(
                        new Change(0, leaves + ++pauses[0], 1),
                        new Change(1, leaves + pauses[0], 1))));
    assertThat(pauses[0]).isGreaterThanOrEqualTo(4);
    assertThat(survey.central(0).toArray()).containsExactly(1, 0, leaves);
  }

  @Test
  void itNamesNoNodeThatWentDuringAPause() {
    int[] gone = Survey.of(communities, listed, true, () -> {}).central(0).toArray();
    int[] pauses = {0};
    Survey survey =
        Survey.of(
            communities,
            listed,
            true,
            () -> {
              if (++pauses[0] != 5) return;
              Arrays.stream(gone).forEach(engine::removeNode);
              engine.update();
            });
    assertThat(pauses[0]).isGreaterThanOrEqualTo(5);
    assertThat(survey.central(0).toArray()).doesNotContain(gone);
  }
}

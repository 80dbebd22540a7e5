package org.labelrank.levels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.Subject;
import org.labelrank.engine.Granularity;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;

class SmallGroupsTest {
  @Test
  void leavesOnAFullGroupDoNotStayAlone() {
    Subject engine =
        new Subject(new Edges(), false, Subject.MULTILEVEL, new Granularity(2, 5, 1), 1);
    engine.step(Evolution.growth(new Edges().clique(0, 5).add(10, 11, 500), 11).get(0));
    for (int leaf = 20; leaf < 35; leaf++) engine.step(List.of(new Change(leaf % 5, leaf, 1)));
    assertThat(Measures.groups(engine.ids(1)))
        .allSatisfy(group -> assertThat(group).hasSizeBetween(2, 5));
  }

  @ParameterizedTest
  @CsvSource({"3, 2, false", "3, 6, false", "1, 9, false", "1, 4, true"})
  void noSmallCommunityHasANeighbourInItsParent(int levels, int least, boolean classic) {
    Random random = new Random(least);
    Subject engine =
        new Subject(
            new Edges(),
            false,
            classic ? Subject.CLASSIC : Subject.MULTILEVEL,
            new Granularity(levels, levels > 1 ? 5 : Granularity.NO_CAP, 1, least),
            1);
    for (List<Change> arriving :
        Evolution.growth(Generator.planted(900, 2, least).shuffled(1), 6)) {
      List<Change> changes = new ArrayList<>(arriving);
      Edges before = engine.replayed();
      random
          .ints(Math.min(2, before.size()), 0, Math.max(1, before.size()))
          .forEach(e -> changes.add(new Change(before.source(e), before.target(e), 0)));
      engine.step(changes);
      List<Map<Integer, Long>> ids = IntStream.range(0, levels).mapToObj(engine::ids).toList();
      if (!classic)
        assertThat(Measures.faults(engine.replayed(), ids, Integer.MAX_VALUE)).isEmpty();
      for (int level = 0; level < levels; level++) {
        Map<Integer, Long> here = ids.get(level);
        Map<Integer, Long> above = level == 0 ? Map.of() : ids.get(level - 1);
        Map<Long, Long> sizes =
            here.values().stream().collect(Collectors.groupingBy(id -> id, Collectors.counting()));
        engine
            .replayed()
            .forEach(
                (a, b, weight) -> {
                  if (!here.get(a).equals(here.get(b))
                      && Objects.equals(above.get(a), above.get(b)))
                    assertThat(Math.min(sizes.get(here.get(a)), sizes.get(here.get(b))))
                        .isGreaterThanOrEqualTo(least);
                });
      }
    }
  }
}

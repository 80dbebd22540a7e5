package org.labelrank.levels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Subject;
import org.labelrank.engine.Ancestry;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.Overlap;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;
import org.labelrank.testkit.Rounds;
import org.labelrank.testkit.SmallGroups;

class LevelsTest {
  private static final Granularity TWO = new Granularity(2, Granularity.NO_CAP, 1);

  private static Subject engine(Edges edges, Granularity granularity) {
    return new Subject(edges, false, Subject.MULTILEVEL, granularity, 2);
  }

  private static List<Map<Integer, Long>> all(Subject engine) {
    return IntStream.range(0, engine.view.levels()).mapToObj(engine::ids).toList();
  }

  private static Datasets datasets() {
    assumeTrue(Datasets.configured().isPresent(), Datasets.MISSING);
    return Datasets.configured().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3, 0.5})
  void plantedGroupsAreFound(double leaving) {
    SmallGroups graph = SmallGroups.planted(leaving, 3);
    assertThat(graph.found(engine(graph.edges(), TWO).ids(1))).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void ringsAreFoundAtOnceAndAsTheyArrive() {
    Edges host = datasets().edges("email-enron");
    SmallGroups rings = SmallGroups.rings(host, 5);
    Map<Integer, Long> groups = engine(rings.in(host).edges(), TWO).ids(1);
    assertThat(rings.found(groups)).isGreaterThanOrEqualTo(0.95);
    assertThat(rings.meanF1(groups)).isGreaterThanOrEqualTo(0.92);

    Subject engine = engine(new Edges(), TWO);
    engine.step(Evolution.growth(host, host.size()).get(0));
    Evolution.growth(rings.edges(), rings.edges().size() / 50 + 1).forEach(engine::step);
    assertThat(rings.found(engine.ids(1))).isGreaterThanOrEqualTo(0.95);
  }

  @Test
  void updatedGroupsStayAsShortAsFreshOnesAndKeepTheirIds() {
    List<List<Change>> days = datasets().steps("as-733").subList(0, 100);
    Subject engine = engine(new Edges(), TWO);
    double renamed = 0;
    for (List<Change> day : days) {
      Map<Integer, Long> before = engine.ids(1);
      engine.step(day);
      renamed += Measures.renamedShare(before, engine.ids(1)) / days.size();
    }
    Edges last = engine.replayed();
    assertThat(Measures.codeLength(last, engine.ids(1)))
        .isLessThan(1.012 * Measures.codeLength(last, engine(last, TWO).ids(1)));
    assertThat(renamed).isLessThan(0.025);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void neitherLevelsNorThreadsChangeTheResult(boolean directed) {
    Edges edges = Generator.planted(60_000, 1);
    Granularity four = new Granularity(4, 30, 1);
    List<Map<Integer, Long>> levels =
        all(new Subject(edges, directed, Subject.MULTILEVEL, four, 1));
    assertThat(
            levels.equals(
                all(new Subject(edges.shuffled(1), directed, Subject.MULTILEVEL, four, 3))))
        .isTrue();
    assertThat(levels.get(0).equals(new Subject(edges, directed, Subject.MULTILEVEL).ids()))
        .isTrue();
    assertThat(Measures.faults(edges, levels, 30)).isEmpty();
    assertThat(levels.stream().map(ids -> Measures.groups(ids).size()).toList())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void theCapDividesEvenACliqueAndAStar() {
    Edges edges = new Edges().clique(0, 25);
    for (int leaf = 31; leaf < 60; leaf++) edges.add(30, leaf);
    Subject engine = engine(edges, new Granularity(2, 10, 1));
    assertThat(Measures.faults(edges, all(engine), 10)).isEmpty();
    assertThat(Measures.groups(engine.ids(1)).stream().map(Set::size).filter(size -> size > 1))
        .containsExactlyInAnyOrder(10, 10, 5, 10);
  }

  @Test
  void randomChangesKeepEveryLevelNestedConnectedAndCapped() {
    for (int seed = 0; seed < Rounds.of(12, 100); seed++) {
      Random random = new Random(seed);
      int nodes = 10 + random.nextInt(200);
      int cap = seed % 3 == 1 ? 2 + random.nextInt(8) : Granularity.NO_CAP;
      Subject engine =
          new Subject(
              new Edges(),
              seed % 2 == 0,
              Subject.MULTILEVEL,
              new Granularity(2 + seed % 4, cap, 1),
              1);
      Set<Long> retired = new HashSet<>();
      Set<Long> before = Set.of();
      for (int step = 0; step < 100; step++) {
        List<Change> changes = new ArrayList<>();
        for (int left = 1 + random.nextInt(step % 25 == 0 ? 400 : 8); left > 0; left--) {
          int a = random.nextInt(nodes);
          changes.add(
              new Change(
                  a,
                  (a + random.nextInt(6)) % nodes,
                  random.nextInt(3) == 0
                      ? 0
                      : Math.pow(10, random.nextInt(seed % 5 == 0 ? 15 : 2))));
        }
        engine.step(changes);
        assertThat(Measures.faults(engine.replayed(), all(engine), cap))
            .as("seed %d", seed)
            .isEmpty();
        Set<Long> now =
            all(engine).stream().flatMap(ids -> ids.values().stream()).collect(Collectors.toSet());
        assertThat(Collections.disjoint(retired, now)).isTrue();
        before.stream().filter(id -> !now.contains(id)).forEach(retired::add);
        before = now;
        assertTheCheckpointNamesEveryParent(engine);
      }
    }
  }

  private static void assertTheCheckpointNamesEveryParent(Subject engine) {
    Ancestry lineage = new Ancestry(engine.engine.ledger().checkpoint(true).copy());
    assertThat(engine.ids().keySet())
        .allMatch(
            node ->
                Arrays.equals(
                    lineage.of(engine.view.finestIdOf(node)), engine.view.shownIds(node)));
  }

  @Test
  void anUpdateAndItsCheckpointStaySmall() {
    Edges edges = SmallGroups.planted(0.1, 1).edges();
    Subject engine = engine(edges, new Granularity(3, Granularity.NO_CAP, 1));
    engine.engine.ledger().saved();
    engine.setWeight(0, 1, 2);
    assertThat(engine.update().effort().visitedNodes()).isLessThan(100);
    assertThat(engine.engine.ledger().checkpoint(false).levels())
        .allMatch(level -> level.communities().rows() == 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3})
  void significantOverlapFindsThoseInTwoCommunities(double straying) {
    SmallGroups graph = SmallGroups.overlapping(straying, 2);
    Subject engine = engine(graph.edges(), Granularity.FLAT);
    List<Integer> found =
        IntStream.range(0, 6000)
            .filter(node -> engine.view.memberships(node, 0, Overlap.SIGNIFICANT).size() > 1)
            .boxed()
            .toList();
    double right = (double) found.stream().filter(graph.truth().get(0)::contains).count();
    assertThat(right / found.size()).isGreaterThanOrEqualTo(0.9);
    assertThat(right / graph.truth().get(0).size()).isGreaterThanOrEqualTo(0.85);
  }
}

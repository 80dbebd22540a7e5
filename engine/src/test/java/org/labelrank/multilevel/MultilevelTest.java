package org.labelrank.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Subject;
import org.labelrank.engine.MultilevelParameters;
import org.labelrank.engine.Parameters;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;

class MultilevelTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void neitherThreadsNorTheOrderOfRelationshipsChangeTheResult(boolean directed) {
    Edges edges = Generator.planted(150_000, 1);
    for (Parameters parameters : List.of(Subject.MULTILEVEL, Subject.CLASSIC)) {
      Map<Integer, Long> ids = new Subject(edges, directed, parameters, 1).ids();
      assertThat(new Subject(edges.shuffled(1), directed, parameters, 2).ids().equals(ids))
          .isTrue();
      assertThat(new Subject(edges.shuffled(2), directed, parameters, 5).ids().equals(ids))
          .isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1_000, 20_000, 200_000})
  void matchesLeidenOnGeneratedGraphs(int size) {
    Edges edges = Generator.planted(size, size);
    Subject engine = new Subject(edges, false, Subject.MULTILEVEL, 2);
    assertThat(engine.modularity()).isGreaterThan(0.99 * Measures.leidenModularity(edges, 3));
    assertThat(Measures.connected(edges, engine.ids())).isTrue();
  }

  @Test
  void aHigherResolutionGivesSmallerCommunities() {
    Edges edges = Generator.planted(20_000, 1);
    List<Integer> counts =
        Stream.of(0.05, 1.0, 20.0)
            .map(
                resolution ->
                    Measures.groups(
                            new Subject(
                                    edges, false, new MultilevelParameters(1.5, 0.1, resolution))
                                .ids())
                        .size())
            .toList();
    assertThat(counts).isSorted().doesNotHaveDuplicates();
  }

  @Test
  void randomChangesKeepCommunitiesConnectedAndTheModularityTrue() {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      boolean directed = seed % 2 == 0;
      int nodes = 10 + random.nextInt(200);
      Subject engine = new Subject(new Edges(), directed, Subject.MULTILEVEL);
      Set<Long> retired = new HashSet<>();
      for (int step = 0; step < 150; step++) {
        Set<Long> before = new HashSet<>(engine.ids().values());
        List<Change> changes = new ArrayList<>();
        for (int left = 1 + random.nextInt(step % 25 == 0 ? 300 : 6); left > 0; left--) {
          int a = random.nextInt(nodes);
          double weight =
              random.nextBoolean() ? 0 : Math.pow(10, random.nextInt(seed % 3 == 0 ? 15 : 2));
          changes.add(new Change(a, (a + random.nextInt(4)) % nodes, weight));
        }
        engine.step(changes);
        Map<Integer, Long> ids = engine.ids();
        assertThat(Measures.connected(engine.replayed(), ids)).isTrue();
        assertThat(engine.modularity())
            .isCloseTo(Measures.modularity(engine.replayed(), ids, directed), within(1e-9));
        assertThat(Collections.disjoint(retired, ids.values())).isTrue();
        before.removeAll(ids.values());
        retired.addAll(before);
      }
    }
  }

  @Test
  void aTotalTurnoverIsAsGoodAsAFreshDetect() {
    Subject engine = new Subject(new Edges(), false, Subject.MULTILEVEL);
    Edges first = Generator.planted(10_000, 1);
    Edges second = Generator.planted(10_000, 2);
    engine.step(Evolution.growth(first, first.size()).get(0));
    List<Change> changes = new ArrayList<>();
    for (int e = 0; e < first.size(); e++)
      changes.add(new Change(first.source(e), first.target(e), 0));
    changes.addAll(Evolution.growth(second, second.size()).get(0));
    engine.step(changes);
    assertThat(engine.modularity())
        .isGreaterThan(0.99 * Measures.leidenModularity(engine.replayed(), 3));
  }

  @Test
  void smallCommunitiesMergeAsTheGraphGrowsElsewhere() {
    // A chain of cliques, in which neighbours gain by merging once the whole graph is large enough.
    Edges chain = new Edges();
    for (int first = 0; first < 1500; first += 5)
      chain.clique(first, first + 5).add(first, first + 6);
    Subject grown = new Subject(new Edges(), false, Subject.MULTILEVEL);
    Evolution.growth(chain, chain.size()).forEach(grown::step);
    long before = grown.ids().values().stream().distinct().count();
    // The weight grows by four fifths, in new cliques that touch no old node.
    for (int first = 2000; first < 2000 + 13 * 21; first += 21) {
      Edges clique = new Edges().clique(first, first + 21);
      Evolution.growth(clique, clique.size()).forEach(grown::step);
    }
    Subject fresh = new Subject(grown.replayed(), false, Subject.MULTILEVEL);
    assertThat(grown.ids().values().stream().distinct().count() - 13).isLessThan(before);
    assertThat(grown.modularity()).isGreaterThan(0.995 * fresh.modularity());
  }
}

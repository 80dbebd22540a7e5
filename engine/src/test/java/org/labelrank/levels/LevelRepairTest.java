package org.labelrank.levels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Subject;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.MultilevelParameters;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;
import org.labelrank.work.Control;
import org.labelrank.work.Deferred;
import org.labelrank.work.Workers;

class LevelRepairTest {
  private static final int NODES = 4000;
  private static final Granularity THREE = new Granularity(3, Granularity.NO_CAP, 1);

  /** With so low a resolution, level 0 is one community, and stays so. */
  private static Subject engine(Edges edges, boolean directed) {
    Subject engine =
        new Subject(new Edges(), directed, new MultilevelParameters(1.5, 0.1, 0.001), THREE, 1);
    engine.step(Evolution.growth(edges, edges.size()).get(0));
    return engine;
  }

  /** Random links, too dense for any group to stand out. */
  private static Edges oneGroup() {
    Random random = new Random(1);
    Edges edges = new Edges();
    for (int e = 0; e < 20 * NODES; e++) edges.add(e % NODES, random.nextInt(NODES));
    return edges;
  }

  /** Heavy cliques of ten among the first nodes. */
  private static List<Change> cliques(int count) {
    List<Change> changes = new ArrayList<>();
    for (int c = 0; c < count; c++)
      new Edges()
          .clique(10 * c, 10 * c + 10)
          .forEach((a, b, weight) -> changes.add(new Change(a, b, 6)));
    return changes;
  }

  /** Returns how many reworks there were. */
  private static int finish(Subject engine, Runnable meanwhile) {
    int reworks = 0;
    for (Deferred work; (work = engine.engine.deferred()) != null; engine.update()) {
      Runnable pause = work instanceof LevelRepair && reworks++ < 3 ? meanwhile : () -> {};
      work.read(Control.NONE, pause);
      work.compute(new Workers(1, Control.NONE));
      pause.run();
    }
    return reworks;
  }

  private static List<String> faults(Subject engine) {
    return Measures.faults(
        engine.replayed(),
        List.of(engine.ids(0), engine.ids(1), engine.ids(2)),
        Granularity.NO_CAP);
  }

  @Test
  void aLargeGroupIsDividedLater() {
    Subject engine = engine(oneGroup(), false);
    assertThat(Measures.groups(engine.ids(2))).hasSize(1);
    engine.engine.mayDefer(true);
    engine.step(cliques(200));
    assertThat(Measures.groups(engine.ids(2))).hasSize(1);
    assertThat(finish(engine, () -> {})).isPositive();
    assertThat(Measures.groups(engine.ids(2))).hasSizeGreaterThanOrEqualTo(200);
    assertThat(faults(engine)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void changesMeanwhileLeaveEveryLevelNestedAndConnected(int seed) {
    boolean planted = seed > 2;
    Subject engine =
        engine(planted ? Generator.planted(10 * NODES, 8, seed) : oneGroup(), seed % 2 == 0);
    engine.engine.mayDefer(true);
    engine.step(
        planted
            ? Evolution.growth(Generator.planted(10 * NODES, 8, 9).shuffled(1), 25_000).get(0)
            : cliques(200));
    Set<Set<Integer>> before = Measures.groups(engine.ids(1));
    Random random = new Random(seed);
    Runnable write =
        () -> {
          int bare = random.nextInt(NODES);
          List<Change> changes = new ArrayList<>();
          engine
              .replayed()
              .forEach(
                  (from, to, weight) -> {
                    if (from / 4 == bare / 4 || to / 4 == bare / 4 || random.nextInt(1000) == 0)
                      changes.add(new Change(from, to, 0));
                  });
          for (int i = 0; i < 20; i++)
            changes.add(new Change(random.nextInt(NODES + 100), random.nextInt(NODES + 100), 5));
          engine.step(changes);
        };
    assertThat(finish(engine, write)).isPositive();
    assertThat(faults(engine)).isEmpty();
    assertThat(Measures.groups(engine.ids(1)).equals(before)).isFalse();
  }
}

package org.labelrank.multilevel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Subject;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;
import org.labelrank.work.Control;
import org.labelrank.work.Deferred;
import org.labelrank.work.Workers;

class DeferredRepairTest {
  private static final Edges GRAPH = Generator.planted(60_000, 1);

  @Test
  void withNoChangeMeanwhileItEndsAsTheSameRepairAtOnce() {
    Subject atOnce = worn(false);
    Subject later = worn(true);
    assertThat(atOnce.engine.deferred()).isNull();
    assertThat(later.modularity()).isLessThan(atOnce.modularity());
    finish(later, () -> {});
    assertThat(later.engine.deferred()).isNull();
    assertThat(Measures.groups(later.ids()).equals(Measures.groups(atOnce.ids()))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void changesBetweenItsSlicesLeaveEveryCommunityConnected(int seed) {
    Subject engine = worn(true);
    double before = engine.modularity();
    Random random = new Random(seed);
    Runnable write =
        () -> {
          Edges now = engine.replayed();
          int bare = random.nextInt(12_000);
          List<Change> changes = new ArrayList<>();
          now.forEach(
              (from, to, weight) -> {
                if (from / 4 == bare / 4 || to / 4 == bare / 4 || random.nextInt(1000) == 0)
                  changes.add(new Change(from, to, 0));
              });
          for (int i = 0; i < 20; i++)
            changes.add(new Change(random.nextInt(12_100), random.nextInt(12_100), 1));
          engine.step(changes);
        };
    finish(engine, write);
    assertThat(Measures.connected(engine.replayed(), engine.ids())).isTrue();
    assertThat(engine.modularity())
        .isCloseTo(Measures.modularity(engine.replayed(), engine.ids(), false), within(1e-9));
    assertThat(engine.modularity()).isGreaterThan(before - 0.01);
  }

  @Test
  void aTurnoverDropsIt() {
    Subject engine = worn(true);
    engine.step(Evolution.growth(Generator.planted(100_000, 3), 100_000).get(0));
    assertThat(engine.engine.deferred()).isNull();
  }

  /** Every community has changed enough to be repaired. */
  private static Subject worn(boolean mayDefer) {
    Subject engine = new Subject(new Edges(), false, Subject.MULTILEVEL);
    engine.step(Evolution.growth(GRAPH, GRAPH.size()).get(0));
    engine.engine.mayDefer(mayDefer);
    engine.step(Evolution.growth(Generator.planted(60_000, 2).shuffled(1), 20_000).get(0));
    return engine;
  }

  private static void finish(Subject engine, Runnable meanwhile) {
    Deferred deferred = engine.engine.deferred();
    deferred.read(Control.NONE, meanwhile);
    meanwhile.run();
    deferred.compute(new Workers(1, Control.NONE));
    meanwhile.run();
    engine.update();
    assertThat(engine.engine.deferred()).isNotSameAs(deferred);
  }
}

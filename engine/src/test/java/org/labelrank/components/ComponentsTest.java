package org.labelrank.components;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Subject;
import org.labelrank.engine.ComponentParameters;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Measures;

class ComponentsTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theyEqualAFreshSearchAfterEveryUpdate(boolean directed) {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Subject engine = new Subject(new Edges(), directed, new ComponentParameters());
      for (int step = 0; step < 100; step++) {
        Edges present = engine.replayed();
        List<Change> changes = new ArrayList<>();
        for (int left = random.nextInt(8); left >= 0; left--) {
          int e = random.nextInt(100);
          changes.add(
              e < present.size()
                  ? new Change(present.source(e), present.target(e), 0)
                  : new Change(random.nextInt(70), random.nextInt(70), 1));
        }
        engine.step(changes);
        assertThat(Measures.groups(engine.ids()))
            .isEqualTo(
                Measures.groups(
                    new Subject(engine.replayed(), directed, new ComponentParameters()).ids()));
        assertThat(Measures.connected(engine.replayed(), engine.ids())).isTrue();
      }
    }
  }
}

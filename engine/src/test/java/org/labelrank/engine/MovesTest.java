package org.labelrank.engine;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.Subject;
import org.labelrank.testkit.Edges;

class MovesTest {
  @ParameterizedTest
  @CsvSource({"1, 1, true", "1, 3, true", "3, 1, false", "3, 3, false"})
  void aCopyKeptFromTheMovesEqualsTheStandings(int levels, int minSize, boolean components) {
    Random random = new Random(levels + minSize);
    Subject subject =
        new Subject(
            new Edges().clique(0, 5),
            false,
            components ? new ComponentParameters() : Subject.MULTILEVEL,
            new Granularity(levels, Granularity.NO_CAP, minSize),
            1);
    Map<Long, Standing> copy = new HashMap<>();
    apply(subject.view.standings().toList(), copy);
    for (int round = 0; round < 2000; round++) {
      for (int edit = random.nextInt(6); edit > 0; edit--) {
        int a = random.nextInt(60);
        Traits traits = new Traits(null, random.nextInt(4) > 0, Traits.ANY_DEGREE, 0);
        if (!subject.view.contains(a)) subject.engine.edit(edits -> edits.addNode(a, traits));
        else if (random.nextInt(4) == 0) subject.removeNode(a);
        else if (random.nextInt(4) == 0) subject.engine.edit(edits -> edits.setTraits(a, traits));
        else subject.setWeight(a, random.nextInt(60), 1);
      }
      apply(subject.update().moves(Long2ObjectMaps.emptyMap(), node -> false), copy);
      for (long node = 0; node < 60; node++)
        assertThat(copy.getOrDefault(node, Standing.ABSENT)).isEqualTo(subject.view.standing(node));
    }
  }

  private static void apply(List<Move> moves, Map<Long, Standing> copy) {
    for (Move move : moves) {
      for (long node : move.nodes()) {
        assertThat(copy.getOrDefault(node, Standing.ABSENT))
            .isEqualTo(move.from())
            .isNotEqualTo(move.to());
        copy.put(node, move.to());
      }
    }
  }
}

package org.labelrank.levels;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.labelrank.Subject;
import org.labelrank.engine.Granularity;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;
import org.labelrank.testkit.Rounds;

@Timeout(60)
class ExtremeWeightsTest {
  private static void grow(Edges edges, int first, int perStep, Granularity granularity) {
    Subject engine = new Subject(new Edges(), false, Subject.MULTILEVEL, granularity, 1);
    engine.step(Evolution.growth(edges.slice(0, first), first).get(0));
    Evolution.growth(edges.slice(first, edges.size()), perStep).forEach(engine::step);
    for (Subject each :
        List.of(engine, new Subject(edges, false, Subject.MULTILEVEL, granularity, 1)))
      assertThat(
              Measures.faults(
                  engine.replayed(),
                  IntStream.range(0, granularity.levels()).mapToObj(each::ids).toList(),
                  granularity.maxGroupSize()))
          .isEmpty();
  }

  @Test
  void oneHeavyLinkAmongTinyOnesEnds() throws IOException {
    Edges edges = new Edges();
    Files.readAllLines(Path.of("src/test/resources/endless-groups.csv")).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .forEach(
            row ->
                edges.add(
                    Integer.parseInt(row[0]),
                    Integer.parseInt(row[1]),
                    Double.parseDouble(row[2])));
    grow(edges, edges.size() - 1, 1, new Granularity(2, Granularity.NO_CAP, 1));
  }

  static IntStream seeds() {
    return IntStream.range(0, Rounds.of(15, 200));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anyMixOfWeightsEndsNestedAndConnected(int seed) {
    Random random = new Random(seed);
    double[] scales =
        random
            .ints(1 + random.nextInt(4), -300, 290)
            .mapToDouble(power -> Math.pow(10, power))
            .toArray();
    Edges edges = new Edges();
    Generator.planted(600, 3, seed)
        .shuffled(seed)
        .forEach(
            (a, b, one) ->
                edges.add(
                    a,
                    b,
                    scales[random.nextInt(10) > 0 ? 0 : random.nextInt(scales.length)]
                        * (1 + random.nextInt(9))));
    grow(edges, 400, 10, new Granularity(2 + seed % 2, seed % 3 == 0 ? 8 : Granularity.NO_CAP, 1));
  }
}

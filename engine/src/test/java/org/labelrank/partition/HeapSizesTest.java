package org.labelrank.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.Subject;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Footprint;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.Method;
import org.labelrank.engine.Parameters;
import org.labelrank.engine.Start;
import org.labelrank.graph.Graph;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

class HeapSizesTest {
  private Granularity granularity;

  @ParameterizedTest
  @CsvSource({
    "multilevel, false, 5",
    "multilevel, true, 2",
    "multilevel, false, 20",
    "levels, false, 5",
    "classic, false, 5",
    "classic, true, 2",
    "classic, false, 20"
  })
  void theEstimateIsWithinAQuarterOfTheLiveHeap(
      String variant, boolean directed, int linksPerNode) {
    granularity = new Granularity(variant.equals("levels") ? 3 : 1, Granularity.NO_CAP, 1);
    Parameters parameters = variant.equals("classic") ? Subject.CLASSIC : Subject.MULTILEVEL;
    Edges edges = new Edges();
    Generator.planted(150_000, linksPerNode, 1)
        .forEach((from, to, weight) -> edges.add(from, to, 1 + edges.size() % 2));
    Footprint expected =
        new Footprint(
            edges.nodes().length, 2L * edges.size(), directed, new Method(parameters, granularity));
    long[] checks = {0};
    detect(edges, directed, parameters, () -> checks[0]++);
    // The peak is brief, so fewer samples would miss it.
    long every = 1 + checks[0] / 40;
    long before = liveHeap();
    long[] peak = {0};
    Engine found =
        detect(
            edges,
            directed,
            parameters,
            () -> {
              if (checks[0]++ % every == 0) peak[0] = Math.max(peak[0], liveHeap() - before);
            });
    long retained = liveHeap() - before;
    long communities = Footprint.COMMUNITY_BYTES * expected.communities(1);

    assertThat(communities + expected.peak()).isCloseTo(peak[0], withinPercentage(25));
    assertThat(communities + expected.retained()).isCloseTo(retained, withinPercentage(25));
    assertThat(found.bytes()).isCloseTo(retained, withinPercentage(10));
  }

  @Test
  void equalWeightsTakeNoMemoryUntilOneDiffers() {
    Edges edges = new Edges();
    for (int e = 0; e < 150_000; e++) edges.add(e / 5, (e / 5 + 1 + e % 5) % 30_000, 2.5);
    Subject engine = new Subject(edges, false, Subject.MULTILEVEL);
    Footprint expected =
        new Footprint(30_000, 300_000, false, new Method(Subject.MULTILEVEL, Granularity.FLAT));
    long equal = engine.engine.bytes();
    assertThat(equal).isCloseTo(expected.retained() - expected.weights(), withinPercentage(25));
    engine.setWeight(edges.source(0), edges.target(0), 7);
    Graph graph = engine.view.graph();
    assertThat(engine.engine.bytes() - equal).isBetween(1L, expected.weights() / 10);
    for (int e = 0; e < edges.size(); e++)
      assertThat(graph.weight(edges.source(e), edges.target(e))).isEqualTo(e == 0 ? 7 : 2.5);
  }

  private Engine detect(Edges edges, boolean directed, Parameters parameters, Control control) {
    try (Workers workers = new Workers(1, control)) {
      Engine found =
          Start.afresh(Subject.load(edges, directed, workers), new Method(parameters, granularity));
      found.detect(workers);
      return found;
    }
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}

package org.labelrank.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.Subject;
import org.labelrank.engine.ClassicParameters;
import org.labelrank.engine.SelfLoop;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Partition;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.DenseLabelRank;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Rounds;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

class ClassicTest {
  private static final int NODES = 40;

  @Test
  void rowsEqualTheDenseVersionAndOnlyChangedNodesMove() {
    for (int seed = 0; seed < Rounds.of(12, 100); seed++) {
      Random random = new Random(seed);
      boolean directed = random.nextBoolean();
      ClassicParameters parameters =
          new ClassicParameters(
              1 + 3 * random.nextDouble(),
              0.2 * random.nextDouble(),
              random.nextDouble(),
              new SelfLoop(List.of(SelfLoop.Rule.values()).get(seed % 4), 1),
              50);
      Edges edges = Generator.fourGroups(random);
      Graph graph = Subject.graph(edges, directed, new Workers(1, Control.NONE));
      int[] none = new int[NODES];
      Arrays.fill(none, Partition.NONE);
      Partition partition = new Partition(graph, none, 0);
      ClassicVariant rank = new ClassicVariant(partition, parameters);
      rank.detect(false, new Workers(1, Control.NONE));
      DenseLabelRank dense =
          new DenseLabelRank(
              received(graph),
              new DenseLabelRank.Settings(
                  parameters.inflation(),
                  parameters.cutoff(),
                  parameters.q(),
                  parameters.selfLoop().rule().name(),
                  1,
                  50));
      assertSameRows(rank, dense);
      for (int update = 0; update < 10; update++) {
        partition.commit();
        double[][] before = rows(rank);
        Changes changes = new Changes(List.of(partition));
        Set<Integer> flagged = new HashSet<>();
        for (int edit = 0; edit < 3; edit++) {
          int e = random.nextInt(edges.size());
          int from = edges.source(e);
          int to = edit == 0 ? (from + 1 + random.nextInt(NODES - 1)) % NODES : edges.target(e);
          changes.setWeight(from, to, edit == 1 ? 0 : 5 * random.nextDouble());
          flagged.addAll(directed ? List.of(to) : List.of(from, to));
        }
        changes.finish();
        rank.update(changes, new Workers(1, Control.NONE));
        dense.follow(received(graph));
        assertSameRows(rank, dense);
        double[][] after = rows(rank);
        for (int node = 0; node < NODES; node++) {
          if (!flagged.contains(node)) assertThat(after[node]).isEqualTo(before[node]);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "karate, .371, .360, .371", "football, .558, .585, .603", "polblogs, .430, .431, .431",
        "email-eu-core, .376, .083, .000",
    "ca-grqc, .621, .738, .747", "power-grid, .573, .698, .633", "lfr-10k, .404, .462, .433",
        "email-enron, .535, .537, .347"
  })
  void reachesTheReferenceModularity(String name, double q3, double q5, double q7) {
    assumeTrue(Datasets.configured().isPresent(), Datasets.MISSING);
    Edges edges = Datasets.configured().orElseThrow().edges(name);
    assertThat(new Subject(edges, false, Subject.classic(2, 0.3), 2).modularity())
        .isCloseTo(q3, within(0.02));
    assertThat(new Subject(edges, false, Subject.classic(2, 0.5), 2).modularity())
        .isCloseTo(q5, within(0.02));
    assertThat(new Subject(edges, false, Subject.classic(4, 0.7), 2).modularity())
        .isCloseTo(q7, within(0.02));
  }

  private static double[][] received(Graph graph) {
    double[][] w = new double[NODES][NODES];
    for (int i = 0; i < NODES; i++) {
      for (int j = 0; j < NODES; j++) w[i][j] = i == j ? 0 : graph.weight(j, i);
    }
    return w;
  }

  private static double[][] rows(ClassicVariant rank) {
    Rows rows = rank.labelRows().rows();
    double[][] p = new double[NODES][NODES];
    for (int i = 0; i < NODES; i++) {
      for (int e = rows.start(i); e < rows.end(i); e++) p[i][rows.keys(i)[e]] = rows.values(i)[e];
    }
    return p;
  }

  private static void assertSameRows(ClassicVariant rank, DenseLabelRank dense) {
    double[][] p = rows(rank);
    for (int i = 0; i < NODES; i++) {
      assertThat(p[i]).containsExactly(dense.row(i), within(1e-6));
      assertThat(rank.labelRows().topLabel(i)).isEqualTo(dense.label(i));
    }
  }
}

package org.labelrank.rank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.Embedded;
import org.labelrank.Engine;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Measures;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

class ClassicTest {
  private static final int NODES = 40;

  @Test
  void rowsEqualTheDenseVersionAndOnlyChangedNodesMove() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      boolean directed = random.nextBoolean();
      Parameters.Classic parameters =
          new Parameters.Classic(
              1 + 3 * random.nextDouble(),
              0.2 * random.nextDouble(),
              random.nextDouble(),
              new SelfLoop(List.of(SelfLoop.Rule.values()).get(seed % 4), 1),
              50);
      Edges edges = randomGraph(random);
      Graph graph = Engine.graph(edges, directed, new Workers(1, Control.NONE));
      int[] none = new int[NODES];
      Arrays.fill(none, Partition.NONE);
      Partition partition = new Partition(graph, none, 0);
      LabelRankT rank = new LabelRankT(partition, parameters);
      rank.detect(false, new Workers(1, Control.NONE));
      DenseLabelRank dense = new DenseLabelRank(received(graph), parameters);
      assertSameRows(rank, dense);
      for (int update = 0; update < 10; update++) {
        partition.commit();
        double[][] before = rows(rank);
        Changes changes = new Changes(partition);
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

  @Test
  void theProcedureEqualsTheDenseVersionInEveryOrientation(@TempDir Path home) {
    try (Embedded neo4j = new Embedded(home)) {
      for (int seed = 0; seed < 8; seed++) {
        Edges edges = randomGraph(new Random(seed));
        neo4j.cypher.load(edges);
        // Ties go to the smallest label, and labels follow Neo4j's own ids.
        List<Long> order =
            neo4j
                .cypher
                .one("MATCH (n:N) WITH n ORDER BY id(n) RETURN collect(n.id + 0) AS ids")
                .<Number>list("ids")
                .stream()
                .map(Number::longValue)
                .toList();
        for (String orientation : List.of("UNDIRECTED", "NATURAL", "REVERSE")) {
          double[][] w = new double[NODES][NODES];
          for (int e = 0; e < edges.size(); e++) {
            int source = order.indexOf((long) edges.source(e));
            int target = order.indexOf((long) edges.target(e));
            if (!orientation.equals("REVERSE")) w[target][source] += edges.weight(e);
            if (!orientation.equals("NATURAL")) w[source][target] += edges.weight(e);
          }
          DenseLabelRank dense = new DenseLabelRank(w, Engine.CLASSIC);
          Map<Integer, Long> expected = new HashMap<>();
          for (int i = 0; i < NODES; i++)
            expected.put(order.get(i).intValue(), (long) dense.label(i));
          assertThat(
                  Measures.groups(
                      neo4j.cypher.stream(
                          "variant: 'classic', orientation: '" + orientation + "'")))
              .isEqualTo(Measures.groups(expected));
        }
        neo4j.cypher.clear();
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
    assertThat(new Engine(edges, false, Engine.classic(2, 0.3), 2).modularity())
        .isCloseTo(q3, within(0.02));
    assertThat(new Engine(edges, false, Engine.classic(2, 0.5), 2).modularity())
        .isCloseTo(q5, within(0.02));
    assertThat(new Engine(edges, false, Engine.classic(4, 0.7), 2).modularity())
        .isCloseTo(q7, within(0.02));
  }

  /** Four loose groups, with parallel links, a few loops, and whole weights that make ties. */
  private static Edges randomGraph(Random random) {
    Edges edges = new Edges();
    boolean whole = random.nextBoolean();
    for (int e = 0; e < 3 * NODES; e++) {
      int source = e % NODES;
      int target =
          random.nextInt(5) == 0 ? random.nextInt(NODES) : source / 10 * 10 + random.nextInt(10);
      edges.add(source, target, whole ? 1 + random.nextInt(2) : 0.1 + 5 * random.nextDouble());
    }
    return edges;
  }

  private static double[][] received(Graph graph) {
    double[][] w = new double[NODES][NODES];
    for (int i = 0; i < NODES; i++) {
      for (int j = 0; j < NODES; j++) w[i][j] = i == j ? 0 : graph.weight(j, i);
    }
    return w;
  }

  private static double[][] rows(LabelRankT rank) {
    Rows rows = rank.labelRows().rows();
    double[][] p = new double[NODES][NODES];
    for (int i = 0; i < NODES; i++) {
      for (int e = rows.start(i); e < rows.end(i); e++) p[i][rows.keys(i)[e]] = rows.values(i)[e];
    }
    return p;
  }

  private static void assertSameRows(LabelRankT rank, DenseLabelRank dense) {
    double[][] p = rows(rank);
    for (int i = 0; i < NODES; i++) {
      assertThat(p[i]).containsExactly(dense.p[i], within(1e-6));
      assertThat(rank.labelRows().topLabel(i)).isEqualTo(dense.label(i));
    }
  }
}

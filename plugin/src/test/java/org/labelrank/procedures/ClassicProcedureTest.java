package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.DenseLabelRank;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;

class ClassicProcedureTest extends EmbeddedTestBase {
  private static final int NODES = 40;

  @Test
  void theProcedureEqualsTheDenseVersionInEveryOrientation() {
    cypher.clear();
    for (int seed = 0; seed < 8; seed++) {
      Edges edges = Generator.fourGroups(new Random(seed));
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
        DenseLabelRank dense =
            new DenseLabelRank(w, new DenseLabelRank.Settings(2, 0.1, 0.3, "MEAN", 0, 50));
        Map<Integer, Long> expected = new HashMap<>();
        for (int i = 0; i < NODES; i++)
          expected.put(order.get(i).intValue(), (long) dense.label(i));
        assertThat(
                Measures.groups(
                    neo4j.cypher.stream("variant: 'classic', orientation: '" + orientation + "'")))
            .isEqualTo(Measures.groups(expected));
      }
      neo4j.cypher.clear();
    }
  }
}

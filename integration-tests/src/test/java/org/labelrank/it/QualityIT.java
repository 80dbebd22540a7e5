package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;

class QualityIT extends SharedServer {
  @Test
  void detectMatchesLeidenOnThePublicGraphs() {
    List<String> names =
        new ArrayList<>(
            List.of(
                "karate",
                "football",
                "polblogs",
                "email-eu-core",
                "ca-grqc",
                "power-grid",
                "lfr-10k",
                "email-enron"));
    if (FULL) names.add("dblp");
    double sum = 0;
    for (String name : names) {
      Edges edges = datasets().edges(name);
      cypher.clear();
      cypher.load(edges);
      Row summary = cypher.call("detect");
      Map<Integer, Long> ids = cypher.ids();
      double share = summary.real("modularity") / Measures.leidenModularity(edges, 5);
      System.out.printf(
          ">> %s: modularity %.4f, %.2f%% of Leiden's%n",
          name, summary.real("modularity"), 100 * share);
      System.out.println(summary.values());
      assertThat(share).as(name).isGreaterThanOrEqualTo(0.99);
      assertThat(summary.real("modularity"))
          .isCloseTo(Measures.modularity(edges, ids, false), within(1e-9));
      assertThat(summary.integer("relationshipCount")).isEqualTo(edges.size());
      assertThat(summary.integer("nodePropertiesWritten")).isEqualTo(edges.nodes().length);
      assertThat(Measures.connected(edges, ids)).isTrue();
      assertThat(cypher.stream("concurrency: 1").equals(ids)).as("the same on one thread").isTrue();
      assertThat(cypher.call("detect", "concurrency: 3").integer("nodePropertiesWritten")).isZero();
      sum += share;
    }
    assertThat(sum / names.size()).isGreaterThanOrEqualTo(0.997);
  }

  @ParameterizedTest
  @ValueSource(strings = {"NATURAL", "REVERSE"})
  void theDirectedModularityIsTheTrueOne(String orientation) {
    cypher.load(Generator.planted(3000, 1).add(1, 1, 4).add(1, 2, 3));
    cypher.call("detect", "orientation: '" + orientation + "'");
    assertThat(cypher.checkInvariants(true, true)).isGreaterThan(0.3);
  }
}

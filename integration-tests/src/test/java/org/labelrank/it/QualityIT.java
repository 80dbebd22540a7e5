package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
  void theProcedureWritesWhatTheEngineFinds() {
    Edges edges = Generator.planted(FULL ? 1_000_000 : 20_000, 1);
    cypher.load(edges);
    Row summary = cypher.call("detect");
    Map<Integer, Long> ids = cypher.ids();
    assertThat(summary.real("modularity"))
        .isCloseTo(Measures.modularity(edges, ids, false), within(1e-9))
        .isGreaterThan(0.99 * Measures.leidenModularity(edges, 3));
    assertThat(summary.integer("relationshipCount")).isEqualTo(edges.size());
    assertThat(summary.integer("nodePropertiesWritten")).isEqualTo(edges.nodes().length);
    assertThat(cypher.stream("concurrency: 1").equals(ids)).as("the same on one thread").isTrue();
    assertThat(cypher.call("detect", "concurrency: 3").integer("nodePropertiesWritten")).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"NATURAL", "REVERSE"})
  void theDirectedModularityIsTheTrueOne(String orientation) {
    cypher.load(Generator.planted(3000, 1).add(1, 1, 4).add(1, 2, 3));
    cypher.call("detect", "orientation: '" + orientation + "'");
    assertThat(cypher.checkInvariants(true, true)).isGreaterThan(0.3);
  }
}

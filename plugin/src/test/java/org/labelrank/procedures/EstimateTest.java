package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;

class EstimateTest extends EmbeddedTestBase {
  @ParameterizedTest
  @ValueSource(ints = {2, 5})
  void itCountsTheCommunitiesOfASparseGraphUnderEachSetting(int size) {
    cypher.run(
        """
        UNWIND range(1, 6000 / $size) AS part UNWIND range(1, $size) AS i CREATE (n:M {org: part / 4, text: 'a'})
        WITH part, collect(n) AS all UNWIND all AS a UNWIND all AS b WITH a, b WHERE id(a) < id(b) CREATE (a)-[:E {text: 'b'}]->(b)""",
        "size",
        size);
    for (String settings :
        List.of(
            "levels: 1",
            "levels: 3",
            "communityLabel: 'C'",
            "tenantProperty: 'org'",
            "minCommunitySize: 6",
            "watchProperties: 'text'",
            "variant: 'classic'")) {
      long estimate = cypher.call("estimate", settings).integer("retainedBytes");
      cypher.call("detect", settings);
      assertThat(estimate)
          .as(settings)
          .isCloseTo(cypher.call("status").integer("bytes"), withinPercentage(30));
      cypher.call("drop", "removeProperties: true");
    }
  }

  @Test
  void statsGivesTheFiguresOfDetectAndLeavesNoTrace() {
    Map<String, Object> stats =
        new HashMap<>(cypher.call("stats", "levels: 2, excludeLabels: 'X'").values());
    assertThat(cypher.count("MATCH (n) WHERE n.communityId IS NULL RETURN count(n)")).isEqualTo(10);
    stats.keySet().removeAll(List.of("loadMillis", "computeMillis", "configuration", "agreement"));
    assertThat(cypher.call("detect", "levels: 2, excludeLabels: 'X'").values())
        .containsAllEntriesOf(stats);
  }
}

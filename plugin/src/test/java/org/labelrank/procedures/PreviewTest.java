package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Two;
import org.labelrank.testkit.Edges;

class PreviewTest extends Two {
  @ParameterizedTest
  @ValueSource(strings = {"variant: 'components'", "levels: 2"})
  void aNodeThatLiftsAHiddenRingGetsItsIds(String method) {
    cypher.load(new Edges().clique(20, 23));
    cypher.call("detect", method + ", minCommunitySize: 4, levelsProperty: 'ids'");
    Object foreseen =
        value(
            """
        CREATE (new:N {id: 23}) WITH new CALL (new) { MATCH (n:N) WHERE 20 <= n.id < 23 CREATE (new)-[:E]->(n) }
        CALL labelrank.preview({nodes: [new]}) YIELD communityIds RETURN communityIds""");
    cypher.call("update");
    assertThat((List<?>) foreseen)
        .isNotEmpty()
        .isEqualTo(value("MATCH (n:N {id: 23}) RETURN [id IN n.ids | id]"));
  }

  @Test
  void allNewAccountsOnANewDeviceReachWhatOneOfThemDoes() {
    cypher.call("detect", "variant: 'components'");
    assertThat(
            value(
                """
        MATCH (known:N {id: 0}) CREATE (known)<-[:E]-(:N)-[:E]->(device:N)
        WITH device UNWIND range(1, 2000) AS i CREATE (new:N)-[:E]->(device)
        WITH collect(new) AS nodes CALL labelrank.preview({nodes: nodes}) YIELD communityIds RETURN collect(DISTINCT communityIds)"""))
        .isEqualTo(List.of(List.of(0L)));
  }
}

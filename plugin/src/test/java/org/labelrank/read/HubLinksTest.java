package org.labelrank.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;

class HubLinksTest extends EmbeddedTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"UNDIRECTED", "NATURAL", "REVERSE"})
  void relationshipsBetweenTwoHubsCountInBothDirections(String orientation) {
    cypher.run(
        "MATCH (hub:N) WHERE hub.id IN [0, 5] UNWIND range(1, 6000) AS i CREATE (hub)-[:E {weight: 1.0}]->(:N {id: 10000 * (hub.id + 1) + i})");
    cypher.call("detect", "orientation: '" + orientation + "'");
    String hubs = "MATCH (a:N {id: 0}), (b:N {id: 5}) ";
    for (String write :
        List.of(
            "CREATE (a)-[:E {weight: 30.0}]->(b), (b)-[:E {weight: 70.0}]->(a), (b)-[:E {weight: 9.0}]->(a)",
            "MATCH (a)<-[r {weight: 70.0}]-(b) DELETE r")) {
      cypher.run(hubs + write);
      cypher.call("update");
      cypher.checkInvariants(!orientation.equals("UNDIRECTED"), true);
    }
    cypher.run(hubs + "CREATE (a)-[:E {weight: -1}]->(b), (b)-[:E {weight: -1}]->(a)");
    cypher.call("update");
    assertThat(cypher.call("status").integer("skippedRelationships")).isEqualTo(2);
  }
}

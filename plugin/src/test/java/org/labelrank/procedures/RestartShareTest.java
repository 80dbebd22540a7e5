package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Measures;

class RestartShareTest extends EmbeddedTestBase {
  @Test
  void restartShareRestartsAllNodesAndCountsThroughARestart() {
    String grow =
        "MATCH (n:N {id: 1}) UNWIND range($from, $from + 9) AS id CREATE (n)-[:E]->(:N {id: id})";
    for (boolean restarts : new boolean[] {false, true}) {
      cypher.run("MATCH (n:N) WHERE n.id > 9 DETACH DELETE n");
      cypher.call(
          "detect",
          "variant: 'classic', autoUpdate: false" + (restarts ? ", restartShare: 1" : ""));
      List<Long> visited = new ArrayList<>();
      for (int from = 10; from < 40; from += 10) {
        assertThat(cypher.call("status").list("warnings")).isEmpty();
        cypher.run(grow, "from", from);
        visited.add(cypher.call("update").integer("visitedNodes"));
        if (from == 10) neo4j.restart();
        cypher.call("update");
      }
      assertThat(visited).containsExactly(11L, 11L, restarts ? 40L : 11L);
      assertThat(cypher.call("status").list("warnings")).hasSize(restarts ? 0 : 1);
    }
    assertThat(Measures.groups(cypher.ids()))
        .isEqualTo(Measures.groups(cypher.stream("variant: 'classic'")));
  }
}

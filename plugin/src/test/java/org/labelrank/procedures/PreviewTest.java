package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Rounds;

class PreviewTest extends EmbeddedTestBase {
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

  private Object foresee(String write, int node, Object... parameters) {
    return value(
        write
            + " WITH count(*) AS done MATCH (n:N {id: $node}) CALL labelrank.preview({nodes: [n]}) YIELD communityIds RETURN communityIds",
        Stream.concat(Stream.of("node", node), Arrays.stream(parameters)).toArray());
  }

  private Object idsAfterTheCommit(int node) {
    cypher.call("update");
    return value("MATCH (n:N {id: $node}) RETURN [id IN coalesce(n.ids, []) | id]", "node", node);
  }

  /**
   * Each write links one node, old or new, to a few others. A third of the nodes are no members.
   */
  @ParameterizedTest
  @CsvSource({"oldest, 1", "oldest, 3", "largest, 1", "largest, 2"})
  void withComponentsItAgreesWithTheCommit(String survivor, int minSize) {
    Random random = new Random(minSize);
    cypher.run("MATCH (n) DETACH DELETE n");
    cypher.call(
        "detect",
        "variant: 'components', levelsProperty: 'ids', memberLabels: 'M', survivor: '"
            + survivor
            + "', minCommunitySize: "
            + minSize);
    for (int nodes = 1; nodes < Rounds.of(80, 400); nodes++) {
      String arrive = "CREATE (new:N" + (random.nextInt(3) > 0 ? ":M" : "") + " {id: $new})";
      int least = Math.max(1, nodes - 12);
      int node = random.nextBoolean() ? nodes : random.nextInt(least, nodes + 1);
      List<Integer> others =
          nodes == least
              ? List.of()
              : random
                  .ints(random.nextBoolean() ? 0 : random.nextInt(1, 3), least, nodes)
                  .filter(other -> other != node)
                  .boxed()
                  .toList();
      Object foreseen =
          foresee(
              arrive
                  + " WITH new MATCH (a:N {id: $node}), (b:N) WHERE b.id IN $others CREATE (a)-[:E]->(b)",
              node,
              "new",
              nodes,
              "others",
              others);
      Object committed = idsAfterTheCommit(node);
      if (!others.isEmpty()) assertThat(foreseen).as("step %d", nodes).isEqualTo(committed);
    }
  }

  @ParameterizedTest
  @CsvSource({"20, largest", "23, largest", "20, oldest", "23, oldest"})
  void bothEndsOfANewDecisionGetTheIdThatSurvives(int end, String survivor) {
    cypher.load(new Edges().clique(23, 26));
    cypher.call(
        "detect",
        "levels: 2, levelsProperty: 'ids', keepTogether: 'SAME_AS', survivor: '" + survivor + "'");
    cypher.load(new Edges().clique(20, 23));
    cypher.call("update");
    assertThat(foresee("MATCH (a:N {id: 20}), (b:N {id: 23}) CREATE (a)-[:SAME_AS]->(b)", end))
        .isEqualTo(idsAfterTheCommit(end));
  }
}

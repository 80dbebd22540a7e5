package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;

class PreviewFiguresTest extends EmbeddedTestBase {
  private static final String RINGS =
      "variant: 'components', nodeLabels: {Account: {}, Device: {maxDegree: 10}}, memberLabels: 'Account', figures: {known: {share: {fraud: true}}}";
  private static final String SIGN_UP =
      "CREATE (new:Account) WITH new CALL (new) { MATCH (d:Device) CREATE (new)-[:USES]->(d) } CALL labelrank.preview({nodes: [new]}) YIELD size, figures, reason, communityIds RETURN *";

  private void device(int accounts, boolean fraud) {
    cypher.run(
        "CREATE (d:Device) WITH d UNWIND range(1, $n) AS i CREATE (:Account {fraud: $fraud})-[:USES]->(d)",
        "n",
        accounts,
        "fraud",
        fraud);
  }

  @Test
  void anAccountThatJoinsTwoRingsIsScoredByBoth() {
    device(5, false);
    device(3, true);
    cypher.call("detect", RINGS);
    assertThat(cypher.one(SIGN_UP).values())
        .containsEntry("size", 9L)
        .containsEntry("figures", Map.of("known", 1 / 3.0))
        .containsEntry("reason", null);
  }

  @Test
  void theAccountThatTakesADeviceOverItsCapIsToldSo() {
    device(10, true);
    cypher.call("detect", RINGS);
    Row row = cypher.one(SIGN_UP);
    assertThat(row.list("communityIds")).isEmpty();
    assertThat(row.text("reason"))
        .contains("'maxDegree'", (String) value("MATCH (d:Device) RETURN elementId(d)"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "nodeLabels: 'N' | (new:Other) | out of scope by 'nodeLabels'",
        "nodeLabels: 'N' | (new:N) | No link leads",
        "mustAgree: 'id' | (new:N {id: 99})-[:E]->(a) | 'mustAgree'",
        "variant: 'components', minCommunitySize: 20 | (new:N)-[:E]->(a) | 'minCommunitySize'",
        "maxDegree: 1 | (:N)<-[:E]-(new:N)-[:E]->(a) | its links do not count"
      })
  void aNodeWithoutAnIdGetsTheReason(String settings, String created, String reason) {
    cypher.call("detect", settings);
    assertThat(
            (String)
                value(
                    "MATCH (a:N {id: 1}) CREATE "
                        + created
                        + " WITH new CALL labelrank.preview({nodes: [new]}) YIELD reason RETURN reason"))
        .contains(reason);
  }

  @Test
  void everyKindOfFigureIsWhatTheCommitThenGives() {
    cypher.run("UNWIND range(10, 150) AS id CREATE (:N {id: id, v: id % 7})");
    cypher.call(
        "detect",
        "variant: 'components', figures: {a: {count: {v: 1}}, b: {share: {v: 1}}, c: {sum: 'v'}, d: {mean: 'v'}, e: {min: 'v'}, f: {max: 'v'}, g: {distinct: 'v'}, h: {top: 'v'}}");
    Random random = new Random(1);
    for (int round = 0; round < 60; round++) {
      int id = random.nextInt(200);
      // The node is new or known, has another value, and links to two others.
      Object previewed =
          value(
              """
          MERGE (n:N {id: $id}) SET n.v = $v WITH n CALL (n) { MATCH (m:N) WHERE m.id IN $others CREATE (n)-[:E]->(m) }
          CALL labelrank.preview({nodes: [n]}) YIELD size, figures RETURN [size, figures]""",
              "id",
              id,
              "v",
              random.nextInt(12) - 2,
              "others",
              List.of(random.nextInt(150), random.nextInt(150)));
      cypher.call("update");
      assertThat(previewed)
          .isEqualTo(
              value(
                  "MATCH (n:N {id: $id}) CALL labelrank.communities({communityIds: [n.communityId]}) YIELD size, figures RETURN [size, figures]",
                  "id",
                  id));
    }
  }
}

package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;

class ResolveTest extends EmbeddedTestBase {
  private static final String LINK = "MATCH (a:N {id: $a}), (b:N {id: $b}) CREATE (a)-[:E]->(b)";

  private long idOf(int node) {
    cypher.call("update");
    return cypher.count("MATCH (n:N {id: $id}) RETURN n.communityId", "id", node);
  }

  private Map<String, Object> resolve(long id) {
    return cypher.call("resolve", "communityIds: " + id).values();
  }

  @Test
  void anIdLeadsThroughAnyNumberOfMergesAlsoAfterARestart() {
    cypher.run("CREATE (:N {id: 20}), (:N {id: 21})-[:E]->(:N {id: 22}), (:N {id: 23})");
    cypher.call("detect", "variant: 'components'");
    long lone = idOf(20);
    long gone = idOf(23);
    cypher.run(LINK, "a", 20, "b", 21);
    assertThat(idOf(20)).isNotEqualTo(lone);
    cypher.run(LINK, "a", 21, "b", 0);
    cypher.run("MATCH (n:N {id: 23}) DELETE n");
    long all = idOf(0);
    for (int round = 0; round < 2; round++, neo4j.restart()) {
      assertThat(resolve(lone)).containsEntry("state", "MERGED").containsEntry("communityId", all);
      assertThat(resolve(all)).containsEntry("state", "LIVE");
      assertThat(resolve(gone)).containsEntry("state", "ENDED").containsEntry("communityId", null);
    }
    assertRefused("CALL labelrank.resolve({communityIds: [99]})", "never issued the id 99");
  }

  @ParameterizedTest
  @CsvSource({"largest, false", "oldest, true"})
  void theSurvivorKeepsItsId(String survivor, boolean oldWins) {
    cypher.call("detect", "variant: 'components', survivor: '" + survivor + "'");
    long old = idOf(0);
    cypher.load(new Edges().clique(20, 35));
    long large = idOf(20);
    cypher.run(LINK, "a", 20, "b", 0);
    assertThat(idOf(0)).isEqualTo(oldWins ? old : large);
    Row merge =
        cypher.one(
            "CALL labelrank.events() YIELD type, fromSizes, toSizes WHERE type = 'MERGE' RETURN *");
    assertThat(merge.get("fromSizes")).isEqualTo(oldWins ? List.of(10L, 15L) : List.of(15L, 10L));
    assertThat(merge.get("toSizes")).isEqualTo(List.of(25L));
    assertThat(cypher.call("events", "limit: 1").text("type")).isEqualTo("BIRTH");
  }

  @Test
  void sizesInAMergeCountMembers() {
    cypher.run(
        "CREATE (c:Card) FOREACH (i IN [20, 21, 22] | CREATE (:N:Account {id: i})-[:E]->(c))");
    cypher.run(
        "CREATE (a:N:Account {id: 30}) FOREACH (i IN range(1, 10) | CREATE (a)-[:E]->(:Device))");
    cypher.call("detect", "variant: 'components', memberLabels: 'Account'");
    long three = idOf(20);
    cypher.run(LINK, "a", 20, "b", 30);
    assertThat(idOf(30)).isEqualTo(three);
    assertThat(cypher.run("CALL labelrank.events()")).isEmpty();
  }
}

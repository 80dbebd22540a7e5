package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;

/** Going back to the ids of an earlier moment, and choosing where new ids start. */
class SeedAtTest extends Records {
  private static final String LEVELS = KEYED + ", levels: 2";

  private long version() {
    return cypher.call("update").integer("version");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void idsComeBackAfterAReloadThatWasNotPaused(boolean byTime) {
    String settings = LEVELS + ", communityLabel: 'C'";
    cypher.call("detect", settings);
    cypher.run("MATCH (c:C) SET c.summary = 'mine'");
    startFollowing();
    Map<Object, List<Long>> before = lines();
    Object moment =
        byTime ? value("CALL labelrank.history() YIELD time RETURN max(time)") : (Object) version();
    cypher.run(DELETE);
    follow();
    shuffled(TWO_CLIQUES);
    follow();
    assertThat(lines().values()).doesNotContainAnyElementsOf(before.values());
    neo4j.restart();

    assertThat(
            cypher.run(
                "CALL labelrank.stream({"
                    + LEVELS
                    + ", seedAt: $at}) YIELD node, communityIds RETURN node.id + 0 AS key, communityIds",
                "at",
                moment))
        .allMatch(row -> row.get("communityIds").equals(before.get(row.get("key"))));
    Row detect =
        cypher.one(
            "CALL labelrank.detect({"
                + settings
                + ", seedAt: $at}) YIELD configuration RETURN keys(configuration) AS keys",
            "at",
            moment);
    assertThat(detect.<String>list("keys")).doesNotContain("seedAt", "firstId");
    assertThat(follow()).hasSize(10);
    assertThat(lines()).isEqualTo(before);
    assertThat(value("MATCH (c:C) RETURN collect(c.summary + c.size)"))
        .isEqualTo(Collections.nCopies(4, "mine5"));
  }

  @Test
  void withoutKeysItUndoesABadImportButSeedsNoStranger() {
    String settings = "nodeLabels: 'N', variant: 'components'";
    neo4j.useUpFreeIds();
    cypher.load(new Edges().add(20, 21).add(22, 23).add(24, 25));
    cypher.call("detect", settings);
    Map<Integer, Long> before = cypher.ids();
    cypher.run("MATCH (a:N {id: 0}), (b:N) WHERE b.id IN [20, 22] CREATE (a)-[:BAD]->(b)");
    version();
    cypher.run("MATCH ()-[r:BAD]->() DELETE r");
    cypher.run("MATCH (n:N) WHERE n.id >= 24 DETACH DELETE n");
    version();
    neo4j.freeIds();
    cypher.load(new Edges().add(26, 27));
    cypher.call("detect", settings + ", seedAt: 1");
    assertThat(cypher.ids())
        .containsEntry(20, before.get(20))
        .containsEntry(22, before.get(22))
        .doesNotContainValue(before.get(24));
  }

  @Test
  void aMomentThatTheJournalCannotTellIsRefused() {
    String call = "CALL labelrank.detect({" + LEVELS + ", seedAt: %s})";
    assertRefused(call.formatted(1), "none named 'default'");
    cypher.call("detect", KEYED);
    assertRefused(call.formatted(1), "a change of 'levels'");
    cypher.call("detect", LEVELS + ", changeLimit: 1");
    neo4j.restart();
    assertRefused(call.formatted(1), "only since version 2");
    assertRefused(call.formatted("datetime('2001-01-01')"), "only since version 2");
    assertRefused(call.formatted(1000), "the model is at version");
    assertRefused(call.formatted("'soon'"), "must be a version, or a time");
    assertRefused(call.formatted("2, seedProperty: 'id'"), "both give seeds");
    cypher.load(new Edges().clique(20, 24));
    version();
    assertRefused(call.formatted(2), "changes are kept only since");
  }

  @Test
  void firstIdRaisesTheCounterOnceAndNeverLowersIt() {
    cypher.run("MATCH (n:N) WHERE n.id < 5 SET n.crm = 7");
    assertThat(cypher.stream("firstId: 90").values()).containsOnly(90L, 91L);
    cypher.call("detect", "seedProperty: 'crm', firstId: 5000");
    assertThat(cypher.ids().values()).containsOnly(7L, 5000L);
    cypher.call("detect", "firstId: 10");
    neo4j.restart();
    assertThat(cypher.call("status").integer("nextId")).isEqualTo(5001);
    assertRefused(
        "CALL labelrank.detect({firstId: -1})", "'firstId' must be a whole number from 0");
  }
}

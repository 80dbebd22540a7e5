package org.labelrank.mirror;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;

class TakeoverTest extends EmbeddedTestBase {
  private static final String SETTINGS = "communityLabel: 'C'";
  private static final String UNIQUE = "CREATE CONSTRAINT oneId FOR (c:C) REQUIRE c.id IS UNIQUE";

  @Test
  void underAConstraintANewModelsIdsStartAboveThoseInUse() {
    cypher.run(UNIQUE);
    cypher.call("detect", SETTINGS);
    cypher.run("MATCH (c:C) SET c.summary = 'mine'");
    cypher.call("drop");
    cypher.call("detect", SETTINGS + ", overwrite: true");
    cypher.checkInvariants(false, true);
    assertThat(value("MATCH (c:C) WITH c ORDER BY c.id RETURN collect([c.id, c.size, c.summary])"))
        .hasToString("[[0, 0, mine], [1, 0, mine], [2, 5, null], [3, 5, null]]");
  }

  @Test
  void whereThatCannotHelpDetectRefusesBeforeWriting() {
    cypher.run(UNIQUE);
    cypher.run("MATCH (n:N) SET n.seed = n.id / 5");
    cypher.run("CREATE (:C {id: 1})");
    assertRefused(
        "CALL labelrank.detect({communityLabel: 'C', nodeLabels: 'N', seedProperty: 'seed'})",
        "oneId",
        ":C",
        "community 1");
    cypher.run("CREATE CONSTRAINT oneSize FOR (d:D) REQUIRE d.size IS UNIQUE");
    assertRefused("CALL labelrank.detect({communityLabel: 'D'})", "oneSize", ":D [size]");
    assertThat(value("RETURN COUNT { (n WHERE n.communityId IS NOT NULL OR n:_LabelRankModel) }"))
        .isEqualTo(0L);
    cypher.call("detect", SETTINGS);
    assertRefused(
        "CALL labelrank.detect({name: 'b', writeProperty: 'b', communityLabel: 'C'})",
        "oneId",
        "'default'");
  }

  @Test
  void aNodeThatIsTakenOverNeverGoesBack() {
    cypher.run(UNIQUE);
    cypher.call("detect", SETTINGS);
    for (int id = 20; id < 25; id++) {
      cypher.run("MATCH (n:N {id: $id - 20}) CREATE (n)-[:E]->(:N {id: $id})", "id", id);
      cypher.call("update");
    }
    cypher.run(
        "MATCH (c:C) SET c.summarisedAt = c.touchedVersion, c.was = [c.changedVersion, c.turnover]");
    cypher.call("drop");
    cypher.run("MATCH (n:N {id: 24}) DETACH DELETE n");
    cypher.call("detect", SETTINGS + ", seedProperty: 'communityId'");
    cypher.checkInvariants(false, true);
    assertThat(
            value(
                "MATCH (c:C) RETURN collect(c.touchedVersion > c.summarisedAt AND c.changedVersion >= c.was[0] AND c.turnover >= c.was[1])"))
        .isEqualTo(List.of(true, true));
  }
}

package org.labelrank.mirror;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Edges;

class SavedBackTest extends EmbeddedTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"=", "+="})
  void anEndedCommunityStaysEndedWhenItsOldPropertiesAreSavedBack(String assignment) {
    cypher.load(new Edges().add(20, 21));
    cypher.call("detect", "variant: 'components', communityLabel: 'C'");
    Object old = value("MATCH (c:C {id: 1}) SET c.summary = 'mine' RETURN properties(c)");
    cypher.createEdges(new Edges().add(0, 20), 1);
    cypher.call("update");
    cypher.run("MATCH (c:C {id: 1}) SET c " + assignment + " $old", "old", old);
    cypher.call("update");
    assertThat(
            value(
                "MATCH (c:C {id: 1}) RETURN [c.size, c.retiredVersion, c.successorId, c.summary]"))
        .isEqualTo(List.of(0L, 2L, 0L, "mine"));
  }

  @Test
  void aRelabelledSnapshotIsRestored() {
    cypher.call("detect");
    Map<Integer, Long> ids = cypher.ids();
    cypher.run("MATCH (s:_LabelRankSnapshot) REMOVE s:_LabelRankSnapshot SET s:Other");
    cypher.call("update");
    assertThat(cypher.call("status").integer("nodeCount")).isEqualTo(10);
    neo4j.restart();
    cypher.awaitState("READY");
    assertThat(cypher.ids()).isEqualTo(ids);
  }
}

package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;

class AnswersTest extends EmbeddedTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"update() YIELD version", "detect() YIELD version"})
  void theRestOfAQuerySeesWhatWasWritten(String call) {
    cypher.call("detect", "autoUpdate: false");
    cypher.run("MATCH (n:N {id: 1}) CREATE (n)-[:E]->(:N {id: 50})");
    assertThat(value("MATCH (n {id: 50}) CALL labelrank." + call + " RETURN n.communityId"))
        .isEqualTo(cypher.ids().get(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"multilevel", "classic"})
  void asManySeedsAsPossibleAreKept(String variant) {
    cypher.run(
        "MATCH (n:N) WHERE n.id IN [0, 1, 5] SET n.seed = CASE n.id WHEN 0 THEN 100 ELSE 200 END");
    cypher.call("detect", "seedProperty: 'seed', variant: '" + variant + "'");
    assertThat(cypher.ids()).containsEntry(2, 100L).containsEntry(7, 200L);
  }

  @Test
  void relationshipsThatAllLeadOutOfTheScopeAreWarnedOf() {
    cypher.run("CREATE (:User)-[:RATED]->(:Movie)");
    assertThat(
            cypher
                .call("detect", "nodeLabels: 'User', relationshipTypes: 'RATED'")
                .<String>list("warnings"))
        .singleElement()
        .asString()
        .contains("other ends are out of scope", "'Movie'");
  }

  @ParameterizedTest
  @CsvSource({
    "consecutiveIds, ids then last",
    "gamma, 'resolution'",
    "theta, random",
    "RANDOMSEED, random",
    "tolerance, ends by itself",
    "maxLevels, ends by itself",
    "includeIntermediateCommunities, key of GDS",
    "nodeWeightProperty, only relationships",
    "mutateProperty, writeProperty",
    "writeConcurrency, every phase",
    "jobId, progress",
    "logProgress, progress",
    "sudo, heapPercent",
    "banana, Allowed here"
  })
  void aKeyThatIsNotNearOursGetsNoGuess(String key, String answer) {
    assertThatThrownBy(() -> cypher.call("detect", key + ": 1"))
        .hasMessageContaining(answer)
        .hasMessageNotContaining("Did you mean");
  }
}

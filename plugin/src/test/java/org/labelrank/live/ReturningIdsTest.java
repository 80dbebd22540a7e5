package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;

/** A wrong link joins the older {20, 21} to the newer {22, 23, 24}, and is deleted again. */
class ReturningIdsTest extends Records {
  private static final String JOIN = "MATCH (a:N {id: 20}), (b:N {id: 22}) CREATE (a)-[:SAME]->(b)";
  private static final String UNDO = "MATCH ()-[r:SAME]->() DELETE r";

  private String settings;
  private long older;
  private long newer;

  private long idOf(int key) {
    cypher.call("update");
    return cypher.count("MATCH (n:N {id: $key}) RETURN n.line[-1]", "key", key);
  }

  private void merge(String further) {
    settings =
        "nodeLabels: 'N', levelsProperty: 'line', relationshipTypes: 'E', keepTogether: 'SAME', "
            + further;
    cypher.load(new Edges().add(20, 21));
    cypher.call("detect", settings);
    cypher.run("CREATE (a:N {id: 22})-[:E]->(:N {id: 23})-[:E]->(:N {id: 24})-[:E]->(a)");
    older = idOf(20);
    newer = idOf(22);
    cypher.run("MATCH (c:C) SET c.summary = 'mine ' + c.id");
    cypher.run(JOIN);
    assertThat(idOf(20)).isEqualTo(idOf(22));
  }

  private Row resolve(long id) {
    return cypher.call("resolve", "communityIds: " + id);
  }

  @Test
  void byDefaultTheAbsorbedIdResolvesToItsOwnMembers() {
    merge("variant: 'components'");
    neo4j.restart();
    cypher.run(UNDO);
    assertThat(idOf(22)).isEqualTo(newer);
    assertThat(idOf(20)).isGreaterThan(newer);
    assertThat(resolve(older).values())
        .containsEntry("state", "MERGED")
        .containsEntry("communityId", idOf(20));
  }

  @Test
  void theOldestIdStaysWithTheSideThatBroughtIt() {
    merge("levels: 2, survivor: 'oldest'");
    cypher.run(UNDO);
    assertThat(idOf(20)).isEqualTo(older);
    assertThat(idOf(22)).isGreaterThan(newer);
    assertThat(resolve(newer).values())
        .containsEntry("state", "MERGED")
        .containsEntry("communityId", idOf(22));
  }

  @ParameterizedTest
  @CsvSource({
    "largest, none",
    "oldest, none",
    "oldest, restart",
    "largest, detect",
    "oldest, levels",
    "oldest, reload",
    "largest, unseen"
  })
  void bothSidesGetTheirIdsAndTheirNodesBack(String survivor, String between) {
    merge(
        "levels: 2, returningIds: true, communityLabel: 'C', keyProperty: 'id', survivor: '"
            + survivor
            + "'");
    long absorbed = survivor.equals("oldest") ? newer : older;
    assertThat(resolve(absorbed).text("state")).isEqualTo("MERGED");
    switch (between) {
      case "restart" -> neo4j.restart();
      case "detect" -> cypher.call("detect", settings);
      case "levels" -> cypher.call("detect", settings.replace("levels: 2", "levels: 3"));
      case "reload" -> {
        pause();
        Edges edges = cypher.edges();
        cypher.run(DELETE);
        neo4j.restart();
        shuffled(edges);
        cypher.run(JOIN);
        resume();
      }
      default -> {}
    }
    if (between.equals("unseen")) neo4j.withoutPlugin(() -> cypher.run(UNDO));
    else cypher.run(UNDO);
    assertThat(List.of(idOf(20), idOf(22))).containsExactly(older, newer);
    neo4j.restart();
    assertThat(resolve(absorbed).text("state")).isEqualTo("LIVE");
    assertThat(cypher.call("communities", "communityIds: " + absorbed).integer("createdVersion"))
        .isEqualTo(absorbed == older ? 1 : 2);
    assertThat(
            value(
                "CALL labelrank.events({level: -1}) YIELD type, toIds RETURN collect([type, toIds])[-1]"))
        .isEqualTo(List.of("SPLIT", List.of(older + newer - absorbed, absorbed)));
    assertThat(
            value(
                "MATCH (c:C {id: $id}) RETURN [c.summary, c.retiredVersion, c.successorId, c.size]",
                "id",
                absorbed))
        .isEqualTo(Arrays.asList("mine " + absorbed, null, null, absorbed == older ? 2L : 3L));
  }

  @Test
  void withNoWitnessLeftTheLargerSideKeepsTheId() {
    merge("variant: 'components', returningIds: true, survivor: 'oldest'");
    cypher.run("MATCH (n:N {id: 22}) CREATE (n)-[:E]->(:N {id: 25})");
    cypher.run("MATCH (n:N) WHERE n.id IN [20, 21] DETACH DELETE n");
    assertThat(idOf(25)).isEqualTo(older);
    // Strangers on the witnesses' node ids must not stand in for them.
    neo4j.withoutPlugin(() -> shuffled(new Edges().add(30, 31)));
    cypher.run("MATCH (:N {id: 25})-[r]-() DELETE r");
    assertThat(idOf(22)).isEqualTo(older);
    assertThat(resolve(newer).integer("communityId")).isEqualTo(older);
  }
}

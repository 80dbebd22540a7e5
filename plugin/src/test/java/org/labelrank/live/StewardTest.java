package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Edges;

/** The people {20, 21} and {22, 23, 24}, of whose records 24 hangs by a weak match. */
class StewardTest extends EmbeddedTestBase {
  private static final String SAME =
      "MATCH (a:N {id: 20}), (e:N {id: 24}) CREATE (a)-[:SAME_AS]->(e)";

  @BeforeEach
  void addPeople() {
    cypher.load(new Edges().add(20, 21, 0.9).add(22, 23, 0.9).add(23, 24, 0.5));
  }

  private long people() {
    cypher.call("update");
    return cypher.count("MATCH (n:N) WHERE n.id >= 20 RETURN count(DISTINCT n.groupId)");
  }

  @Test
  void twoPeopleJoinWholeInAnUpdateAndInADetect() {
    String settings = "levels: 2, keepTogether: 'SAME_AS'";
    cypher.call("detect", settings);
    assertThat(people()).isEqualTo(2);
    cypher.run(SAME);
    assertThat(people()).isEqualTo(1);
    cypher.call("detect", settings);
    assertThat(people()).isEqualTo(1);
  }

  @Test
  void aDecisionThatFailsItsFilterIsAsGoodAsDeleted() {
    String active = "{filter: {revoked: {ne: true, orAbsent: true}}}";
    String settings =
        "levels: 2, keepTogether: {SAME_AS: " + active + "}, keepApart: {OTHER: " + active + "}";
    cypher.call("apply", settings);
    cypher.run(SAME);
    assertThat(people()).isEqualTo(1);
    cypher.run("MATCH ()-[r:SAME_AS]->() SET r.revoked = true");
    assertThat(people()).isEqualTo(2);
    cypher.run("MATCH (a:N {id: 20}), (b:N {id: 21}) CREATE (a)-[:OTHER]->(b)");
    assertThat(people()).isEqualTo(3);
    neo4j.restart();
    assertThat(cypher.call("apply", settings).text("action")).isEqualTo("NONE");
    cypher.run("MATCH ()-[r:OTHER]->() SET r.revoked = true");
    assertThat(people()).isEqualTo(2);
    assertThat(cypher.call("stats", settings).integer("relationshipCount"))
        .isEqualTo(TWO_CLIQUES.size() + 3);
    assertThat(
            cypher
                .call("stats", "keepApart: {OTHER: {filter: {revoked: false}}}")
                .<String>list("warnings"))
        .singleElement()
        .asString()
        .contains("'keepApart.OTHER.filter'");
  }
}

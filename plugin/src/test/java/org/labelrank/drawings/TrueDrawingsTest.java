package org.labelrank.drawings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;

/** A drawing must not hide what it leaves out, or suggest what is not so. */
class TrueDrawingsTest extends EmbeddedTestBase {
  private void write(String statement) {
    cypher.run(statement);
    cypher.call("update");
  }

  private Object stages(long id, int limit) {
    return value(
        "CALL labelrank.lineage({communityId: $id, limit: $limit}) YIELD nodes, properties RETURN [n IN nodes | properties[elementId(n)].size]",
        "id",
        id,
        "limit",
        limit);
  }

  @Test
  void aLineageShowsTheBeginningSingleMembersAndTheEnd() {
    cypher.call("detect", "variant: 'components', keepApart: 'OTHER'");
    for (int id = 20; id < 23; id++)
      write("MATCH (n:N {id: 0}) CREATE (n)-[:E]->(:N {id: " + id + "})");
    write("MATCH (a:N {id: 0}), (b:N {id: 22}) CREATE (a)-[:OTHER]->(b)");
    assertThat(stages(0, 20)).isEqualTo(List.of(10L, 11L, 12L, 13L, 12L));
    write("MATCH (n:N) WHERE n.id < 22 DETACH DELETE n");
    assertThat(stages(0, 20)).isEqualTo(List.of(10L, 11L, 12L, 13L, 12L, 0L));
    assertThat(stages(0, 3)).isEqualTo(List.of(10L, 13L, 0L));
    assertThat(cypher.call("lineage", "communityId: 0, limit: 3").values())
        .containsEntry("leftOut", 3L)
        .containsEntry("linksDrawn", 2L);
    assertThat(cypher.call("lineage", "communityId: 0").<Node>list("nodes"))
        .extracting(node -> (String) node.getProperty("naME"))
        .allMatch(caption -> caption.matches("(\\d+×|ended) \\d\\d:\\d\\dutc #0"));
  }

  @Test
  void linkedCommunitiesDifferInColourAndDecisionsAreDrawn() {
    Edges chain = new Edges();
    for (int first = 20; first < 80; first += 4)
      chain.clique(first, first + 4).add(first - (first == 20 ? 11 : 1), first, 0.1);
    cypher.load(chain);
    cypher.run("MATCH (a:N {id: 70}), (b:N {id: 79}) CREATE (a)-[:OTHER]->(b)");
    cypher.call("detect", "keepApart: 'OTHER'");
    List<Relationship> drawn =
        cypher
            .call("view", "colorBy: 'rank', realNames: true, allLinks: true")
            .list("relationships");
    assertThat(drawn).filteredOn(link -> link.getType().name().equals("OTHER")).hasSize(1);
    assertThat(drawn)
        .allMatch(
            link ->
                hasOneColour(link)
                    == link.getStartNode()
                        .getProperty("communityId")
                        .equals(link.getEndNode().getProperty("communityId")));
    assertThat(cypher.call("overview", "colorBy: 'rank'").<Relationship>list("relationships"))
        .isNotEmpty()
        .noneMatch(link -> hasOneColour(link));
  }

  @Test
  void eachDrawingTellsHowManyItLeavesOut() {
    cypher.run("UNWIND range(20, 44) AS id CREATE (:N {id: id})");
    cypher.call("detect");
    assertThat(cypher.call("overview").integer("leftOut")).isEqualTo(7);
    assertThat(cypher.call("view").integer("leftOut")).isZero();
    Row some = cypher.call("view", "limit: 8");
    assertThat(some.integer("leftOut")).isEqualTo(35 - some.list("nodes").size());
    assertThat(cypher.call("view", "communityIds: 0, limit: 3").integer("leftOut")).isEqualTo(2);
  }

  @Test
  void aMistypedCaptionIsRefused() {
    cypher.run("MATCH (n:N) SET n:Person, n.surname = 'Lee'");
    cypher.call("detect");
    assertRefused(
        "CALL labelrank.view({caption: 'surnam'})", "'caption'", "Did you mean 'surname'?");
    assertRefused(
        "CALL labelrank.overview({caption: {Persn: 'surname'}})", "Did you mean 'Person'?");
  }

  private static boolean hasOneColour(Relationship link) {
    return link.getEndNode().hasLabel(link.getStartNode().getLabels().iterator().next());
  }
}

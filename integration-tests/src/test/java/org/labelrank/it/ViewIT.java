package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;
import org.neo4j.driver.types.Node;
import org.neo4j.driver.types.Relationship;

class ViewIT extends SharedServer {
  @Test
  void viewLabelsCopiesOfTheNodesByCommunity() {
    cypher.load(cliques(6, 5));
    cypher.call("detect");
    Row view = cypher.call("view");
    assertThat(view.list("relationships")).hasSize(26);
    assertThat(view.<Node>list("nodes"))
        .hasSize(11)
        .allSatisfy(
            node -> {
              assertThat(node.labels())
                  .containsExactly("Community_" + (node.get("id").asInt() < 6 ? 0 : 1));
              assertThat(
                      cypher.count(
                          "MATCH (n) WHERE elementId(n) = $id RETURN n.id",
                          "id",
                          node.get("elementId").asString()))
                  .isEqualTo(node.get("id").asLong());
            });
    assertThat(cypher.call("view", "communityIds: [1]").list("nodes")).hasSize(5);
    assertRefused("CALL labelrank.view({communityIds: [1, 7]})", "[7]");
    assertThat(cypher.run("CALL labelrank.view() YIELD nodes UNWIND nodes AS n RETURN n"))
        .hasSize(11);

    Row largest = cypher.call("communities", "limit: 1");
    assertThat(largest.values())
        .containsEntry("communityId", 0L)
        .containsEntry("size", 6L)
        .containsEntry("createdVersion", 1L);
    assertThat(largest.real("conductance")).isCloseTo(1 / 21.0, within(1e-12));
    assertThat(largest.<Node>list("centralNodes"))
        .hasSize(3)
        .allMatch(node -> node.get("id").asInt() < 6);
  }

  @Test
  void aLargeGraphGivesAConnectedSampleOfItsMainCommunities() {
    cypher.load(Generator.planted(FULL ? 1_000_000 : 25_000, 1));
    cypher.call("detect");
    Row view = cypher.call("view");
    assertThat(view.list("nodes")).hasSizeBetween(250, 300);
    assertThat(view.list("relationships"))
        .as("Browser shows no more")
        .hasSizeLessThanOrEqualTo(500);
    assertConnected(view);
    assertThat(
            view.<Node>list("nodes").stream()
                .map(node -> node.get("communityId").asLong())
                .distinct())
        .containsExactlyInAnyOrder(0L, 1L, 2L, 3L, 4L, 5L, 6L, 7L);

    Row around =
        cypher.one(
            "MATCH (n:N {id: 777}) CALL labelrank.view({around: n, limit: 40}) YIELD nodes, relationships RETURN nodes, relationships");
    assertThat(around.<Node>list("nodes"))
        .hasSizeLessThanOrEqualTo(40)
        .anyMatch(node -> node.get("id").asInt() == 777);
    assertConnected(around);

    Row overview = cypher.call("overview");
    assertConnected(overview);
    assertThat(overview.<Node>list("nodes").stream().map(node -> node.get("size").asLong()))
        .containsExactlyElementsOf(
            cypher.run("CALL labelrank.communities({limit: 20})").stream()
                .map(row -> row.integer("size"))
                .toList());
  }

  private static void assertConnected(Row drawing) {
    List<String> nodes = drawing.<Node>list("nodes").stream().map(Node::elementId).toList();
    Edges edges = new Edges();
    for (Relationship link : drawing.<Relationship>list("relationships"))
      edges.add(nodes.indexOf(link.startNodeElementId()), nodes.indexOf(link.endNodeElementId()));
    assertThat(
            Measures.connected(
                edges,
                IntStream.range(0, nodes.size())
                    .boxed()
                    .collect(Collectors.toMap(node -> node, node -> 0L))))
        .isTrue();
  }

  @Test
  void aDrawingWorksAsValuesInCypher() {
    cypher.load(new Edges().add(0, 1, 3));
    cypher.call("detect", "orientation: 'NATURAL'");
    assertThat(
            cypher
                .one(
                    """
      CALL labelrank.view() YIELD nodes, relationships, properties
      UNWIND relationships AS r
      WITH r, properties, [n IN nodes WHERE n = startNode(r)][0] AS start
      RETURN labels(start) AS labels, properties[elementId(start)].id AS start,
        properties[elementId(endNode(r))].id AS end, properties[elementId(r)].weight AS weight""")
                .values())
        .isEqualTo(Map.of("labels", List.of("Community_0"), "start", 0L, "end", 1L, "weight", 3.0));
  }
}

package org.labelrank.procedures;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.alg.spanning.KruskalMinimumSpanningTree;
import org.jgrapht.graph.AsSubgraph;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;

class ExplainTest extends EmbeddedTestBase {
  private Row explain(int a, int b, String further) {
    return cypher.one(
        "MATCH (a:N {id: $a}), (b:N {id: $b}) CALL labelrank.explain({nodes: [a, b]"
            + further
            + "}) YIELD together, reason, path, weakest"
            + " RETURN together, reason, weakest, [n IN nodes(path) | toInteger(toString(n.id))] AS ids, [r IN relationships(path) | type(r)] AS types",
        "a",
        a,
        "b",
        b);
  }

  private static Graph<Integer, DefaultWeightedEdge> subgraph(
      Edges edges, IntPredicate nodes, double least) {
    Graph<Integer, DefaultWeightedEdge> graph =
        new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
    // Kruskal's method finds the lightest tree.
    edges.forEach(
        (a, b, weight) -> {
          if (nodes.test(a) && nodes.test(b) && weight >= least)
            Graphs.addEdgeWithVertices(graph, a, b, -weight);
        });
    return graph;
  }

  @ParameterizedTest
  @ValueSource(strings = {"variant: 'components'", "levels: 2", "orientation: 'NATURAL'"})
  void thePathIsAsStrongAsThatInAMaximumSpanningTreeAndNoLongerThanNeeded(String settings) {
    Random random = new Random(1);
    Edges forty = new Edges();
    for (int node = 100; node < 140; node += 2) forty.add(node, node + 1);
    Edges edges = new Edges();
    Generator.randomLinks(forty, 100, 1, random)
        .forEach((a, b, any) -> edges.add(a, b, 1 + random.nextInt(6)));
    cypher.load(edges);
    cypher.call("detect", settings);
    Map<Integer, Long> ids = cypher.ids(settings.contains("levels") ? "groupId" : "communityId");
    int[] nodes = edges.nodes();
    int checked = 0;
    for (int pair = 0; pair < 120; pair++) {
      int a = nodes[random.nextInt(nodes.length)];
      int b = nodes[random.nextInt(nodes.length)];
      Row row = explain(a, b, "");
      assertThat(row.get("together")).isEqualTo(ids.get(a).equals(ids.get(b)));
      if (a == b || !ids.get(a).equals(ids.get(b))) continue;
      IntPredicate inside = node -> ids.get(node).equals(ids.get(a));
      Graph<Integer, DefaultWeightedEdge> community = subgraph(edges, inside, 0);
      double weakest =
          BFSShortestPath.findPathBetween(
                  new AsSubgraph<>(
                      community,
                      null,
                      new KruskalMinimumSpanningTree<>(community).getSpanningTree().getEdges()),
                  a,
                  b)
              .getEdgeList()
              .stream()
              .mapToDouble(edge -> -community.getEdgeWeight(edge))
              .min()
              .orElseThrow();
      assertThat(row.real("weakest")).isEqualTo(weakest);
      Graph<Integer, DefaultWeightedEdge> strong = subgraph(edges, inside, weakest);
      List<Long> path = row.list("ids");
      assertThat(path)
          .startsWith((long) a)
          .endsWith((long) b)
          .hasSize(BFSShortestPath.findPathBetween(strong, a, b).getLength() + 1);
      for (int i = 1; i < path.size(); i++)
        assertThat(strong.containsEdge(path.get(i - 1).intValue(), path.get(i).intValue()))
            .isTrue();
      checked++;
    }
    assertThat(checked).isGreaterThan(10);
  }

  @Test
  void thePathObeysTheScopeAndPrefersDecisions() {
    cypher.run(
        """
        CREATE (a:N {id: 20})-[:PAYS]->(:P {id: -1, weight: 3})-[:TO]->(b:N {id: 21})-[:SAME {weight: 0.1}]->(c:N {id: 22}), (b)-[:E {weight: 2}]->(c),
          (a)-[:E {weight: 9, spam: true}]->(c), (a)-[:E {weight: 9, at: date('2001-01-01')}]->(c), (a)-[:E {weight: 1}]->(c)""");
    cypher.call(
        "detect",
        "variant: 'components', linkNodes: 'P', keepTogether: 'SAME', relationshipFilter: {spam: {exists: false}}, window: {property: 'at', duration: 'P1D'}");
    assertThat(explain(20, 22, "").values())
        .containsEntry("ids", List.of(20L, -1L, 21L, 22L))
        .containsEntry("types", List.of("PAYS", "TO", "SAME"))
        .containsEntry("weakest", 3.0)
        .containsEntry("reason", null);
    assertThat(explain(20, 20, "").values())
        .containsEntry("ids", List.of(20L))
        .containsEntry("weakest", null);
  }

  @Test
  void theReasonNamesTheFirstCause() {
    cypher.run("MATCH (n:N) SET n.shop = 1");
    cypher.run(
        """
        CREATE (:N:Test {id: 20, shop: 1}), (:N {id: 21}), (:N {id: 22, shop: 2}), (:N {id: 23, shop: 1}),
          (a:N {id: 30, shop: 1})-[:E]->(b:N {id: 31, shop: 1}), (a)-[:OTHER]->(b), (:N {id: 32, shop: 1, passport: 1})-[:E]->(:N {id: 33, shop: 1, passport: 2}),
          (hub:N {id: 40, shop: 1}) FOREACH (id IN range(41, 47) | CREATE (:N {id: id, shop: 1})-[:E]->(hub))""");
    cypher.call(
        "detect",
        "excludeLabels: 'Test', tenantProperty: 'shop', keyProperty: 'id', keepApart: 'OTHER', mustAgree: 'passport', maxDegree: 6");
    Map.of(
            List.of(0, 20),
            "out of scope by 'excludeLabels'",
            List.of(21, 22),
            "out of scope by 'tenantProperty'",
            List.of(0, 22),
            "different tenants",
            List.of(30, 31),
            "the OTHER relationship",
            List.of(32, 33),
            "the property 'passport'",
            List.of(41, 42),
            "over their 'maxDegree'",
            List.of(0, 23),
            "No links",
            List.of(1, 9),
            "too weak")
        .forEach(
            (pair, reason) ->
                assertThat(explain(pair.get(0), pair.get(1), "").text("reason")).contains(reason));
    assertThat(explain(1, 9, "").values())
        .containsEntry("together", false)
        .containsEntry("ids", List.of(1L, 0L, 5L, 9L));
    assertThat(cypher.call("explain", "keys: [1, 2], tenant: 1").get("together")).isEqualTo(true);
    assertRefused(
        "MATCH (n:N) WHERE n.id IN [0, 22] WITH collect(n) AS two CALL labelrank.explain({nodes: two, tenant: 1}) YIELD reason RETURN reason",
        "name 1 of this tenant");
  }
}

package org.labelrank.demo;

import java.util.List;
import java.util.Map;
import org.jgrapht.Graph;
import org.jgrapht.generate.NamedGraphGenerator;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.util.SupplierUtil;
import org.labelrank.testkit.LocalServer;

/** Zachary's karate club, with the members in JGraphT's order. */
public final class Karate {
  /** The two rivals are the best-connected members. */
  private static final Map<Integer, String> NAME_BY_DEGREE = Map.of(16, "Mr Hi", 17, "John A");

  private Karate() {}

  public static void load(LocalServer server) {
    Graph<Integer, DefaultEdge> club =
        new SimpleGraph<>(SupplierUtil.createIntegerSupplier(1), DefaultEdge::new, false);
    new NamedGraphGenerator<Integer, DefaultEdge>().generateZacharyKarateClubGraph(club);
    List<Map<String, Object>> members =
        club.vertexSet().stream()
            .map(
                id ->
                    Map.<String, Object>of(
                        "id",
                        id,
                        "name",
                        NAME_BY_DEGREE.getOrDefault(club.degreeOf(id), id.toString())))
            .toList();
    List<List<Integer>> friends =
        club.edgeSet().stream()
            .map(edge -> List.of(club.getEdgeSource(edge), club.getEdgeTarget(edge)))
            .toList();
    server.query(
        "UNWIND $members AS member CREATE (n:Member) SET n = member", Map.of("members", members));
    server.query(
        "UNWIND $friends AS f MATCH (a:Member {id: f[0]}), (b:Member {id: f[1]}) CREATE (a)-[:KNOWS]->(b)",
        Map.of("friends", friends));
  }
}

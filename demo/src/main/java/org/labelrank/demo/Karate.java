package org.labelrank.demo;

import java.util.List;
import java.util.Map;
import org.jgrapht.Graph;
import org.jgrapht.generate.NamedGraphGenerator;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.SimpleGraph;
import org.jgrapht.util.SupplierUtil;

/** Zachary's karate club, with the members numbered from 1 as in his paper. */
public final class Karate {
  private Karate() {}

  public static void load(LocalServer server) {
    Graph<Integer, DefaultEdge> club =
        new SimpleGraph<>(SupplierUtil.createIntegerSupplier(), DefaultEdge::new, false);
    new NamedGraphGenerator<Integer, DefaultEdge>().generateZacharyKarateClubGraph(club);
    List<List<Integer>> friends =
        club.edgeSet().stream()
            .map(edge -> List.of(club.getEdgeSource(edge) + 1, club.getEdgeTarget(edge) + 1))
            .toList();
    server.query(
        """
        UNWIND range(1, 34) AS id
        CREATE (:Member {id: id, name: CASE id WHEN 1 THEN 'Mr Hi' WHEN 34 THEN 'John A' ELSE toString(id) END})
        """,
        Map.of());
    server.query(
        "UNWIND $friends AS f MATCH (a:Member {id: f[0]}), (b:Member {id: f[1]}) CREATE (a)-[:KNOWS]->(b)",
        Map.of("friends", friends));
  }
}

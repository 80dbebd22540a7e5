package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Measures;

@ParameterizedClass
@ValueSource(strings = {"multilevel", "classic"})
class ShapesIT extends SharedServer {
  private final String variant;

  ShapesIT(String variant) {
    this.variant = variant;
  }

  @Test
  void weightsDecide() {
    // Node 10 has three light links to one clique, and a heavy one to the other.
    Edges edges = new Edges();
    Edges cliques = new Edges().clique(0, 5).clique(5, 10);
    for (int e = 0; e < cliques.size(); e++) edges.add(cliques.source(e), cliques.target(e), 10);
    cypher.load(edges.add(10, 0).add(10, 1).add(10, 2).add(10, 5, 10));
    assertThat(groups(""))
        .containsExactlyInAnyOrder(Set.of(0, 1, 2, 3, 4), Set.of(5, 6, 7, 8, 9, 10));
    assertThat(groups(", relationshipWeightProperty: null")).contains(Set.of(5, 6, 7, 8, 9));
  }

  @Test
  void directionsDecide() {
    Edges edges = new Edges();
    Edges cliques = new Edges().clique(0, 5).clique(5, 10);
    for (int e = 0; e < cliques.size(); e++)
      edges.add(cliques.source(e), cliques.target(e)).add(cliques.target(e), cliques.source(e));
    if (variant.equals("classic")) {
      // Node 10 hears from the second clique, and only speaks to the first.
      edges.add(10, 0).add(10, 1).add(10, 2).add(10, 3).add(5, 10).add(6, 10);
    } else {
      // Node 10 points at both. The first clique draws links from all over, so one more says
      // little.
      edges
          .add(10, 0, 1.1)
          .add(10, 5)
          .add(11, 12, 60)
          .add(12, 11, 60)
          .add(11, 1, 20)
          .add(6, 12, 20);
    }
    cypher.load(edges);
    Map<Integer, Long> directed = ids(", orientation: 'NATURAL'");
    Map<Integer, Long> undirected = ids("");
    assertThat(directed.get(10)).isEqualTo(directed.get(5)).isNotEqualTo(directed.get(0));
    assertThat(undirected.get(10)).isNotEqualTo(undirected.get(5));
  }

  @Test
  void twoNodesWithWeightTwoStayTogether() {
    cypher.load(new Edges().add(0, 1, 2));
    assertThat(groups("")).containsExactly(Set.of(0, 1));
    assertThat(groups(", orientation: 'NATURAL'")).containsExactly(Set.of(0, 1));
  }

  @Test
  void aBalancedTriangleIsOneCommunity() {
    cypher.load(new Edges().add(0, 1).add(1, 2).add(2, 0));
    assertThat(groups("")).containsExactly(Set.of(0, 1, 2));
  }

  @Test
  void aCompleteBipartiteGraphDoesNotSplitIntoItsSides() {
    cypher.createNodes(IntStream.range(0, 80).toArray());
    join(0, 40, 40, 80);
    Row summary = cypher.call("detect", "variant: '" + variant + "'");
    assertThat(summary.get("didConverge")).isEqualTo(true);
    assertThat(summary.integer("ranIterations")).isLessThan(50);
    // The two sides would score -0.5. The paper's synchronous steps oscillate here, and stop
    // midway.
    assertThat(summary.real("modularity")).isGreaterThan(variant.equals("classic") ? -0.3 : -1e-9);
  }

  @Test
  void loosePairsAndIsolatedNodesAreCommunitiesOfTheirOwn() {
    cypher.run(
        "UNWIND range(0, 4999) AS i CREATE (:N {id: 2 * i})-[:E]->(:N {id: 2 * i + 1}), (:N {id: 10000 + i})");
    assertThat(groups(""))
        .hasSize(10_000)
        .allMatch(
            group ->
                group.stream()
                    .allMatch(
                        node -> node >= 10_000 ? group.size() == 1 : group.contains(node ^ 1)));
  }

  @Test
  void selfLoopsCountAndParallelRelationshipsAddUp() {
    Edges edges = new Edges().clique(0, 5).clique(5, 10).add(0, 0).add(11, 11, 3).add(10, 0);
    cypher.load(edges.add(10, 5, 0.6).add(5, 10, 0.6).add(10, 5, 0.6));
    assertThat(groups(""))
        .containsExactlyInAnyOrder(Set.of(0, 1, 2, 3, 4), Set.of(5, 6, 7, 8, 9, 10), Set.of(11));
    cypher.call("detect", "variant: '" + variant + "'");
    cypher.checkInvariants(false, true);
  }

  private Map<Integer, Long> ids(String settings) {
    return cypher.stream("variant: '" + variant + "'" + settings);
  }

  private Set<Set<Integer>> groups(String settings) {
    return Measures.groups(ids(settings));
  }
}

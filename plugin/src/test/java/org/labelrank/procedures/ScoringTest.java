package org.labelrank.procedures;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;

class ScoringTest extends EmbeddedTestBase {
  private static Map<String, Object> agreement(Row stats, int level) {
    return stats.<Map<String, Object>>list("agreement").get(level);
  }

  @Test
  void onlyNodesWithAClassCount() {
    // The communities are 0-4 and 5-9. Of their 3 + 1 pairs, 1 + 1 share a class, and so do 2
    // others.
    cypher.run(
        "MATCH (n:N) WHERE n.id IN [0, 1, 2, 5, 6] SET n.class = CASE WHEN n.id < 2 THEN 'a' ELSE 'b' END");
    Row stats = cypher.call("stats", "truthProperty: 'class', levels: 2");
    assertThat(stats.list("agreement")).hasSize(2);
    assertThat(agreement(stats, 0))
        .containsAllEntriesOf(Map.of("nodes", 5L, "precision", 0.5, "recall", 0.5, "f1", 0.5));
    assertThat(cypher.call("stats").list("agreement")).isEmpty();
  }

  @Test
  void aGivenPartitionIsScoredAsItIs() {
    cypher.call("detect");
    assertThat(cypher.call("stats", "communityProperty: 'communityId'").real("modularity"))
        .isCloseTo(cypher.call("stats").real("modularity"), within(1e-12));
    cypher.run("MATCH (n:N) WHERE n.id < 7 SET n.team = n.id % 2");
    Row stats = cypher.call("stats", "communityProperty: 'team', truthProperty: 'team'");
    assertThat(stats.integer("communityCount")).isEqualTo(5);
    assertThat(agreement(stats, 0)).containsEntry("f1", 1.0).containsEntry("ari", 1.0);
  }

  @Test
  void mistakesAreNamed() {
    cypher.run("MATCH (n:N) SET n.class = 1");
    Row stats = cypher.call("stats", "truthProperty: 'clas', communityProperty: 'clsas'");
    assertThat(stats.<String>list("warnings"))
        .filteredOn(warning -> warning.contains("Did you mean 'class'?"))
        .hasSize(2);
    assertThat(agreement(stats, 0)).containsEntry("nodes", 0L).containsEntry("f1", null);
    assertRefused("CALL labelrank.stats({communityProperty: 'class', levels: 2})", "one partition");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UNDIRECTED", "NATURAL"})
  void theScoresAreThoseOfIgraph(String orientation) throws IOException {
    Random random = new Random(1);
    Edges edges = Generator.fourGroups(random);
    List<Integer> teams =
        IntStream.range(0, 40)
            .mapToObj(node -> random.nextInt(4) == 0 ? random.nextInt(6) : node / 10)
            .toList();
    List<Integer> classes =
        IntStream.range(0, 40).mapToObj(node -> random.nextInt(5) == 0 ? -1 : node / 8).toList();
    List<List<Number>> links = new ArrayList<>();
    edges.forEach((a, b, weight) -> links.add(List.of(a, b, weight)));
    List<Double> expected = igraph(orientation, links + "\n" + teams + "\n" + classes + "\n");
    assumeFalse(expected.isEmpty(), "needs Debian's python3-igraph");

    cypher.clear();
    cypher.load(edges);
    cypher.run(
        "MATCH (n:N) SET n.team = $teams[n.id], n.class = nullIf($classes[n.id], -1)",
        "teams",
        teams,
        "classes",
        classes);
    Row stats =
        cypher.call(
            "stats",
            "communityProperty: 'team', truthProperty: 'class', orientation: '"
                + orientation
                + "'");
    assertThat(stats.real("modularity")).isCloseTo(expected.get(0), within(1e-9));
    assertThat((Double) agreement(stats, 0).get("nmi")).isCloseTo(expected.get(1), within(1e-9));
    assertThat((Double) agreement(stats, 0).get("ari")).isCloseTo(expected.get(2), within(1e-9));
  }

  /** Empty if igraph is not installed. */
  private static List<Double> igraph(String orientation, String input) throws IOException {
    String python = "/usr/bin/python3";
    if (!Files.exists(Path.of(python))
        || new ProcessBuilder(python, "-c", "import igraph").start().onExit().join().exitValue()
            != 0) return List.of();
    Process process =
        new ProcessBuilder(python, "src/test/resources/scores.py", orientation)
            .redirectErrorStream(true)
            .start();
    try (OutputStream out = process.getOutputStream()) {
      out.write(input.getBytes(UTF_8));
    }
    return new String(process.getInputStream().readAllBytes(), UTF_8)
        .lines()
        .map(Double::valueOf)
        .toList();
  }
}

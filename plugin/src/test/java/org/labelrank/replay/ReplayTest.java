package org.labelrank.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.Measures;

class ReplayTest extends EmbeddedTestBase {
  private static final String COLUMNS =
      """
       YIELD step, time, nodeCount, relationshipCount, communityCounts, modularity, events, moves
      RETURN step, time, nodeCount, relationshipCount, communityCounts, modularity, events, [m IN moves | [m.node.id, m.from, m.to]] AS moves""";

  private List<Row> replay(String settings) {
    return cypher.run("CALL labelrank.replay({timeProperty: 'at', " + settings + "})" + COLUMNS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1 | 1000 | levels: 3, maxGroupSize: 4 | true",
        "2 | 12 | levels: 2, orientation: 'NATURAL' | true",
        "3 | 9 | levels: 2, tenantProperty: 'org' | a.org = b.org",
        "4 | 15 | variant: 'classic', orientation: 'REVERSE', nodeFilter: {id: {gt: 3}} | a.id > 3 AND b.id > 3",
        "5 | 7 | relationshipFilter: {weight: {lt: 3}} | r.weight < 3"
      })
  void snapshotsAreWhatCypherSeesAndNothingLaterLeaksIn(
      long seed, int window, String keys, String where) {
    Random random = new Random(seed);
    cypher.clear();
    cypher.load(Generator.planted(400, seed));
    cypher.run("MATCH (n:N) SET n.org = n.id % 7 / 5");
    cypher.run("MATCH (a)-[:E]->(b) WHERE a.id % 3 = 0 CREATE (b)-[:E]->(a)");
    cypher.run(
        "MATCH ()-[r]->() WITH collect(r) AS links UNWIND range(0, size(links) - 1) AS i WITH links[i] AS r, $dice[i] AS n SET r.weight = n % 4, r.at = CASE WHEN n < 990 THEN n / 20 END",
        "dice", random.ints(1000, 0, 1000).boxed().toList());
    String settings = keys + ", moves: 'all', from: 0, to: 60, step: 3, window: " + window;
    List<Row> rows = replay(settings);
    assertThat(rows).hasSize(21);

    Map<Integer, List<Long>> ids = new HashMap<>();
    for (Row row : rows) {
      for (List<?> move : row.<List<?>>list("moves")) {
        int node = ((Number) move.get(0)).intValue();
        assertThat(move.get(1)).isEqualTo(ids.getOrDefault(node, List.of()));
        ids.put(node, ((List<?>) move.get(2)).stream().map(Long.class::cast).toList());
      }
      ids.values().removeIf(List::isEmpty);
      Edges all = new Edges();
      Edges links = new Edges();
      for (Row link :
          cypher.run(
              "MATCH (a)-[r]->(b) WHERE "
                  + where
                  + " AND coalesce(r.at <= $t < r.at + $w, true) RETURN a.id AS a, b.id AS b, r.weight AS w",
              "t",
              row.get("time"),
              "w",
              window)) {
        all.add((int) link.integer("a"), (int) link.integer("b"));
        if (link.real("w") > 0)
          links.add((int) link.integer("a"), (int) link.integer("b"), link.real("w"));
      }
      assertThat(row.values())
          .containsEntry("nodeCount", (long) all.nodes().length)
          .containsEntry("relationshipCount", (long) all.size());
      assertThat(ids).containsOnlyKeys(Arrays.stream(all.nodes()).boxed().toList());
      List<Map<Integer, Long>> levels =
          IntStream.range(0, row.list("communityCounts").size())
              .mapToObj(
                  level ->
                      ids.keySet().stream()
                          .collect(
                              Collectors.toMap(node -> node, node -> ids.get(node).get(level))))
              .toList();
      if (!keys.contains("classic"))
        assertThat(Measures.faults(links, levels, Integer.MAX_VALUE)).isEmpty();
      if (!keys.contains("tenant"))
        assertThat(row.real("modularity"))
            .isCloseTo(
                Measures.modularity(links, levels.get(0), keys.contains("orientation")),
                within(1e-9));
    }

    cypher.run("MATCH ()-[r]->() WHERE r.at > 24 DELETE r");
    assertThat(replay(settings).subList(0, 9)).isEqualTo(rows.subList(0, 9));
  }

  @Test
  void hubsComeAndGoAsInADetect() {
    cypher.run("MATCH (a)-[r]->(b) SET r.at = (a.id + b.id) % 7");
    for (Row row : replay("step: 1, window: 5, to: 11, maxDegree: 2"))
      assertThat(row.get("relationshipCount"))
          .isEqualTo(
              cypher
                  .one(
                      "CALL labelrank.stats({maxDegree: 2, relationshipFilter: {at: {lte: $t, gt: $t - 5}}})",
                      "t",
                      row.get("time"))
                  .get("relationshipCount"));
  }

  @Test
  void monthsGoByTheCalendarAndRowsComeOnDemand() {
    cypher.run("MATCH (a)-[r]->() SET r.at = date('2024-01-31') + duration({days: 9 * a.id})");
    assertThat(replay("step: 'P1M'"))
        .extracting(row -> row.get("time").toString())
        .containsExactly(
            "2024-01-31T00:00Z", "2024-02-29T00:00Z", "2024-03-31T00:00Z", "2024-04-30T00:00Z");
    assertThat(
            value(
                "MATCH (n:N {id: 9}) CALL labelrank.replay({timeProperty: 'at', step: 'PT2M', moves: [n]}) YIELD step, moves WHERE moves <> [] RETURN step LIMIT 1"))
        .isEqualTo(45L * 720);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "timeProperty: 'att', step: 1 | Did you mean 'at'?",
        "step: 1 | 'timeProperty' must be",
        "timeProperty: 'at' | 'step' must be a positive duration",
        "timeProperty: 'at', step: 0 | above 0",
        "timeProperty: 'at', step: 'PT0S' | a positive duration",
        "timeProperty: 'at', step: 1, from: 5, to: 4 | at or before 'to'",
        "timeProperty: 'at', step: 1, from: 500 | at or before 'to'",
        "timeProperty: 'at', step: 1, window: 'P1D' | a number, since 'step' is one",
        "timeProperty: 'at', step: 'P1D', window: 3 | a duration, since 'step' is one",
        "timeProperty: 'on', step: 1 | has on = 2024-01-01, but a time must be a number",
        "timeProperty: 'at', step: 1e-5 | more than 100000 steps"
      })
  void badInputIsRefused(String settings, String message) {
    cypher.run("MATCH (a)-[r]->() SET r.at = a.id, r.on = date('2024-01-01')");
    assertRefused("CALL labelrank.replay({" + settings + "})", message);
  }
}

package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.RandomWrites;
import org.labelrank.testkit.Rounds;

/** The figures that give a stored value, or tell values apart, against Cypher's own aggregates. */
class TypedFiguresTest extends EmbeddedTestBase {
  private static final String FIGURES =
      """
      figures: {low: {min: 'v'}, high: {max: 'v'}, newest: {max: 'at'}, kinds: {distinct: 'tag'}, usual: {top: 'tag'},
        devices: {count: {}, of: 'D'}, atRisk: {sum: 'v', where: {tag: 't1'}}, highDevice: {max: 'v', of: ['D']}}""";
  private static final List<String> WRITES =
      List.of(
          "MERGE (a:N {id: $a}) MERGE (b:N {id: $b}) CREATE (a)-[:E]->(b)",
          "MATCH (:N {id: $a})-[r]-() DELETE r",
          "MERGE (a:N {id: $a}) SET a:M, a.v = $b * 1",
          "MERGE (a:N {id: $a}) SET a:M, a.v = $b + 0.1, a.at = date('2030-01-01') + duration({days: $b})",
          "MERGE (a:N {id: $a}) SET a:M, a.tag = 't' + $b % 4",
          "MATCH (a:N {id: $a}) SET a:D",
          "MATCH (a:N {id: $a}) REMOVE a:D, a.tag",
          "MATCH (a:N {id: $a}) REMOVE a:M",
          "MATCH (a:N) WHERE a.v > 0 WITH a ORDER BY a.v DESC LIMIT 1 DETACH DELETE a");

  @ParameterizedTest
  @ValueSource(strings = {"levels: 2", "variant: 'components'"})
  void theyEqualARecountAfterRandomWrites(String method) {
    cypher.call(
        "detect",
        method
            + ", memberLabels: 'M', levelsProperty: 'ids', communityLabel: 'C', communityProperties: {last: 'newest', topic: 'usual'}, "
            + FIGURES);
    Random random = new Random(Long.getLong("seed", 1));
    int compared = 0;
    for (int round = 0; round < Rounds.of(40, 2000); round++) {
      new RandomWrites(random, WRITES, 0, 25).run(cypher, 8);
      if (round % 30 == 29) neo4j.restart();
      cypher.call("update");
      for (Row row :
          cypher.run(
              """
          CALL labelrank.status() YIELD configuration UNWIND range(0, configuration.levels - 1) AS level
          CALL labelrank.communities({level: level}) YIELD communityId AS id, figures
          MATCH (c:C {id: id}) WITH c, figures, COLLECT { MATCH (n:N) WHERE id IN n.ids RETURN n } AS nodes
          CALL (nodes) { UNWIND nodes AS n WITH n WHERE n:M
            RETURN min(n.v) AS low, max(n.v) AS high, max(n.at) AS newest, count(DISTINCT n.tag) AS kinds,
              toFloat(sum(CASE n.tag WHEN 't1' THEN n.v END)) AS atRisk }
          CALL (nodes) { UNWIND nodes AS n WITH n WHERE n:D RETURN count(n) AS devices, max(n.v) AS highDevice }
          WITH *, COLLECT { UNWIND nodes AS n WITH n WHERE n:M AND n.tag IS NOT NULL
            WITH n.tag AS tag, count(*) AS times ORDER BY times DESC, tag RETURN tag }[0] AS usual
          RETURN figures{.*, atRisk: round(figures.atRisk, 6), last: c.last, topic: c.topic} AS kept,
            {low: low, high: high, newest: newest, kinds: kinds, usual: usual, devices: devices,
             atRisk: round(atRisk, 6), highDevice: highDevice, last: newest, topic: usual} AS recounted""")) {
        assertThat(row.get("kept")).isEqualTo(row.get("recounted"));
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(100);
  }

  @Test
  void aCommunityNodeLosesAFigureWhoseLastValueGoesInALargeChange() {
    cypher.run("MATCH (n:N {id: 1}) SET n.tag = 'a'");
    cypher.call("detect", "communityLabel: 'C', communityProperties: {topic: 'usual'}, " + FIGURES);
    String topics = "MATCH (c:C) RETURN count(c.topic)";
    assertThat(cypher.count(topics)).isOne();
    cypher.run(
        "MATCH (n:N {id: 1}) REMOVE n.tag WITH n UNWIND range(1, 40) AS i CREATE (:N)-[:E]->(:N)");
    cypher.call("update");
    assertThat(cypher.count(topics)).isZero();
  }

  @Test
  void rulesOrdersAndAlertsTakeTimesAndClasses() {
    cypher.run(
        "MATCH (n:N) SET n.at = date('2030-01-01') + duration({days: n.id}), n.tag = 'a', n.v = n.id");
    cypher.call(
        "detect",
        FIGURES + ", alerts: {fresh: {newest: {gte: date('2031-01-01')}, usual: 'a', kinds: 1}}");
    assertThat(cypher.call("communities", "orderBy: 'newest', limit: 1").integer("communityId"))
        .isEqualTo(1);
    cypher.run("MATCH (n:N {id: 2}) SET n.at = date('2031-05-06')");
    cypher.call("update");
    neo4j.restart();
    assertThat(
            value(
                "CALL labelrank.alerts() YIELD figures RETURN [figures.newest, figures.usual, figures.high]"))
        .isEqualTo(List.of(LocalDate.of(2031, 5, 6), "a", 4L));
    assertThat(cypher.call("communities", "orderBy: 'newest', limit: 1").integer("communityId"))
        .isZero();
    assertThat(cypher.call("overview", "caption: 'usual'").get("properties").toString())
        .contains("name=a,");

    assertRefused("CALL labelrank.communities({orderBy: 'usual'})", "has no order");
    assertRefused("CALL labelrank.configure({alerts: {x: {usual: {gt: 'a'}}}})", "has no order");
    assertRefused(
        "CALL labelrank.configure({alerts: {x: {newest: {gt: 'soon'}}}})", "a number or a time");
    assertThat(
            cypher
                .call("stats", FIGURES + ", alerts: {x: {newest: {gt: datetime()}}}")
                .<String>list("warnings"))
        .anyMatch(
            warning ->
                warning.contains("'x' may never fire")
                    && warning.contains("cannot be compared with a date-time"));
  }

  @Test
  void aReplayCountsEachValueFromItsTime() {
    cypher.run("MATCH ()-[r]->() SET r.at = 1");
    cypher.run(
        "MATCH (n:N {id: 3}) SET n.v = 7, n.known = 3 WITH n MATCH (m:N {id: 4}) CREATE (n)-[:E {at: 4}]->(m)");
    String replay =
        "CALL labelrank.replay({timeProperty: 'at', step: 1, arrivals: true, figures: {high: {max: 'v', since: 'known'}}, alerts: {x: {high: 7}}}) YIELD time, alerts, arrivals ";
    assertThat(value(replay + "UNWIND alerts AS alert RETURN toInteger(time)")).isEqualTo(3L);
    assertThat(
            value(
                replay
                    + "WHERE time = 4 WITH arrivals[0].start AS s RETURN [s.figures.high, s.size, s.innerLinks, s.density]"))
        .isEqualTo(List.of(7L, 5L, 10L, 1.0));
  }
}

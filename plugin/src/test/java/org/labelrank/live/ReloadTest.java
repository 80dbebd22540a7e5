package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Rounds;

/** Records that are deleted and loaded again stay the members that they were. */
class ReloadTest extends Records {
  private static final Edges GRAPH =
      new Edges()
          .clique(0, 5)
          .clique(5, 10)
          .add(0, 5)
          .clique(10, 14)
          .clique(14, 17)
          .add(10, 14)
          .add(20, 21)
          .clique(22, 25);

  private static final List<String> SETTINGS =
      List.of(
          "levels: 2, communityLabel: 'C', memberRelationship: 'IN', alerts: {big: {size: {gte: 4}}}",
          "variant: 'classic'",
          "variant: 'components', minCommunitySize: 3, tenantProperty: 'shop', maxDegree: 4",
          "levels: 3, minCommunitySize: 4, mustAgree: 'side', figures: {odd: {sum: 'side'}}, watchProperties: 'side'");

  enum Way {
    ONE_TRANSACTION,
    PAUSE,
    OVERFLOW,
    RESTART_WHILE_EMPTY,
    RESTART_WHEN_LOADED,
    NO_PLUGIN,
    JOURNAL_TOO,
    REPEATED_DETECT
  }

  static Stream<Arguments> ways() {
    return SETTINGS.stream()
        .flatMap(
            settings ->
                Arrays.stream(Way.values())
                    // A fresh search of classic depends on the order of the nodes.
                    .filter(way -> way != Way.REPEATED_DETECT || !settings.contains("classic"))
                    .map(way -> Arguments.of(way, settings)));
  }

  @ParameterizedTest
  @MethodSource("ways")
  void aReloadChangesNothing(Way way, String settings) {
    cypher.run(DELETE);
    shuffled(GRAPH);
    cypher.call("detect", KEYED + ", " + settings);
    cypher.run("MATCH (c:C) SET c.summary = 'mine ' + c.id");
    startFollowing();
    List<Object> before = state();
    reload(way, settings);
    assertThat(follow()).isEmpty();
    if (way != Way.JOURNAL_TOO) assertThat(state()).isEqualTo(before);
    else assertThat(state().subList(0, 3)).isEqualTo(before.subList(0, 3));

    // What was stored must name the new nodes too.
    neo4j.withoutPlugin(() -> cypher.run("MATCH (n:N {id: 3}) DETACH DELETE n"));
    assertThat(follow()).anyMatch(row -> row.get("key").equals(3L) && row.list("to").isEmpty());
  }

  private List<Object> state() {
    return Stream.of(
            "CALL labelrank.communities({level: -1}) YIELD communityId, size, createdVersion, changedVersion, touchedVersion, turnover, figures RETURN * ORDER BY communityId",
            "CALL labelrank.events()",
            "CALL labelrank.alerts()",
            "MATCH (n:N)-[:IN]->(c:C) RETURN n.id, c.id, c.summary ORDER BY n.id")
        .<Object>map(cypher::run)
        .toList();
  }

  private void reload(Way way, String settings) {
    if (way != Way.ONE_TRANSACTION && way != Way.NO_PLUGIN) pause();
    switch (way) {
      case ONE_TRANSACTION -> replace("true");
      case NO_PLUGIN ->
          neo4j.withoutPlugin(
              () -> {
                cypher.run(DELETE);
                shuffled(GRAPH);
              });
      default -> {
        // Loaders often delete the relationships first.
        cypher.run("MATCH ()-[r:E]->() DELETE r");
        cypher.run(way == Way.JOURNAL_TOO ? "MATCH (n) DETACH DELETE n" : DELETE);
        if (way == Way.JOURNAL_TOO)
          cypher.awaitStatus(
              status -> cypher.count("MATCH (n:_LabelRankModel) RETURN count(n)") == 1);
        if (way == Way.RESTART_WHILE_EMPTY) {
          neo4j.restart();
          cypher.call("configure", "eventLimit: 500");
        }
        shuffled(GRAPH);
      }
    }
    if (way == Way.OVERFLOW) overflow();
    if (way == Way.RESTART_WHEN_LOADED) neo4j.restart();
    if (way == Way.REPEATED_DETECT) cypher.call("detect", KEYED + ", " + settings);
    resume();
  }

  private void replace(String test) {
    cypher.run(
        """
        MATCH (old:N) WHERE %s
        CREATE (new:N {id: old.id, shop: old.shop, side: old.side, fresh: true})
        WITH collect(old) AS olds, collect(new) AS news
        CALL (olds, news) {
          UNWIND olds AS old MATCH (old)-[r:E]-() WITH DISTINCT r, startNode(r) AS a, endNode(r) AS b, news
          WITH r, coalesce([n IN news WHERE n.id = a.id][0], a) AS a, coalesce([n IN news WHERE n.id = b.id][0], b) AS b
          CREATE (a)-[:E {weight: r.weight}]->(b)
        }
        FOREACH (old IN olds | DETACH DELETE old)"""
            .formatted(test));
  }

  @Test
  void recordsThatAreReplacedOneAfterAnotherBesideTheUpdaterStayPut() {
    cypher.run(DELETE);
    shuffled(new Edges().add(0, 1).add(1, 2).add(2, 3));
    cypher.call("detect", KEYED + ", variant: 'components'");
    startFollowing();
    for (int round = 0; round < Rounds.of(200, 10_000); round++)
      replace("old.id = " + round / 2 % 4);
    assertThat(follow()).isEmpty();
  }

  @Test
  void aReloadThatDiffersLogsOnlyTheDifference() {
    cypher.call("detect", KEYED + ", variant: 'components'");
    for (boolean overflows : new boolean[] {false, true}) {
      startFollowing();
      pause();
      cypher.run(DELETE);
      shuffled(
          overflows ? TWO_CLIQUES : new Edges().clique(0, 5).clique(5, 9).add(0, 5).add(1, 30));
      if (overflows) overflow();
      resume();
      assertThat(follow())
          .extracting(row -> row.get("key"), row -> row.values().get("nodeKey"))
          .containsExactly(
              tuple(overflows ? 30L : 9L, null), overflows ? tuple(9L, 9L) : tuple(30L, 30L));
    }
  }

  @Test
  void aKeyThatNeverComesBackIsNullOnceTheJournalIsDeleted() {
    cypher.call("detect", KEYED + ", variant: 'components', autoUpdate: false");
    startFollowing();
    cypher.run("MATCH (n) DETACH DELETE n");
    cypher.awaitStatus(status -> cypher.count("MATCH (n:_LabelRankModel) RETURN count(n)") == 1);
    shuffled(new Edges().clique(0, 5).clique(5, 9).add(0, 5));
    resume();
    assertThat(changes())
        .singleElement()
        .satisfies(
            row ->
                assertThat(row.values()).containsEntry("key", null).containsEntry("to", List.of()));
  }

  @Test
  void withoutKeysNewNodesNeverInheritIds() {
    cypher.run(DELETE);
    Edges pairs = new Edges();
    for (int node = 0; node < 100; node += 2) pairs.add(node, node + 1);
    neo4j.useUpFreeIds();
    cypher.load(pairs);
    cypher.call("detect", "nodeLabels: 'N', autoUpdate: false");
    for (Runnable forget : List.<Runnable>of(neo4j::restart, this::overflow)) {
      Map<Integer, Long> ids = cypher.ids();
      Object nodeIds = value("MATCH (n:N) RETURN collect(id(n))");
      cypher.run(DELETE);
      neo4j.freeIds();
      cypher.load(pairs);
      assertThat(cypher.count("MATCH (n:N) WHERE id(n) IN $ids RETURN count(n)", "ids", nodeIds))
          .isGreaterThan(10);
      forget.run();
      cypher.call("update");
      assertThat(cypher.ids().values()).doesNotContainAnyElementsOf(ids.values());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aConsumerByKeyKeepsUpWithRandomWrites(int seed) {
    Random random = new Random(seed);
    cypher.call("detect", KEYED + ", levels: 2, returningIds: true, minCommunitySize: " + seed);
    startFollowing();
    for (int round = 0; round < Rounds.of(16, 200); round++) {
      Runnable writes = () -> IntStream.range(0, 4).forEach(any -> write(random));
      if (round % 8 == 7) neo4j.withoutPlugin(writes);
      else writes.run();
      if (round % 8 == 3) overflow();
      if (round % 5 == 0) neo4j.freeIds();
      assertThat(follow())
          .allMatch(
              row ->
                  row.values().get("nodeKey") == null || row.get("nodeKey").equals(row.get("key")));
    }
  }

  private void write(Random random) {
    int a = random.nextInt(25);
    int b = random.nextInt(25);
    switch (random.nextInt(7)) {
      case 0 -> cypher.run("MATCH (n:N {id: $a}) DETACH DELETE n", "a", a);
      case 1 -> replace("old.id IN [" + a + ", " + b + "]");
      case 2 -> cypher.run("MATCH (:N {id: $a})-[r:E]-() WITH r LIMIT 2 DELETE r", "a", a);
      case 3 ->
          cypher.run(
              "MATCH (n:N {id: $a}) WHERE NOT EXISTS { (:N {id: $b}) } SET n.id = $b",
              "a",
              a,
              "b",
              b);
      default ->
          cypher.run(
              "MERGE (a:N {id: $a}) MERGE (b:N {id: $b}) CREATE (a)-[:E]->(b)", "a", a, "b", b);
    }
  }
}

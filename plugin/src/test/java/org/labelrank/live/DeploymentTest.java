package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.journal.SmallSegments;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Generator;

/** Plan and apply, against what the nodes carry before and after. */
class DeploymentTest extends Records {
  private static final String BASE = "nodeLabels: 'N', levelsProperty: 'line', levels: 2";

  /** Plans, checks that this changed nothing, applies, and checks that both gave the same row. */
  private Row deploy(String settings, String action) {
    List<Row> models = cypher.run("CALL labelrank.status() YIELD version, configuration, nextId");
    Map<Object, List<Long>> before = lines();
    Row planned = cypher.call("plan", settings + ", moves: 'all'");
    assertThat(cypher.run("CALL labelrank.status() YIELD version, configuration, nextId"))
        .isEqualTo(models);
    assertThat(lines()).isEqualTo(before);
    assertThat(cypher.call("apply", settings + ", moves: 'all'")).isEqualTo(planned);
    assertThat(planned.text("action")).isEqualTo(action);
    assertThat(cypher.call("apply", settings.replaceFirst(", seedAt: \\d+", "")).text("action"))
        .isEqualTo("NONE");
    return planned;
  }

  private void grow(int seed) {
    cypher.clear();
    Edges edges = Generator.planted(1500, seed);
    cypher.load(edges);
    deploy(BASE, "CREATE");
    cypher.createEdges(Generator.randomLinks(edges, 900, 1, new Random(seed)), 100);
    cypher.call("update");
  }

  private static Set<Long> idsAt(Map<Object, List<Long>> lines, int level) {
    return lines.values().stream()
        .filter(line -> line.size() > level)
        .map(line -> line.get(level))
        .collect(Collectors.toSet());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "resolution: 3",
        "maxGroupSize: 6, minCommunitySize: 4",
        "nodeFilter: {id: {gte: 40}}, keyProperty: 'id'"
      })
  void thePlanCountsWhatTheNodesShowAfterwards(String change) {
    grow(1);
    Map<Object, List<Long>> before = lines();
    Row row = deploy(BASE + ", " + change, "DETECT");
    Map<Object, List<Long>> after = lines();
    for (int level : List.of(0, 1)) {
      assertThat(row.list("movedNodes").get(level))
          .isEqualTo(
              before.keySet().stream()
                  .filter(
                      key ->
                          !after.getOrDefault(key, List.of()).contains(before.get(key).get(level)))
                  .count());
      assertThat(row.list("endedIds").get(level))
          .isEqualTo(
              idsAt(before, level).stream()
                  .filter(id -> !idsAt(after, level).contains(id))
                  .count());
      assertThat(row.list("newIds").get(level))
          .isEqualTo(
              idsAt(after, level).stream()
                  .filter(id -> !idsAt(before, level).contains(id))
                  .count());
    }
    assertThat(row.list("moves"))
        .isNotEmpty()
        .hasSize(
            (int)
                before.keySet().stream()
                    .filter(key -> !before.get(key).equals(after.get(key)))
                    .count());
  }

  @Test
  void whatNeedsNoSearchKeepsEveryIdAndTheVersion() {
    grow(2);
    startFollowing();
    long version = cypher.call("status").integer("version");
    String settings = BASE + ", eventLimit: 5, concurrency: 7, firstId: 9000";
    assertThat(deploy(settings, "CONFIGURE").get("changedKeys"))
        .isEqualTo(
            Map.of(
                "eventLimit",
                Map.of("from", 10_000L, "to", 5L),
                "concurrency",
                Map.of(
                    "from",
                    (long) Math.min(4, Runtime.getRuntime().availableProcessors()),
                    "to",
                    7L)));
    Map<Integer, Long> groups = cypher.ids("groupId");
    for (String more :
        List.of(
            "keyProperty: 'id'",
            "groupProperty: 'team'",
            "communityLabel: 'C'",
            "survivor: 'oldest', returningIds: true",
            "watchProperties: 'id'",
            "membershipProperty: 'in'")) {
      settings += ", " + more;
      deploy(settings, "REWRITE");
    }
    deploy(
        settings + ", figures: {total: {sum: 'id'}}, alerts: {big: {total: {gt: 1}}}", "CONFIGURE");
    assertThat(follow()).isEmpty();
    assertThat(cypher.run("CALL labelrank.alerts()")).isEmpty();
    assertThat(cypher.call("status").values())
        .containsEntry("version", version)
        .containsEntry("nextId", 9000L);
    neo4j.restart();
    assertThat(cypher.call("update").integer("changedNodes")).isZero();
    assertThat(cypher.ids("team")).isEqualTo(groups);
    assertThat(
            cypher.count("MATCH (n:N)-[:IN_COMMUNITY]->(c:C {id: n.team}) RETURN count(n.inIds)"))
        .isEqualTo(groups.size());
  }

  @Test
  void aPausedModelStaysPausedAndKeepsTheRecordsThatItWaitsFor() {
    deploy(KEYED, "CREATE");
    startFollowing();
    pause();
    cypher.run("MATCH (n:N) WHERE n.id < 5 DETACH DELETE n");
    deploy(KEYED, "NONE");
    deploy(KEYED + ", writeProperty: 'other'", "REWRITE");
    assertThat(cypher.call("status").text("state")).isEqualTo("PAUSED");
    assertRefused(
        "CALL labelrank.apply({"
            + KEYED
            + ", writeProperty: 'other', resolution: 0.9, maxMoved: 0.4})",
        "5 of 10 members");
    cypher.run(DELETE);
    shuffled(TWO_CLIQUES);
    resume();
    assertThat(follow()).isEmpty();
    assertThat(cypher.ids("other").values()).containsOnly(0L, 1L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      nodeLabels: ['N', 'M'], mustAgree: ['a', 'b']          | NODELABELS: {M: {}, N: {}}, mustAgree: ['b', 'a', 'b']
      relationshipTypes: 'E', resolution: 1                  | relationshipTypes: {E: {weightProperty: 'weight', factor: 1.0}}, variant: 'MULTILEVEL'
      window: {property: 'at', duration: 'P1W'}              | window: {duration: duration({hours: 168}), property: 'at'}, changeRetention: 'PT168H'
      nodeFilter: {id: {notIn: [1, 2]}, x: {in: [3]}}        | nodeFilter: {x: 3.0, id: {notIn: [2, 1]}}
      alerts: {a: {size: 3}}, seedProperty: 'id'             | alerts: {a: {size: 3, level: 0}}, seedProperty: ['id'], groupProperty: 'unused'
      linkNodes: {P: {from: ['A', 'B']}}                     | linkNodes: {P: {from: ['B', 'A']}}, nodeLabels: '*', relationshipTypes: {`*`: {}}
      """)
  void settingsThatMeanTheSameAreEqual(String first, String second) {
    cypher.call("apply", first);
    assertThat(cypher.call("apply", second).values())
        .containsEntry("action", "NONE")
        .containsEntry("changedKeys", Map.of());
    assertThat(
            value(
                "CALL labelrank.status() YIELD configuration CALL labelrank.plan(configuration) YIELD action RETURN action"))
        .isEqualTo("NONE");
  }

  @Test
  void anUnchangedSeedPropertyNeverSeedsAgain() {
    cypher.run("MATCH (n:N) SET n.crm = 70 + n.id / 5");
    deploy("seedProperty: 'crm'", "CREATE");
    cypher.run("MATCH (n:N) SET n.crm = n.crm + 10, n.next = n.crm + 20");
    deploy("seedProperty: 'crm', resolution: 1.1", "DETECT");
    assertThat(cypher.ids().values()).containsOnly(70L, 71L);
    assertThat(deploy("seedProperty: 'next'", "DETECT").list("movedNodes")).containsExactly(10L);
    deploy("seedProperty: 'next', seedAt: 1", "DETECT");
    assertThat(cypher.ids().values()).containsOnly(70L, 71L);
  }

  @Test
  void maxMovedRefusesBeforeAnythingChanges() {
    deploy("maxMoved: 0", "CREATE");
    for (String procedure : List.of("detect", "apply"))
      assertRefused(
          "CALL labelrank." + procedure + "({variant: 'components', maxMoved: 0.49})",
          "5 of 10 members",
          "Nothing was changed");
    assertThat(
            cypher.call("plan", "variant: 'components', maxMoved: 0.49").<String>list("warnings"))
        .anyMatch(warning -> warning.contains("would refuse"));
    assertThat(cypher.call("status").values())
        .containsEntry("version", 1L)
        .containsEntry("state", "READY");
    deploy("variant: 'components', maxMoved: 0.5", "DETECT");
    assertRefused("CALL labelrank.apply({maxMoved: 5})", "a share from 0 to 1");
  }

  @Test
  void deploymentsAtOnceEndWithOneModel() {
    List<CompletableFuture<String>> calls =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(() -> cypher.call("apply", BASE).text("action")))
            .limit(3)
            .toList();
    assertThat(calls.stream().map(CompletableFuture::join))
        .containsExactlyInAnyOrder("CREATE", "NONE", "NONE");
    assertThat(cypher.call("status").integer("version")).isEqualTo(1);
  }

  @Test
  @SuppressWarnings("try")
  void aPlanRunsBesideUpdatesAndCheckpoints() {
    try (SmallSegments small = SmallSegments.begin()) {
      cypher.call("apply", BASE);
      CompletableFuture<?> writer =
          CompletableFuture.runAsync(
              () ->
                  IntStream.range(0, 40)
                      .forEach(
                          i -> {
                            cypher.run(
                                "CREATE (:N {id: $id})-[:E]->(:N {id: $id + 1})",
                                "id",
                                100 + 2 * i);
                            cypher.call("update");
                          }));
      do
        assertThat(cypher.call("plan", BASE + ", resolution: 1.1").text("action"))
            .isEqualTo("DETECT");
      while (!writer.isDone());
      writer.join();
    }
    cypher.checkInvariants(false, true);
  }

  @Test
  void aTrialThatNamesAModelWithOtherSettingsPointsToPlan() {
    cypher.call("apply", "name: 'a', resolution: 2");
    for (String procedure : List.of("stats", "estimate")) {
      assertThat(cypher.call(procedure, "name: 'a'").<String>list("warnings"))
          .singleElement()
          .asString()
          .contains("labelrank.plan");
      assertThat(cypher.call(procedure, "name: 'a', resolution: 2").list("warnings")).isEmpty();
    }
  }
}

package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.journal.SmallSegments;

/** What a call with {@code at} returns, against what the nodes carried at that version. */
class PastTest extends Records {
  private record Snapshot(
      long version, Object time, Map<Object, List<Long>> lines, Map<Object, Object> elementIds) {}

  private Snapshot snapshot() {
    long version = cypher.call("update").integer("version");
    LockSupport.parkNanos(2_000_000);
    Snapshot now =
        new Snapshot(
            version,
            ZonedDateTime.now(ZoneOffset.UTC),
            lines(),
            cypher.run("MATCH (n:N) RETURN n.id + 0 AS key, elementId(n) AS id").stream()
                .collect(Collectors.toMap(row -> row.get("key"), row -> row.get("id"))));
    LockSupport.parkNanos(2_000_000);
    return now;
  }

  @ParameterizedTest
  @ValueSource(strings = {"keyProperty: 'id', minCommunitySize: 2", "historyLimit: 2"})
  @SuppressWarnings("try")
  void everyVersionOfARandomHistoryCanBeAskedFor(String further) {
    String settings =
        "nodeLabels: 'N', levelsProperty: 'line', levels: 2, maxGroupSize: 4, " + further;
    Random random = new Random(1);
    List<Snapshot> history = new ArrayList<>();
    try (SmallSegments small = SmallSegments.begin()) {
      cypher.call("detect", settings);
      for (int step = 0; step < 24; step++) {
        history.add(snapshot());
        neo4j.freeIds();
        cypher.run("CREATE (:N {id: $id})", "id", 10 + step);
        cypher.run(
            "UNWIND $ends AS end MATCH (a:N {id: end}), (b:N {id: $id}) CREATE (a)-[:E]->(b)",
            "ends",
            random.ints(2, 0, 10 + step).boxed().toList(),
            "id",
            10 + step);
        if (step % 2 == 1)
          cypher.run("MATCH (n:N {id: $id}) DETACH DELETE n", "id", random.nextInt(10 + step));
        if (step % 7 == 6) neo4j.restart();
        if (step % 10 == 9) cypher.call("detect", settings + ", resolution: " + (1 + step / 10.0));
      }
      Snapshot last = snapshot();
      for (Snapshot then : history)
        check(
            then,
            then.version % 2 == 0 ? then.time : then.version,
            last,
            further.contains("keyProperty"));
    }
  }

  private void check(Snapshot then, Object at, Snapshot now, boolean keyed) {
    for (long id : then.lines.values().stream().flatMap(List::stream).distinct().toList()) {
      assertThat(
              cypher.run(
                  "CALL labelrank.members({communityId: $id, at: $at}) YIELD node, key, elementId RETURN [node.id + 0, key, elementId] AS member",
                  "id",
                  id,
                  "at",
                  at))
          .extracting(row -> row.get("member"))
          .containsExactlyInAnyOrderElementsOf(
              then.lines.keySet().stream()
                  .filter(key -> then.lines.get(key).contains(id))
                  .map(
                      key ->
                          Arrays.asList(
                              now.elementIds.containsKey(key) ? key : null,
                              keyed ? key : null,
                              then.elementIds.get(key)))
                  .toList());
    }
    Map<Object, Object> named = new HashMap<>();
    cypher
        .run(
            "MATCH (n:N) WITH collect(n) AS all CALL labelrank.memberships({nodes: all, at: $at}) YIELD node, communityId RETURN node.id + 0 AS key, communityId",
            "at",
            at)
        .forEach(row -> named.put(row.get("key"), row.values().get("communityId")));
    assertThat(named)
        .containsOnlyKeys(now.elementIds.keySet())
        .allSatisfy(
            (key, id) ->
                assertThat(id)
                    .isEqualTo(then.lines.containsKey(key) ? then.lines.get(key).get(0) : null));
    assertThat(cypher.run("CALL labelrank.memberships({at: $at, level: -1})", "at", at))
        .extracting(row -> row.get("communityId"))
        .containsExactlyInAnyOrderElementsOf(
            then.lines.values().stream()
                .filter(line -> line.size() == 2)
                .map(line -> line.get(1))
                .toList());
    for (String log : List.of("changes", "events", "communities"))
      assertThat(
              value(
                  "CALL labelrank."
                      + log
                      + "({since: $at}) YIELD "
                      + (log.equals("communities") ? "communityId" : "version")
                      + " AS x RETURN collect(x)",
                  "at",
                  then.time))
          .isEqualTo(
              value(
                  "CALL labelrank."
                      + log
                      + "() YIELD "
                      + (log.equals("communities")
                          ? "communityId AS x, changedVersion AS v"
                          : "version AS v")
                      + " WHERE v > $v RETURN collect("
                      + (log.equals("communities") ? "x" : "v")
                      + ")",
                  "v",
                  then.version));
  }

  @Test
  void changesCanBeNarrowedToARecordAndALevel() {
    cypher.call("detect", KEYED + ", levels: 2, keepApart: 'OTHER'");
    String erased = (String) value("MATCH (n:N {id: 9}) RETURN elementId(n)");
    cypher.run(
        "MATCH (a:N {id: 1}), (b:N {id: 2}), (c:N {id: 9}) CREATE (a)-[:OTHER]->(b) DETACH DELETE c");
    cypher.call("update");
    assertThat(cypher.call("changes", "keys: 9").list("to")).isEmpty();
    assertThat(cypher.call("changes", "nodes: '" + erased + "'").get("key")).isEqualTo(9L);
    assertThat(cypher.call("changes", "level: 0").get("key")).isEqualTo(9L);
    assertThat(cypher.run("CALL labelrank.changes({level: -1})")).hasSizeGreaterThan(1);
    assertThat(cypher.call("memberships", "keys: [9, 77], at: 1").values())
        .containsEntry("node", null)
        .containsEntry("key", 9L)
        .containsEntry("communityId", 1L);
    assertRefused("CALL labelrank.members({communityId: 0, at: 99})", "the model is at version");
    cypher.call("configure", "changeLimit: 0");
    assertRefused("CALL labelrank.memberships({at: 1})", "changes are kept only since");
    assertRefused("CALL labelrank.changes({since: 1})", "changes are kept only since");
  }

  @Test
  void aTenantSeesNoOtherTenantsPast() {
    cypher.run("MATCH (n:N) SET n.shop = n.id / 5");
    cypher.call("detect", KEYED + ", tenantProperty: 'shop'");
    long first = cypher.ids().get(0);
    cypher.run("MATCH (n:N {id: 4}) SET n.shop = 1");
    cypher.call("update");
    assertThat(
            cypher.run("CALL labelrank.members({communityId: $id, at: 1, tenant: 1})", "id", first))
        .isEmpty();
    assertThat(
            cypher.run(
                "CALL labelrank.members({communityId: $id, at: 1, tenant: 0}) YIELD node, key WHERE node IS NULL RETURN key",
                "id",
                first))
        .extracting(row -> row.get("key"))
        .containsExactly(4L);
    assertThat(
            value(
                "MATCH (n:N {id: 4}) CALL labelrank.memberships({nodes: [n], at: 1, tenant: 1}) YIELD communityId RETURN communityId"))
        .isNull();
    assertThat(cypher.run("CALL labelrank.memberships({at: 1, tenant: 1})")).hasSize(5);
  }
}

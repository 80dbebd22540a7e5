package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Generator;
import org.labelrank.testkit.LocalServer;
import org.labelrank.testkit.Replica;
import org.neo4j.driver.Transaction;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class CrashIT {
  private static final boolean FULL = Boolean.getBoolean("full");
  private static final int NODES = FULL ? 20_000 : 4000;
  private static final int BURST = 50;
  private static final String LEVELS =
      "levels: 3, levelsProperty: 'ids', maxGroupSize: 60, communityLabel: 'Community'";

  @AutoClose private final LocalServer server = OwnServer.named("crash").start();
  private final Cypher cypher = new Cypher(server::query);
  private final Random random = new Random(Long.getLong("seed", 1));

  /** The bursts that were sent, and those that Neo4j confirmed. */
  private final AtomicInteger sent = new AtomicInteger();

  private final Set<Long> confirmed = ConcurrentHashMap.newKeySet();

  @BeforeEach
  void emptyTheDatabase() {
    cypher.clear();
  }

  @Test
  void theModelCatchesUpByItselfAfterEveryKill() {
    cypher.load(Generator.planted(5 * NODES, 1));
    cypher.run("MATCH (n:N) SET n.note = 'mine ' + n.id");
    Map<String, Object> userData = userData();
    long detectMillis = time(() -> cypher.call("detect", LEVELS));
    for (int kills = 0, round = 0; kills < (FULL ? 30 : 1); round++) {
      if (round % 2 == 0) {
        if (round % 4 == 0) cypher.call("drop", "removeProperties: true");
        killAfter(
            detectMillis,
            () -> cypher.call("detect", LEVELS + ", resolution: " + (1 + random.nextInt(8))));
        kills++;
      } else {
        killAfter(
            3000,
            () -> {
              while (true) burst();
            });
        server.start();
        killAfter(detectMillis / 2, () -> {});
        kills += 2;
      }
      server.start();
      if (cypher.run("CALL labelrank.status()").isEmpty()) {
        assertThat(cypher.count("MATCH (n) RETURN count(n.communityId)"))
            .as("ids without a model")
            .isZero();
        cypher.call("detect", LEVELS);
      }
      cypher.awaitState("READY");
      assertThat(cypher.checkInvariants(false, true)).isGreaterThan(0.7);
      assertThat(userData()).isEqualTo(userData);
      List<Row> bursts =
          cypher.run(
              "MATCH (:N)-[r:E]->(:N) WHERE r.burst IS NOT NULL RETURN r.burst AS burst, count(*) AS links");
      assertThat(bursts).allMatch(burst -> burst.integer("links") == BURST);
      assertThat(bursts.stream().map(burst -> burst.integer("burst"))).containsAll(confirmed);
    }
  }

  @Test
  void anAlertThatWasSeenSurvivesAKillAndNoneIsLostOrRepeated() {
    cypher.call("detect", "variant: 'components', alerts: {ring: {size: {gte: 4}}}");
    List<Row> seen = new CopyOnWriteArrayList<>();
    for (int kill = 0; kill < (FULL ? 10 : 1); kill++) {
      Runnable ring =
          () -> {
            cypher.run("CREATE (:First)-[:E]->()-[:E]->()-[:E]->()");
            seen.addAll(
                cypher.run(
                    "CALL labelrank.alerts({after: $seen, wait: 'PT30S'})", "seen", seen.size()));
          };
      ring.run();
      killAfter(
          500,
          () -> {
            while (true) ring.run();
          });
      server.start();
      cypher.call("update");
      assertThat(cypher.run("CALL labelrank.alerts()"))
          .startsWith(seen.toArray(Row[]::new))
          .hasSize((int) cypher.count("MATCH (n:First) RETURN count(n)"));
    }
  }

  @Test
  void everyReportedRingKeepsItsIdThroughAKillDuringTheWrites() {
    cypher.call(
        "detect",
        "variant: 'components', levelsProperty: 'ids', changeLimit: 100000, alerts: {ring: {size: {gte: 4}}}");
    Replica replica = new Replica(cypher, "ids");
    cypher.run("UNWIND range(1, 9000) AS i CREATE ()-[:E]->()-[:E]->()-[:E]->()");
    cypher.run("CALL labelrank.alerts({wait: 'PT60S'}) YIELD sequence RETURN sequence LIMIT 1");
    server.kill();
    server.start();
    cypher.call("update");
    replica.check();
    assertThat(
            cypher
                .one("CALL labelrank.alerts() YIELD communityId RETURN collect(communityId) AS ids")
                .<Long>list("ids")
                .stream()
                .sorted()
                .toList())
        .hasSize(9000)
        .isEqualTo(
            cypher
                .one(
                    "MATCH (n) WITH DISTINCT n.communityId AS id ORDER BY id RETURN collect(id) AS ids")
                .list("ids"));
  }

  /** New nodes, and heavy links that make old ones move. */
  private void burst() {
    long burst = sent.incrementAndGet();
    cypher.run(
        """
        UNWIND range(1, $size) AS i MATCH (a:N {id: ($burst * 7919 + i * 104729) % $nodes}), (b:N {id: ($burst * 31 + i) % $nodes})
        CREATE (a)-[:E {burst: $burst, weight: 1 + 5 * (i / $size)}]->(b)
        WITH a, i WHERE i = 1 CREATE (a)-[:E]->(:N {id: $nodes + $burst})""",
        "size", BURST, "burst", burst, "nodes", NODES);
    confirmed.add(burst);
    LockSupport.parkNanos(50_000_000);
  }

  private void killAfter(long mostMillis, Runnable work) {
    long nanos = (long) (random.nextDouble() * mostMillis * 1e6);
    CompletableFuture<?> running = CompletableFuture.runAsync(work);
    LockSupport.parkNanos(nanos);
    server.kill();
    running.exceptionally(lostConnection -> null).join();
  }

  private Map<String, Object> userData() {
    return cypher
        .one(
            """
        MATCH (n:N) WHERE n.note = 'mine ' + n.id AND all(key IN keys(n) WHERE key IN ['id', 'note', 'communityId', 'groupId', 'ids'])
        MATCH (n)-[r:E]->(m) WHERE r.burst IS NULL AND m.id < $nodes
        RETURN count(DISTINCT n) AS nodes, count(r) AS links, sum(r.weight * (31 * n.id + m.id)) AS checksum""",
            "nodes",
            NODES)
        .values();
  }

  private static long time(Runnable work) {
    long began = System.nanoTime();
    work.run();
    return (System.nanoTime() - began) / 1_000_000;
  }

  @Test
  @LongForm
  void anIdThatWasSeenSurvivesAKillWhileTheModelsNodeIsLocked() {
    cypher.call("detect", "variant: 'components'");
    cypher.run("CREATE (hub:Seen) WITH hub UNWIND range(1, 20000) AS i CREATE (hub)-[:E]->()");
    Transaction holder = server.session().beginTransaction();
    holder.run("MATCH (m:_LabelRankModel) SET m.held = true").consume();
    long seen =
        cypher.one("CALL labelrank.changes({wait: 'PT60S', limit: 1})").<Long>list("to").get(0);
    cypher.run("CREATE (hub:Other) WITH hub UNWIND range(1, 30000) AS i CREATE (hub)-[:E]->()");
    server.kill();
    server.start();
    cypher.call("update");
    assertThat(cypher.count("MATCH (n:Seen) RETURN n.communityId")).isEqualTo(seen);
  }
}

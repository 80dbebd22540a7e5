package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Embedded;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.config.Definition;
import org.labelrank.journal.Place;
import org.labelrank.journal.Segment;
import org.labelrank.journal.SmallSegments;
import org.labelrank.kernel.Lease;
import org.labelrank.options.Options;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Replica;
import org.labelrank.testkit.Rounds;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.event.TransactionData;
import org.neo4j.graphdb.event.TransactionEventListenerAdapter;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.logging.NullLog;

/**
 * Stops the plugin dead at a seeded point: where it begins a transaction, inside one, or just after
 * a commit. All that it held in memory is then thrown away, as in a crash.
 */
class StopPointsTest extends EmbeddedTestBase {
  private static final int STOPS = Rounds.of(50, 1000);
  private static final Map<String, Object> SETTINGS =
      Map.of(
          "membershipProperty",
          "in",
          "nodeLabels",
          "N",
          "levels",
          3,
          "levelsProperty",
          "ids",
          "maxGroupSize",
          3,
          "communityLabel",
          "Community");

  private final Random random = new Random(Long.getLong("seed", 1));
  private final AtomicInteger pointsLeft = new AtomicInteger(Integer.MAX_VALUE);
  private final Set<Long> retired = new HashSet<>();
  private Set<Long> alive = Set.of();

  /** With small segments, most stops fall inside a record or a checkpoint that is half written. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Timeout(value = 20, unit = TimeUnit.MINUTES)
  @SuppressWarnings("try")
  void theModelResumesAfterEveryStopAndNeverIssuesAnIdTwice(boolean smallSegments) {
    retired.clear();
    alive = Set.of();
    int halfWritten = 0;
    cypher.clear();
    Plugin.stop(neo4j.db());
    Points points = new Points();
    try (SmallSegments small = smallSegments ? SmallSegments.begin() : null) {
      neo4j.dbms().registerTransactionEventListener("neo4j", points);
      Models models = start(neo4j);
      call(neo4j, models, this::detect);
      Replica replica = new Replica(cypher, "ids");
      for (int stops = 0; stops < STOPS; ) {
        pointsLeft.set(random.nextInt(smallSegments ? 30 : 9));
        Models doomed = random.nextInt(4) == 0 ? restart(neo4j, models) : models;
        write(neo4j.cypher);
        try {
          call(
              neo4j,
              doomed,
              random.nextInt(5) == 0 ? this::detect : calls -> calls.update("default"));
        } catch (RuntimeException e) {
          assertThat(pointsLeft.get()).as("%s", e).isNegative();
        }
        doomed.stop();
        if (pointsLeft.getAndSet(Integer.MAX_VALUE) < 0) stops++;
        if (hasHalfARecord()) halfWritten++;
        models = start(neo4j);
        call(neo4j, models, calls -> calls.update("default"));
        check(neo4j.cypher);
        replica.check();
      }
      models.stop();
      assertThat(retired).hasSizeGreaterThan(STOPS / 4);
      if (smallSegments) assertThat(halfWritten).isGreaterThan(STOPS / 20);
    } finally {
      pointsLeft.set(Integer.MAX_VALUE);
      neo4j.dbms().unregisterTransactionEventListener("neo4j", points);
      neo4j.restart();
    }
  }

  private boolean hasHalfARecord() {
    try (Transaction tx = neo4j.db().beginTx()) {
      return !Segment.findAll(tx, "default").segments().stream()
          .map(Segment::place)
          .max(Comparator.comparingLong(Place::through))
          .orElseThrow()
          .ends();
    }
  }

  /** Each transaction of a first detect is its last in turn. */
  @Test
  @SuppressWarnings("try")
  void aFirstDetectThatStopsLeavesAWholeModelOrNothing() {
    cypher.run("UNWIND range(100, 199) AS id CREATE (:N {id: id})");
    Plugin.stop(neo4j.db());
    try (SmallSegments small = SmallSegments.begin()) {
      for (int points = 0;
          cypher.count("MATCH (n:N) RETURN count(n.communityId)") == 0;
          points += 2) {
        Models doomed = start(neo4j);
        pointsLeft.set(points);
        if (catchThrowable(() -> call(neo4j, doomed, this::detect)) != null)
          assertThat(pointsLeft.get()).isNegative();
        doomed.stop();
        pointsLeft.set(Integer.MAX_VALUE);
        Models next = start(neo4j);
        Throwable absent =
            catchThrowable(() -> call(neo4j, next, calls -> calls.update("default")));
        next.stop();
        if (absent != null)
          assertThat(cypher.count("MATCH (n) RETURN count(n)")).as("%s", absent).isEqualTo(110);
      }
    }
    neo4j.restart();
    cypher.call("update");
    cypher.checkInvariants(false, true);
  }

  private void detect(ModelCalls calls) {
    calls.detect(new Options(SETTINGS, Definition.DETECT_KEYS));
  }

  private void write(Cypher cypher) {
    int a = random.nextInt(40);
    if (random.nextInt(3) == 0)
      cypher.run("MATCH (n:N) WHERE n.id IN [$a, $a + 1] DETACH DELETE n", "a", a);
    cypher.run(
        "MERGE (a:N {id: $a}) MERGE (b:N {id: $b}) CREATE (a)-[:E]->(b)",
        "a",
        random.nextInt(40),
        "b",
        a);
  }

  private void check(Cypher cypher) {
    cypher.checkInvariants(false, true);
    assertThat(cypher.call("status").integer("keptNodes")).isZero();
    assertThat(cypher.count("MATCH (n:N) WHERE n.inIds[0] = n.communityId RETURN count(n)"))
        .isEqualTo(cypher.ids().size());
    Set<Long> now =
        new HashSet<>(
            cypher
                .one(
                    "UNWIND [0, 1, 2] AS level CALL labelrank.communities({level: level}) YIELD communityId RETURN collect(communityId) AS ids")
                .<Long>list("ids"));
    assertThat(now)
        .isEqualTo(
            cypher.levels("ids").stream()
                .flatMap(ids -> ids.values().stream())
                .collect(Collectors.toSet()));
    assertThat(Collections.disjoint(now, retired)).as("an id came back").isTrue();
    alive.stream().filter(id -> !now.contains(id)).forEach(retired::add);
    alive = now;
  }

  private static void call(Embedded neo4j, Models models, Consumer<ModelCalls> call) {
    try (Transaction tx = neo4j.db().beginTx()) {
      call.accept(new ModelCalls(models, tx, Control.NONE));
    }
  }

  private Models restart(Embedded neo4j, Models running) {
    running.stop();
    return start(neo4j);
  }

  private Models start(Embedded neo4j) {
    GraphDatabaseService real = neo4j.db();
    GraphDatabaseAPI db =
        (GraphDatabaseAPI)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {GraphDatabaseAPI.class},
                (proxy, method, arguments) -> {
                  if (method.getName().equals("beginTx")) point();
                  try {
                    return method.invoke(real, arguments);
                  } catch (InvocationTargetException e) {
                    throw e.getCause();
                  }
                });
    Models models = new Models(neo4j.dbms(), db, Lease.of(real), NullLog.getInstance());
    models.start();
    return models;
  }

  private void point() {
    if (pointsLeft.decrementAndGet() < 0) throw new IllegalStateException("stopped");
  }

  private final class Points extends TransactionEventListenerAdapter<Object> {
    @Override
    public Object beforeCommit(TransactionData data, Transaction tx, GraphDatabaseService db) {
      if (!data.metaData().isEmpty()) point();
      return null;
    }

    @Override
    public void afterCommit(TransactionData data, Object state, GraphDatabaseService db) {
      if (!data.metaData().isEmpty()) point();
    }
  }
}

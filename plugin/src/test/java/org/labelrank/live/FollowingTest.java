package org.labelrank.live;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.RandomWrites;
import org.labelrank.testkit.Replica;
import org.labelrank.testkit.Rounds;
import org.neo4j.graphdb.Transaction;

/**
 * A copy that follows the changes, beside the background updater, stops, held nodes and reused node
 * ids.
 */
class FollowingTest extends EmbeddedTestBase {
  private static final int ROUNDS = Rounds.of(25, 3000);
  private static final String LINK =
      "MERGE (a:U {id: $a}) ON CREATE SET a:N MERGE (b:U {id: $b}) ON CREATE SET b:N CREATE (a)-[:E]->(b)";
  private static final List<String> WRITES =
      List.of(
          LINK,
          LINK,
          LINK,
          LINK,
          "MATCH (n:U {id: $a}) DETACH DELETE n",
          "MATCH (:U {id: $a})-[r]-() DELETE r",
          "MATCH (n:U {id: $a}) REMOVE n:N",
          "MATCH (n:U {id: $a}) SET n:N");

  @Override
  protected boolean needsReusedIds() {
    return true;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "variant: 'components'",
        "variant: 'components', minCommunitySize: 3",
        "levels: 3, maxGroupSize: 4",
        "levels: 2, maxGroupSize: 4, minCommunitySize: 2"
      })
  void aCopyKeptFromTheChangesEqualsTheNodes(String method) {
    Random random = new Random(Long.getLong("seed", 1) + method.length());
    String settings = method + ", nodeLabels: 'N', levelsProperty: 'ids'";
    cypher.call("detect", settings);
    Replica replica = new Replica(cypher, "ids");
    Runnable writes = () -> new RandomWrites(random, WRITES, 20, 60).run(cypher, 8);
    for (int round = 0; round < ROUNDS; round++) {
      writes.run();
      try (Transaction holder = neo4j.db().beginTx()) {
        if (random.nextBoolean())
          holder.execute("MATCH (n:U) WHERE n.id % 2 = 0 SET n.held = true").close();
        replica.follow();
        if (random.nextInt(3) == 0) neo4j.restart();
      }
      neo4j.freeIds();
      if (random.nextInt(4) == 0) neo4j.withoutPlugin(writes);
      if (random.nextInt(8) == 0) cypher.call("detect", settings);
      if (random.nextBoolean()) continue;
      cypher.call("update");
      replica.check();
    }
  }
}

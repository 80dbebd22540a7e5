package org.labelrank.mirror;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Rounds;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.graphdb.Transaction;
import org.neo4j.kernel.impl.transaction.stats.DatabaseTransactionStats;

/** What users do to community nodes while the background updater works. */
class WritePathTest extends EmbeddedTestBase {
  private static final String SETTINGS = "communityLabel: 'C'";
  private static final String UNLINKED =
      "MATCH (n:N) WHERE NOT (n)-[:IN_COMMUNITY]->(:C) RETURN count(n)";

  private void star(int hub, int leaves) {
    cypher.run(
        "CREATE (h:N {id: $hub}) WITH h UNWIND range(1, $n) AS i CREATE (h)-[:E]->(:N:Leaf {id: $hub + i})",
        "hub",
        hub,
        "n",
        leaves);
  }

  private void check() {
    cypher.awaitState("READY");
    cypher.checkInvariants(false, true);
  }

  @Test
  void aWholeNodeSaveKeepsEveryLinkOfALargeCommunity() {
    star(100, Rounds.of(10_000, 60_000));
    cypher.call("detect", SETTINGS);
    String links = "MATCH ()-[r:IN_COMMUNITY]->(c) RETURN [count(r), sum(id(r)), count(c.size)]";
    Object before = value(links);
    cypher.run("MATCH (c:C) SET c = {summary: 'mine'}");
    cypher.awaitState("READY");
    assertThat(value(links)).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SET c = {summary: c.summary}",
        "REMOVE c:_LabelRankCommunity",
        "SET c = {summary: c.summary} REMOVE c:C:_LabelRankCommunity",
        "SET c.labelRankCommunity = 'other', c.retiredVersion = 1"
      })
  void aNodeStaysItsCommunitysWhateverIsRemoved(String edit) {
    cypher.call("detect", SETTINGS + ", levels: 2");
    cypher.call("detect", "name: 'other', writeProperty: 'other'");
    cypher.run("MATCH (c:C) SET c.summary = c.id");
    cypher.run("MATCH (c:C) " + edit);
    check();
    assertThat(value("MATCH (c:C:_LabelRankCommunity) RETURN collect(c.summary = c.id)"))
        .isEqualTo(List.of(true, true, true, true));
    assertThat(cypher.call("update", "name: 'other'").integer("communityCount")).isEqualTo(2);
    assertThat(cypher.count("MATCH (c:C) RETURN count(c.other)")).isZero();
  }

  @Test
  void linksTellWhoseAWipedNodeIsAfterARestart() {
    cypher.call("detect", SETTINGS + ", levels: 3");
    neo4j.withoutPlugin(() -> cypher.run("MATCH (c:C) SET c = {summary: c.id}"));
    cypher.call("update");
    check();
    assertThat(value("MATCH (c:C) RETURN [count(c), collect(DISTINCT c.summary = c.id)]"))
        .hasToString("[6, [true]]");
  }

  @Test
  void aWipedNodeRetiresWithItsSummary() {
    cypher.call("detect", SETTINGS + ", autoUpdate: false");
    cypher.run(
        "MATCH (n:N)-[:IN_COMMUNITY]->(c {id: 1}) SET c = {summary: 'mine'} DETACH DELETE n");
    cypher.call("update");
    assertThat(value("MATCH (c:C {summary: 'mine'}) RETURN [c.size, c.retiredVersion]"))
        .hasToString("[0, 2]");
  }

  @Test
  void aModelsTenantNeverPassesForTheUsers() {
    cypher.run("MATCH (n:N) SET n.org = 'a'");
    cypher.call("detect", SETTINGS + ", tenantProperty: 'org'");
    cypher.call("detect", SETTINGS);
    assertThat(cypher.count("MATCH (c:C) RETURN count(c.tenant)")).isZero();
    cypher.call("detect", SETTINGS + ", tenantProperty: 'org'");
    cypher.call("detect");
    assertThat(cypher.count("MATCH (c:C) RETURN count(c)")).isZero();
  }

  @Test
  void aHeldCommunityNodeHoldsUpNoOtherAndNothingSpins() {
    cypher.call("detect", SETTINGS);
    try (Transaction open = neo4j.db().beginTx()) {
      open.execute("MATCH (c:C {id: 0}) SET c.summary = 'mine'").close();
      cypher.run("MATCH (a:N {id: 1}), (b:N {id: 2}) CREATE (a)-[:E]->(b)");
      cypher.run("MATCH (a:N {id: 7}) CREATE (a)-[:E]->(:N {id: 20})");
      cypher.awaitStatus(any -> cypher.count(UNLINKED) == 0);
      DatabaseTransactionStats stats = neo4j.part(DatabaseTransactionStats.class);
      long before = stats.getNumberOfStartedTransactions();
      LockSupport.parkNanos(500_000_000);
      assertThat(stats.getNumberOfStartedTransactions() - before).isLessThan(50);
      open.commit();
    }
    check();
  }

  @Test
  void thousandsOfHeldNodesHoldUpNoOther() {
    star(100, 9000);
    star(10_000, 9000);
    cypher.call("detect");
    try (Transaction open = neo4j.db().beginTx()) {
      open.execute("MATCH (n:Leaf) SET n.held = true").close();
      cypher.run("MATCH (a:N {id: 100}), (b:N {id: 10000}) CREATE (a)-[:E {weight: 1000000}]->(b)");
      cypher.run("CREATE (:N {id: -1})-[:E]->(:N {id: -2})");
      Row status =
          cypher.awaitStatus(
              now -> cypher.count("MATCH (n:N {id: -1}) RETURN count(n.communityId)") == 1);
      assertThat(status.text("state")).isEqualTo("UPDATING");
    }
    check();
  }

  @Test
  void droppingALargeCommunityFitsInASmallTransaction() {
    star(100, 20_000);
    cypher.call("detect", SETTINGS);
    Config config = neo4j.part(Config.class);
    config.setDynamic(GraphDatabaseSettings.memory_transaction_max_size, 8L << 20, "test");
    try {
      cypher.call("drop", "removeProperties: true");
    } finally {
      config.setDynamic(GraphDatabaseSettings.memory_transaction_max_size, 0L, "test");
    }
    assertThat(value("RETURN [COUNT { (:C) }, COUNT { ()-[:IN_COMMUNITY]->() }]"))
        .hasToString("[0, 0]");
  }

  @Test
  void aRefusedNodeIsNotHalfMadeAndTheMessageHasNames() {
    cypher.call("detect", SETTINGS + ", nodeLabels: 'N'");
    cypher.run("CREATE CONSTRAINT oneId FOR (c:C) REQUIRE c.id IS UNIQUE");
    cypher.run("CREATE (:C {id: 2}), (:N {id: 20})-[:E]->(:N {id: 21})");
    cypher.call("update");
    assertThat(cypher.call("status").text("lastError"))
        .contains("`C`", "`id`", "oneId")
        .doesNotContain("Label[");
    assertThat(cypher.count("MATCH (c:_LabelRankCommunity) RETURN count(c)")).isEqualTo(2);
    cypher.run("MATCH (c:C {id: 2}) DELETE c");
    cypher.call("update");
    check();
  }
}

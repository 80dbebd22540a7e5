package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.testkit.Build;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** Beside APOC, and under settings that are not the defaults. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(300)
class GuestIT {
  private static final Edges TWO = new Edges().clique(0, 5).clique(5, 10).add(0, 5);

  @AutoClose private final LocalServer server = OwnServer.named("guest");
  private final Cypher cypher = new Cypher(server::query);

  @BeforeAll
  void start() throws IOException {
    assumeTrue(Build.isNeo4j5(), "this release of APOC needs Neo4j 5");
    Files.write(
        server.home().resolve("conf/apoc.conf"),
        List.of(
            "apoc.trigger.enabled=true",
            "apoc.import.file.enabled=true",
            "apoc.export.file.enabled=true"));
    // With Hadoop there, the file procedures would need all of its dependencies too.
    server
        .withoutLibrary("hadoop-common")
        .plugin(Build.ROOT.resolve("integration-tests/target/dependency/guava.jar"))
        .plugin(Build.ROOT.resolve("integration-tests/target/dependency/apoc-core.jar"))
        .set("dbms.security.procedures.unrestricted", "apoc.*")
        .start();
  }

  @BeforeEach
  void detect() {
    clear();
    cypher.createNodes(TWO.nodes());
    cypher.createEdges(TWO, 100);
    cypher.call("detect", "levels: 2, communityLabel: 'Community'");
  }

  private void clear() {
    cypher.clear();
    cypher.run("CALL apoc.schema.assert({}, {})");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cypher", "json"})
  void anExportImportsWithItsIdsAndNoFalseEvent(String format) throws IOException {
    cypher.run("CREATE (:N {id: 20})-[:E]->(:N {id: 21}), (:Post {communityId: 'gardening'})");
    cypher.call("update");
    Map<Integer, Long> ids = cypher.ids();
    List<Row> events = cypher.run("CALL labelrank.events()");
    List<String> statements = new ArrayList<>();
    if (format.equals("json")) {
      cypher.run("CALL apoc.export.json.all('all.json')");
      for (String label :
          List.of(
              "N",
              "Post",
              "Community",
              "_LabelRankCommunity",
              "_LabelRankModel",
              "_LabelRankSnapshot"))
        statements.add("CREATE CONSTRAINT FOR (n:" + label + ") REQUIRE n.neo4jImportId IS UNIQUE");
      statements.add("CALL apoc.import.json('all.json')");
    } else {
      cypher.run("CALL apoc.export.cypher.all('all.cypher', {format: 'plain'})");
      statements.addAll(
          List.of(
              Files.readString(server.importFolder().resolve("all.cypher"))
                  .strip()
                  .split(";\n", -1)));
    }
    clear();
    for (String statement : statements) {
      cypher.run(statement);
      cypher.run("CALL labelrank.status()");
    }
    assertThat(cypher.awaitState("READY").integer("keptNodes")).isEqualTo(1);
    assertThat(cypher.ids()).isEqualTo(ids);
    assertThat(cypher.run("CALL labelrank.events()")).isEqualTo(events).hasSize(1);
    assertThat(
            cypher.count("MATCH (n:N)-[:IN_COMMUNITY]->(c) WHERE c.id = n.groupId RETURN count(*)"))
        .isEqualTo(12);
    assertThat(cypher.count("MATCH (c:Community) RETURN count(c)")).isEqualTo(8);
  }

  @Test
  void aBeforeTriggersWritesAreFollowed() {
    cypher.run(
        "CALL apoc.trigger.add('grow', $statement, {phase: 'before'})",
        "statement",
        """
        UNWIND $assignedNodeProperties['communityId'] AS change
        WITH change.node AS n WHERE n.id = 20 MERGE (n)-[:E]->(:N {id: 21})""");
    cypher.run("MATCH (n:N {id: 7}) CREATE (n)-[:E]->(:N {id: 20})");
    cypher.awaitStatus(
        status -> status.integer("nodeCount") == 12 && status.text("state").equals("READY"));
    cypher.run("CALL apoc.trigger.removeAll()");
    cypher.checkInvariants(false, true);
  }

  @Test
  @Order(Integer.MAX_VALUE)
  @LongForm
  void aModelThatTheAllowlistHidesIsWarnedOfAndCanBeStopped() {
    server.stop();
    server.set("dbms.security.procedures.allowlist", "apoc.*").start();
    while (!server.log().contains("-Dlabelrank.updates=false")) LockSupport.parkNanos(50_000_000);

    server.stop();
    server
        .set("dbms.security.procedures.allowlist", "*")
        .jvmOption("-Dlabelrank.updates=false")
        .start();
    cypher.run("CREATE (:Late)");
    cypher.awaitState("READ_ONLY");
    assertThatThrownBy(() -> cypher.call("update")).hasMessageContaining("labelrank.updates=false");
    assertThat(cypher.count("MATCH (n:Late) RETURN count(n.communityId)")).isZero();
    cypher.call("drop");
    assertThat(cypher.run("CALL labelrank.status()")).isEmpty();
  }
}

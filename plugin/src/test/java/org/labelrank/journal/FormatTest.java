package org.labelrank.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.labelrank.Embedded;
import org.labelrank.Fixture;
import org.labelrank.procedures.LogProcedures;
import org.labelrank.procedures.ModelProcedures;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.harness.Neo4j;
import org.neo4j.harness.Neo4jBuilders;

class FormatTest {
  @Test
  void format1OpensWhole(@TempDir Path home) throws IOException {
    String fixture;
    try (InputStream in = FormatTest.class.getResourceAsStream("/format-1.cypher")) {
      fixture = new String(in.readAllBytes(), UTF_8);
    }
    try (Neo4j neo4j =
        Neo4jBuilders.newInProcessBuilder(home)
            .withDisabledServer()
            .withConfig(GraphDatabaseSettings.udc_enabled, false)
            .withProcedure(ModelProcedures.class)
            .withProcedure(LogProcedures.class)
            .withFixture(fixture)
            .build()) {
      Cypher cypher = Embedded.cypherOn(neo4j::defaultDatabaseService);
      for (String name : List.of("default", "classic")) {
        String model = "name: '" + name + "'";
        assertThat(cypher.call("update", model).values())
            .containsEntry("version", 3L)
            .containsEntry("changedNodes", 0L)
            .containsEntry("nodePropertiesWritten", 0L);
        assertThat(cypher.run("CALL labelrank.events({" + model + "})"))
            .extracting(row -> row.text("type"))
            .containsExactly("BIRTH", "DEATH");
        assertThat(cypher.run("CALL labelrank.history({" + model + "})"))
            .extracting(row -> row.integer("nodeCount"))
            .containsExactly(9L, 11L, 9L);
      }
      Row classic = cypher.call("status", "name: 'classic'");
      assertThat(classic.text("state")).isEqualTo("PAUSED");
      assertThat(classic.get("configuration").toString())
          .contains(
              "variant=classic",
              "nodeLabels=[N]",
              "orientation=REVERSE",
              "selfLoopWeight=2.5",
              "writeProperty=gang",
              "membershipProperty=in",
              "eventLimit=7");

      cypher.run("CREATE (:N {id: 30})");
      cypher.call("update");
      assertThat(cypher.ids())
          .containsEntry(0, 0L)
          .containsEntry(8, 1L)
          .as("id 2 is retired")
          .containsEntry(30, 3L);
    }
  }

  @Test
  void format2OpensWhole(@TempDir Path home) throws IOException {
    Fixture fixture = Fixture.named("format-2");
    try (Embedded neo4j = fixture.open(home)) {
      for (String name : List.of("default", "tenants"))
        assertThat(neo4j.cypher.call("update", "name: '" + name + "'").values())
            .containsEntry("changedNodes", 0L)
            .containsEntry("nodePropertiesWritten", 0L);
      fixture.checkAnswers(neo4j.cypher);
    }
  }

  @Test
  void format3OpensWholeAndRemembersWhatItReported(@TempDir Path home) throws IOException {
    Fixture fixture = Fixture.named("format-3");
    try (Embedded neo4j = fixture.open(home)) {
      for (String name : List.of("default", "classic"))
        assertThat(neo4j.cypher.call("update", "name: '" + name + "'").values())
            .containsEntry("changedNodes", 0L)
            .containsEntry("nodePropertiesWritten", 0L);
      fixture.checkAnswers(neo4j.cypher);
      neo4j.cypher.run(
          "MATCH (n:N) WHERE n.id IN [1, 11] CREATE (n)-[:E]->(:N:Account {org: 'a'})");
      neo4j.cypher.call("update");
      assertThat(neo4j.cypher.run("CALL labelrank.alerts()")).hasSize(1);
    }
  }

  @Test
  void format4OpensWholeAndItsCursorsGoOn(@TempDir Path home) throws IOException {
    // This fixture includes the system database, since element ids and so cursors depend on it.
    Fixture fixture = Fixture.named("format-4");
    try (Embedded neo4j = fixture.open(home)) {
      Cypher cypher = neo4j.cypher;
      for (String name : List.of("default", "people"))
        assertThat(cypher.call("update", "name: '" + name + "'").values())
            .containsEntry("changedNodes", 0L)
            .containsEntry("nodePropertiesWritten", 0L);
      fixture.checkAnswers(cypher);

      long cursor = cypher.call("status", "name: 'default'").integer("lastChange");
      cypher.run("MATCH (n:N {id: 1}) CREATE (n)-[:SENT]->(:Payment)-[:TO]->(:N {id: 20})");
      cypher.call("update");
      assertThat(cypher.call("changes", "after: " + cursor).get("to")).isEqualTo(List.of(0L));
      assertThat(cypher.run("CALL labelrank.alerts()")).hasSize(1);
    }
  }

  @Test
  void format4FinishesTheWritesThatAStopLeftOwed(@TempDir Path home) throws IOException {
    Fixture fixture = Fixture.named("release-0.4.0");
    try (Embedded neo4j = fixture.open(home)) {
      Cypher cypher = neo4j.cypher;
      cypher.call("update", "name: 'held'");
      assertThat(cypher.run("MATCH (h:H) RETURN h.heldId AS id ORDER BY h.id"))
          .extracting(row -> row.integer("id"))
          .containsExactly(0L, 0L, 2L, 3L, 4L, 5L, 6L, 6L);
      fixture.checkAnswers(cypher);
    }
  }

  @Test
  void format5OpensWholeWithItsKeysAndItsMerges(@TempDir Path home) throws IOException {
    Fixture fixture = Fixture.named("format-5");
    try (Embedded neo4j = fixture.open(home)) {
      Cypher cypher = neo4j.cypher;
      for (String name : List.of("default", "groups"))
        assertThat(cypher.call("update", "name: '" + name + "'").values())
            .containsEntry("changedNodes", 0L)
            .containsEntry("nodePropertiesWritten", 0L);
      fixture.checkAnswers(cypher);

      String afterNow = "after: " + cypher.call("status", "name: 'default'").integer("lastChange");
      cypher.run(
          "MATCH (old:N {key: 'k10'}), (friend:N {key: 'k9'}) DETACH DELETE old"
              + " CREATE (friend)-[:E]->(:N {id: 10, key: 'k10'})");
      cypher.run("MATCH ()-[wrong:WRONG]->() DELETE wrong");
      cypher.call("update");
      assertThat(cypher.ids())
          .containsEntry(0, 100L)
          .containsEntry(3, 101L)
          .containsEntry(10, 103L);
      assertThat(cypher.run("CALL labelrank.changes({" + afterNow + "})"))
          .extracting(row -> row.text("key"))
          .containsExactlyInAnyOrder("k3", "k4", "k5");
    }
  }
}

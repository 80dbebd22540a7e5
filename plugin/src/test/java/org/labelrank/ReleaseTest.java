package org.labelrank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;

/** What each release stored and offered. The release's own commit made the files read here. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReleaseTest {
  private static final Fixture RELEASE = Fixture.named("release-0.1.0");

  @AutoClose private Embedded neo4j;
  private Cypher cypher;

  @BeforeAll
  void open(@TempDir Path home) throws IOException {
    neo4j = RELEASE.open(home);
    cypher = neo4j.cypher;
  }

  @Test
  void itsDatabaseOpensWholeAndGoesOn() throws IOException {

    for (String model : List.of("name: 'default'", "name: 'classic'")) {
      assertThat(cypher.call("update", model).integer("changedNodes")).isZero();
    }
    RELEASE.checkAnswers(cypher);

    // A change of settings saves the model in the present format.
    cypher.call("configure", "name: 'default'");
    cypher.call("configure", "name: 'classic'");
    neo4j.restartDatabase();
    cypher.awaitState("READY");
    RELEASE.checkAnswers(cypher);

    cypher.run("CREATE (:N {id: 30})-[:E]->(:N {id: 31, communityId: 0})");
    cypher.call("update");
    assertThat(cypher.ids()).as("4 and 5 are retired").containsEntry(30, 6L).containsEntry(31, 6L);
  }

  @Test
  void aDatabaseWithLevelsTenantsAWindowAndSummariesGoesOn(@TempDir Path home) throws IOException {
    Fixture release = Fixture.named("release-0.2.0");
    try (Embedded upgraded = release.open(home)) {
      Cypher stored = upgraded.cypher;
      for (int start = 0; start < 2; start++) {
        for (String model : List.of("name: 'default'", "name: 'classic'")) {
          assertThat(stored.call("update", model).integer("changedNodes")).isZero();
          stored.call("configure", model);
        }
        release.checkAnswers(stored);
        upgraded.restart();
      }
      long summaries = stored.count("MATCH (c:Community) RETURN count(c.summary)");
      upgraded.clock.addAndGet(Duration.ofDays(2).toMillis());
      assertThat(stored.call("update").integer("communityCount"))
          .as("a triangle expired")
          .isEqualTo(7);
      stored.call("drop", "removeProperties: true");
      assertThat(stored.count("MATCH (c:Community) RETURN count(c)")).isEqualTo(summaries);
    }
  }

  @ParameterizedTest
  @CsvSource({"release-0.1.0, 14", "release-0.2.0, 14", "release-0.3.0, 19", "release-0.4.0, 22"})
  void everyProcedureKeyAndColumnIsStillOffered(String release, int count) throws IOException {
    List<String> procedures =
        Files.readAllLines(Fixture.named(release).folder().resolve("procedures.txt"));
    assertThat(procedures).hasSize(count);
    for (String line : procedures) {
      String[] was = line.split(" \\| ", -1);
      Row now =
          cypher.one(
              "SHOW PROCEDURES YIELD name, mode, admin, signature WHERE name = $name",
              "name",
              was[0]);
      assertThat(now.text("mode")).isEqualTo(was[1]);
      assertThat(now.get("admin")).hasToString(was[2]);
      assertThat(now.text("signature")).as("new columns come last").startsWith(was[4]);
      String refusal =
          catchThrowable(() -> cypher.run("CALL " + was[0] + "({zzz: 1})")).getMessage();
      assertThat(refusal.split("[ ,.]+", -1)).as(was[0]).contains(was[3].split(", ", -1));
    }
  }

  @ParameterizedTest
  @CsvSource({"release-0.1.0, 2", "release-0.2.0, 2", "release-0.3.0, 3", "release-0.4.0, 3"})
  void theDefaultsStand(String release, int count) throws IOException {
    List<String> variants =
        Files.readAllLines(Fixture.named(release).folder().resolve("defaults.txt"));
    assertThat(variants).hasSize(count);
    for (String line : variants) {
      String[] was = line.split(" \\| ", -1);
      Row row =
          cypher.one(
              "CALL labelrank.detect({name: 'fresh', nodeLabels: 'Absent', writeProperty: 'fresh', variant: $variant})",
              "variant",
              was[0].equals("multilevel") ? null : was[0]);
      cypher.call("drop", "name: 'fresh'");
      assertThat(((Map<?, ?>) row.get("configuration")).entrySet().stream().map(Object::toString))
          .contains(was[1].split(", ", -1))
          .contains("concurrency=" + Math.min(4, Runtime.getRuntime().availableProcessors()));
    }
  }

  @Test
  void aDatabaseWithComponentsAlertsAndAnotherToolsSchemaGoesOn(@TempDir Path home)
      throws IOException {
    Fixture release = Fixture.named("release-0.3.0");
    try (Embedded upgraded = release.open(home)) {
      Cypher stored = upgraded.cypher;
      for (int start = 0; start < 2; start++) {
        for (String model : List.of("name: 'default'", "name: 'groups'")) {
          assertThat(stored.call("update", model).integer("changedNodes")).isZero();
          stored.call("configure", model);
        }
        release.checkAnswers(stored);
        upgraded.restart();
      }
      String join =
          "MATCH (:Device {id: 103})--(a:Account) WITH a LIMIT 1 UNWIND range(1, $n) AS i CREATE (:N:Account {org: 'b', status: 'open'})-[:USES]->(:N:Device {org: 'b'})<-[:USES]-(a)";
      stored.run(join, "n", 1);
      stored.call("update");
      assertThat(stored.run("CALL labelrank.alerts({after: 2})")).as("reported at 4").isEmpty();
      stored.run(join, "n", 3);
      stored.call("update");
      assertThat(stored.call("alerts", "after: 2").values())
          .containsEntry("sequence", 3L)
          .containsEntry("size", 8L);
    }
  }

  @Test
  void aDatabaseWithChangesMergesFiguresAndDecisionsGoesOn(@TempDir Path home) throws IOException {
    Fixture release = Fixture.named("release-0.4.0");
    try (Embedded upgraded = release.open(home)) {
      Cypher stored = upgraded.cypher;
      for (int start = 0; start < 2; start++) {
        for (String model : List.of("name: 'default'", "name: 'people'", "name: 'held'")) {
          assertThat(stored.call("update", model).integer("changedNodes")).isZero();
          stored.call("configure", model);
        }
        release.checkAnswers(stored);
        upgraded.restart();
      }
      stored.run("MATCH (a:N {id: 0}), (b:N {id: 60}) CREATE (a)-[:E]->(b)");
      stored.run("MATCH (a:N {id: 50}), (b:N) WHERE 50 < b.id < 54 CREATE (a)-[:E]->(b)");
      stored.call("update");
      assertThat(stored.call("alerts", "after: 9").values())
          .as("the ring that grew was reported before")
          .containsEntry("sequence", 10L)
          .containsEntry("communityId", 50L);
      assertThat(stored.call("resolve", "communityIds: 60").integer("communityId")).isZero();
    }
  }
}

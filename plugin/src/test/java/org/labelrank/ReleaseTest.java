package org.labelrank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;

/** What release 0.1.0 (commit ebc70df) stored and offered. That commit made the files read here. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReleaseTest {
  private static final Path RELEASE = Path.of("src/test/resources/release-0.1.0");

  @AutoClose private Embedded neo4j;
  private Cypher cypher;

  @BeforeAll
  void open(@TempDir Path home) throws IOException {
    try (ZipFile zip = new ZipFile(RELEASE.resolve("database.zip").toFile())) {
      for (ZipEntry entry : zip.stream().toList()) {
        Path file = home.resolve("data").resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip.getInputStream(entry), file);
      }
    }
    neo4j = new Embedded(home);
    cypher = neo4j.cypher;
  }

  @Test
  void itsDatabaseOpensWholeAndGoesOn() throws IOException {
    List<String> released = Files.readAllLines(RELEASE.resolve("answers.txt"));
    for (String model : List.of("name: 'default'", "name: 'classic'")) {
      assertThat(cypher.call("update", model).integer("changedNodes")).isZero();
    }
    assertThat(answers(released)).isEqualTo(released);

    // A change of settings saves the model in the present format.
    cypher.call("configure", "name: 'default'");
    cypher.call("configure", "name: 'classic'");
    neo4j.restart();
    cypher.awaitState("READY");
    assertThat(answers(released)).isEqualTo(released);

    cypher.run("CREATE (:N {id: 30})-[:E]->(:N {id: 31, communityId: 0})");
    cypher.call("update");
    assertThat(cypher.ids()).as("4 and 5 are retired").containsEntry(30, 6L).containsEntry(31, 6L);
  }

  private List<String> answers(List<String> released) {
    List<String> lines = new ArrayList<>();
    for (String line : released) {
      if (!line.startsWith("> ")) continue;
      lines.add(line);
      cypher
          .run(line.substring(2))
          .forEach(row -> lines.add(new TreeMap<>(row.values()).toString()));
    }
    return lines;
  }

  @Test
  void everyProcedureKeyAndColumnIsStillOffered() throws IOException {
    List<String> procedures = Files.readAllLines(RELEASE.resolve("procedures.txt"));
    assertThat(procedures).hasSize(14);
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
  @CsvSource(
      delimiter = '|',
      value = {
        "null | variant=multilevel, inflation=1.5, resolution=1.0",
        "classic | variant=classic, inflation=2.0, maxIterations=50, selfLoopWeight=mean, similarityThreshold=0.3"
      },
      nullValues = "null")
  void theDefaultsStand(String variant, String ofTheVariant) {
    String shared =
        "autoUpdate=true, cutoff=0.1, defaultWeight=1.0, eventLimit=10000, historyLimit=1000, membershipProperty=null, name=fresh, nodeLabels=[Absent], orientation=UNDIRECTED, overwrite=false, relationshipTypes=[*], relationshipWeightProperty=weight, seedProperty=null, writeProperty=fresh, concurrency="
            + Math.min(4, Runtime.getRuntime().availableProcessors());
    Row row =
        cypher.one(
            "CALL labelrank.detect({name: 'fresh', nodeLabels: 'Absent', writeProperty: 'fresh', variant: $variant})",
            "variant",
            variant);
    cypher.call("drop", "name: 'fresh'");
    assertThat(((Map<?, ?>) row.get("configuration")).entrySet().stream().map(Object::toString))
        .contains(shared.split(", ", -1))
        .contains(ofTheVariant.split(", ", -1));
  }
}

package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.Embedded;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;

/** Real stops and starts of the database. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LifecycleTest {
  private static final Edges TWO_CLIQUES = new Edges().clique(0, 6).clique(6, 11).add(0, 6);

  @AutoClose private Embedded neo4j;
  private Cypher cypher;

  @BeforeAll
  void start(@TempDir Path home) {
    neo4j = new Embedded(home);
    cypher = neo4j.cypher;
  }

  @BeforeEach
  void load() {
    cypher.clear();
    cypher.load(TWO_CLIQUES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"multilevel", "classic"})
  void aRestartKeepsIdsEventsAndHistoryAndNeverReusesAnId(String variant) {
    cypher.call("detect", "variant: '" + variant + "'");
    cypher.run("CREATE (:N {id: 20})-[:E]->(:N {id: 21})");
    cypher.call("update");
    long retired = cypher.ids().get(20);
    cypher.run("MATCH (n:N) WHERE n.id >= 20 DETACH DELETE n");
    cypher.call("update");
    List<String> questions =
        List.of(
            "CALL labelrank.events()",
            "CALL labelrank.history()",
            "MATCH (n:N) RETURN n.id, n.communityId");
    List<List<Row>> answers = questions.stream().map(cypher::run).toList();
    assertThat(answers.get(0)).hasSize(2);

    neo4j.restartDatabase();
    cypher.awaitState("READY");
    assertThat(questions.stream().map(cypher::run).toList()).isEqualTo(answers);
    cypher.run("CREATE (:N {id: 20})-[:E]->(:N {id: 21})");
    cypher.awaitState("READY");
    assertThat(cypher.ids().get(20)).isGreaterThan(retired);
  }

  @Test
  void theFlagsOfAPausedModelSurviveARestart() {
    cypher.call("detect", "autoUpdate: false");
    cypher.run("MATCH (n:N {id: 7}) CREATE (n)-[:E]->(:N {id: 20})");
    neo4j.restartDatabase();
    assertThat(
            cypher
                .one("CALL labelrank.pending() YIELD node RETURN collect(toString(node.id)) AS ids")
                .<String>list("ids"))
        .contains("7", "20")
        .doesNotContain("3");
    assertThat(cypher.call("status").text("state")).isEqualTo("PAUSED");
    cypher.call("update");
    assertThat(cypher.ids().get(20)).isEqualTo(cypher.ids().get(7));
  }

  @Test
  void aReadOnlyDatabaseIdlesRefusesWritesAndResumes() {
    cypher.call("detect");
    neo4j.setReadOnly(true);
    cypher.awaitState("READ_ONLY");
    for (String procedure : List.of("detect", "update", "configure", "drop")) {
      assertThatThrownBy(() -> cypher.call(procedure)).hasMessageContaining("read-only");
    }
    assertThat(cypher.run("CALL labelrank.communities()")).hasSize(2);
    neo4j.setReadOnly(false);
    cypher.run("CREATE (:N {id: 20})");
    cypher.awaitStatus(
        status -> status.text("state").equals("READY") && status.integer("nodeCount") == 12);
    cypher.checkInvariants(false, true);
  }

  @Test
  void droppingAndStoppingLeaveNoThread() throws InterruptedException {
    cypher.call("detect");
    cypher.call("detect", "name: 'other', writeProperty: 'other'");
    Thread other =
        threads().filter(thread -> thread.getName().endsWith("-other")).findFirst().orElseThrow();
    cypher.call("drop", "name: 'other'");
    other.join(30_000);
    assertThat(threads().map(Thread::getName))
        .containsExactlyInAnyOrder("labelrank-watcher-neo4j", "labelrank-updater-neo4j-default");
    neo4j.close();
    assertThat(threads()).isEmpty();
    neo4j.restartDatabase();
  }

  private static Stream<Thread> threads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("labelrank"));
  }
}

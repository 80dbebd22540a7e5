package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.testkit.Build;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** A database on the move: dumped, loaded elsewhere, and run without the jar. */
@LongForm
class MovingIT {
  @AutoClose private final LocalServer source = OwnServer.named("source").start();
  @AutoClose private final LocalServer target = OwnServer.named("target");

  @Test
  void aDumpResumesElsewhereAndCatchesUpWithWritesMadeWithoutTheJar(@TempDir Path dumps) {
    Cypher here = new Cypher(source::query);
    here.load(new Edges().clique(0, 8).clique(8, 14).clique(14, 19));
    here.call("detect");
    Map<Integer, Long> ids = here.ids();
    source.stop();
    assertThat(source.log()).contains("Stopped.").doesNotContain("WARN  LabelRank", "ERROR");
    source.admin("database", "dump", "neo4j", "--to-path=" + dumps);

    target.admin("database", "load", "neo4j", "--from-path=" + dumps);

    Cypher there = new Cypher(target.withoutLabelRank().start()::query);
    there.run(
        "MATCH (a:N {id: 0}), (gone:N {id: 18}) CREATE (a)-[:E]->(:N {id: 20}) DETACH DELETE gone");
    target.kill();
    target.plugin(Build.JAR).start();
    there.awaitState("READY");
    ids.remove(18);
    ids.put(20, ids.get(0));
    assertThat(there.ids()).isEqualTo(ids);
    there.checkInvariants(false, true);
  }

  @Test
  void withKeysACursorGoesOnInADump(@TempDir Path dumps) {
    Cypher here = new Cypher(source::query);
    here.load(new Edges().clique(0, 8).clique(8, 14));
    here.call("detect", "keyProperty: 'id', levels: 2");
    long cursor = here.call("status").integer("lastChange");
    here.run("MATCH (n:N {id: 3}) CREATE (n)-[:E]->(:N {id: 20})");
    here.call("update");
    source.stop();
    source.admin("database", "dump", "neo4j", "--to-path=" + dumps);
    target.admin("database", "load", "neo4j", "--from-path=" + dumps);

    Cypher there = new Cypher(target.start()::query);
    there.run("MATCH (n:N {id: 13}) DETACH DELETE n");
    there.call("update");
    assertThat(
            there.run(
                "CALL labelrank.changes({after: $after}) YIELD key, node RETURN [key, node.id] AS row",
                "after",
                cursor))
        .extracting(row -> row.get("row"))
        .containsExactly(List.of(20L, 20L), Arrays.asList(13L, null));
  }

  /**
   * The model's node keeps its element id, since it has its old place in the file. The others do
   * not.
   */
  @ParameterizedTest
  @ValueSource(strings = {"null", "'id'"})
  void afterABulkImportOnlyKeysKeepACursorValid(String key) throws IOException {
    Cypher cypher = new Cypher(source::query);
    Edges edges = new Edges().clique(0, 8).clique(8, 14);
    cypher.load(edges);
    cypher.call("detect", "keyProperty: " + key);
    Map<Integer, Long> ids = cypher.ids();
    long cursor = cypher.call("status").integer("lastChange");
    String home = "MATCH (m:_LabelRankModel) RETURN elementId(m) AS id";
    String before = cypher.one(home).text("id");
    List<String> nodes =
        new ArrayList<>(
            List.of(
                ":ID,:LABEL,id:long,communityId:long,labelRankName,labelRankFormat:long,labelRankData"));
    cypher
        .run(
            """
            MATCH (n) WITH n ORDER BY CASE WHEN n:N THEN -n.id ELSE id(n) END
            RETURN [coalesce(n.id, 1000 + id(n)), labels(n)[0], n.id, n.communityId, n.labelRankName, n.labelRankFormat, n.labelRankData] AS cells""")
        .forEach(
            row ->
                nodes.add(
                    row.list("cells").stream()
                        .map(cell -> Objects.toString(cell, ""))
                        .collect(Collectors.joining(","))));
    List<String> links = new ArrayList<>(List.of(":START_ID,:END_ID"));
    edges.forEach((a, b, weight) -> links.add(a + "," + b));
    source.stop();
    source.admin(
        "database",
        "import",
        "full",
        "neo4j",
        "--overwrite-destination",
        "--id-type=integer",
        "--nodes=" + Files.write(source.importFolder().resolve("nodes.csv"), nodes),
        "--relationships=E=" + Files.write(source.importFolder().resolve("links.csv"), links),
        "--report-file=" + source.home().resolve("import.report"));

    source.start();
    cypher.call("update");
    assertThat(cypher.one(home).text("id")).isEqualTo(before);
    assertThat(cypher.ids()).isEqualTo(ids);
    String changes = "CALL labelrank.changes({after: " + cursor + "})";
    if (key.equals("null"))
      assertThatThrownBy(() -> cypher.run(changes)).hasMessageContaining("an import of its model");
    else assertThat(cypher.run(changes)).isEmpty();
  }
}

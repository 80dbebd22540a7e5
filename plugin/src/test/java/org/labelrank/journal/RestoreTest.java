package org.labelrank.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.labelrank.Embedded;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;

/** A data folder is copied, the model goes on, and the copy is put back. */
class RestoreTest {
  private static final String RING = "CREATE (:N)-[:E]->(:N)";

  @Test
  void aCursorFromTheLostFutureIsRefusedForGood(@TempDir Path home, @TempDir Path backup)
      throws IOException {
    long backedUp;
    try (Embedded neo4j = new Embedded(home)) {
      neo4j.cypher.call("detect", "variant: 'components', alerts: {pair: {size: {gte: 2}}}");
      rings(neo4j.cypher, 1);
      backedUp = neo4j.cypher.call("status").integer("lastChange");
    }
    FileUtils.copyDirectory(home.resolve("data").toFile(), backup.resolve("data").toFile());
    long change;
    List<Row> alerts;
    try (Embedded neo4j = new Embedded(home)) {
      rings(neo4j.cypher, 3);
      change = neo4j.cypher.call("status").integer("lastChange");
      alerts = neo4j.cypher.run("CALL labelrank.alerts()");
    }
    try (Embedded restored = new Embedded(backup)) {
      Cypher cypher = restored.cypher;
      for (int round = 0; round < 3; round++, rings(cypher, 4), restored.restart()) {
        assertThatThrownBy(
                () -> cypher.run("CALL labelrank.changes({after: $after})", "after", change))
            .hasMessageContaining("restored");
        assertThatThrownBy(
                () ->
                    cypher.run(
                        "CALL labelrank.alerts({after: $after})",
                        "after",
                        alerts.get(3).get("cursor")))
            .hasMessageContaining("restored");
        assertThat(cypher.run("CALL labelrank.changes({after: $after})", "after", backedUp))
            .hasSize(8 * round);
        for (String column : List.of("cursor", "sequence"))
          assertThat(
                  cypher.run(
                      "CALL labelrank.alerts({after: $after})", "after", alerts.get(0).get(column)))
              .extracting(row -> row.integer("sequence"))
              .isEqualTo(LongStream.range(2, 2 + 4L * round).boxed().toList());
      }
    }
  }

  private static void rings(Cypher cypher, int count) {
    for (int ring = 0; ring < count; ring++) {
      cypher.run(RING);
      cypher.call("update");
    }
  }
}

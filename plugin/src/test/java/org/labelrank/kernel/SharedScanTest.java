package org.labelrank.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.options.Options;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Entity;

/** Each entity must come exactly once, whatever the ids and the indexes are like. */
class SharedScanTest extends EmbeddedTestBase {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void threadsTogetherReadWhatOneWould(boolean withIndexes) {
    cypher.run(
        "UNWIND range(0, 5999) AS i CREATE (:A {i: i})-[:X {i: i}]->(:B:C {i: [i]})<-[:Y]-()");
    // With holes, the ids reach far beyond the count.
    cypher.run("MATCH (a:A)-->(b)<--(c) WHERE a.i % 2000 < 1400 DETACH DELETE a, b, c");
    List<Row> indexes = withIndexes ? List.of() : cypher.run("SHOW LOOKUP INDEXES YIELD name");
    indexes.forEach(index -> cypher.run("DROP INDEX " + index.text("name")));
    try {
      for (String label : Arrays.asList(null, "A", "C", "Unknown"))
        compare(
            (scan, seen) ->
                scan.nodes(
                    label,
                    Control.NONE,
                    node ->
                        seen.add(
                            describe(node) + node.getLabels().toString() + node.hasProperty("i"))));
      for (String type : Arrays.asList(null, "X", "Unknown"))
        compare(
            (scan, seen) ->
                scan.relationships(
                    type,
                    Control.NONE,
                    link ->
                        seen.add(
                            describe(link)
                                + link.getStartNode()
                                + link.getType()
                                + link.getEndNode())));
    } finally {
      cypher.run("CREATE LOOKUP INDEX IF NOT EXISTS FOR (n) ON EACH labels(n)");
      cypher.run("CREATE LOOKUP INDEX IF NOT EXISTS FOR ()-[r]-() ON EACH type(r)");
      cypher.run("CALL db.awaitIndexes()");
    }
  }

  private static String describe(Entity entity) {
    return entity.getElementId() + Options.show(entity.getProperty("i", "none"));
  }

  private void compare(BiConsumer<Scan, Collection<String>> read) {
    List<String> alone = new ArrayList<>();
    Transactions.run(neo4j.db(), tx -> read.accept(Scan.whole(tx), alone));
    Queue<String> together = new ConcurrentLinkedQueue<>();
    try (Workers workers = new Workers(3, Control.NONE)) {
      SharedScan.run(neo4j.db(), 100_000, workers, (tx, share) -> read.accept(share, together));
    }
    assertThat(together.stream().sorted().toList()).isEqualTo(alone.stream().sorted().toList());
  }
}

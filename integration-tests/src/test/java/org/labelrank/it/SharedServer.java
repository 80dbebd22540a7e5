package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.labelrank.demo.Guide;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Datasets;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

/** Tests that share one server process. Each starts with an empty database. */
@Timeout(value = 30, unit = TimeUnit.MINUTES)
abstract class SharedServer {
  static final boolean FULL = Boolean.getBoolean("full");
  static final Guide GUIDE = guide();
  static final LocalServer SERVER =
      GUIDE
          .openIn(OwnServer.named("shared" + System.getProperty("fork", "")))
          .heap("4g")
          .withBrowser(0, 0)
          .start();

  final Cypher cypher = new Cypher(SERVER::query);

  @BeforeEach
  void emptyTheDatabase() {
    cypher.clear();
    cypher.createIndex();
  }

  /** Skips the test if the public graphs are not there. */
  static Datasets datasets() {
    assumeTrue(Datasets.configured().isPresent(), Datasets.MISSING);
    return Datasets.configured().orElseThrow();
  }

  /** Cliques of these sizes on consecutive nodes, each with one link to the next. */
  static Edges cliques(int... sizes) {
    Edges edges = new Edges();
    int first = 0;
    for (int size : sizes) {
      edges.clique(first, first + size);
      if (first > 0) edges.add(first - 1, first);
      first += size;
    }
    return edges;
  }

  /** Links every node in the one range to every node in the other; the ends are exclusive. */
  void join(int fromA, int toA, int fromB, int toB) {
    cypher.run(
        "MATCH (a:N), (b:N) WHERE $fromA <= a.id < $toA AND $fromB <= b.id < $toB CREATE (a)-[:E {joins: true}]->(b)",
        "fromA",
        fromA,
        "toA",
        toA,
        "fromB",
        fromB,
        "toB",
        toB);
  }

  void assertRefused(String statement, String... parts) {
    assertThatThrownBy(() -> cypher.run(statement)).hasMessageContainingAll(parts);
  }

  private static Guide guide() {
    try {
      return new Guide();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

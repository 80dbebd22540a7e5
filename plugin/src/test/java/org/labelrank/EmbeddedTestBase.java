package org.labelrank;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.labelrank.live.Plugin;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Cypher.Row;
import org.labelrank.testkit.Edges;

/**
 * Tests in the shared embedded database. Each starts with two 5-cliques, 0-4 and 5-9, linked by
 * 0-5.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class EmbeddedTestBase {
  public static final Edges TWO_CLIQUES = new Edges().clique(0, 5).clique(5, 10).add(0, 5);

  protected Embedded neo4j;
  protected Cypher cypher;

  @BeforeAll
  void start(@TempDir Path home) throws IOException {
    neo4j = needsReusedIds() ? new Embedded(home) : Embedded.shared();
    cypher = neo4j.cypher;
  }

  @BeforeEach
  protected void load() {
    for (Row constraint : cypher.run("SHOW CONSTRAINTS YIELD name"))
      cypher.run("DROP CONSTRAINT " + constraint.text("name"));
    cypher.clear();
    cypher.load(TWO_CLIQUES);
  }

  @AfterAll
  void stop() {
    if (needsReusedIds()) neo4j.close();
    else Plugin.stop(neo4j.db());
  }

  /**
   * Such tests get their own database. The shared one has so many free ids that none comes back
   * soon.
   */
  protected boolean needsReusedIds() {
    return false;
  }

  protected void assertRefused(String statement, String... parts) {
    assertThatThrownBy(() -> cypher.run(statement)).hasMessageContainingAll(parts);
  }

  /** The one value of the one row, which may be null. */
  protected Object value(String statement, Object... parameters) {
    return cypher.one(statement, parameters).values().values().iterator().next();
  }
}

package org.labelrank.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.testkit.Cypher.Row;

class NodeLoaderTest extends EmbeddedTestBase {
  private static final String SCOPE =
      "nodeLabels: ['A', 'B'], tenantProperty: 'shop', seedProperty: 'seed'";

  @Test
  void threadsThatShareTheNodesReadWhatOneThreadReads() {
    cypher.clear();
    cypher.run(
        """
        UNWIND range(1, 12000) AS i
        CREATE (a:N:A {id: 10 * i, shop: i % 3, seed: 7 * i})-[:E {weight: 1.0}]->(:N:B {id: 10 * i + 1, shop: i % 3}),
          (a)-[:E {weight: 1.0}]->(:N:A:B {id: 10 * i + 2, shop: i % 3})
        """);
    Map<Integer, Long> alone = cypher.stream(SCOPE);
    Row row = cypher.call("detect", SCOPE + ", watchProperties: ['id'], concurrency: 4");

    assertThat(row.integer("nodeCount")).isEqualTo(36_000);
    assertThat(row.integer("communityCount")).isEqualTo(12_000);
    assertThat(cypher.count("MATCH (a:A)-->(b) WHERE b.communityId = a.seed RETURN count(*)"))
        .isEqualTo(24_000);
    assertThat(cypher.ids()).isEqualTo(alone);

    neo4j.restart();
    assertThat(cypher.call("update").integer("nodePropertiesWritten")).isZero();
    assertThat(
            cypher.run(
                "CALL labelrank.communities({touchedSince: $version})",
                "version",
                row.integer("version")))
        .isEmpty();
  }
}

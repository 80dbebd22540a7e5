package org.labelrank.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.labelrank.testkit.Build;
import org.labelrank.testkit.Cypher;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.LocalServer;

@EnabledIfSystemProperty(named = "full", matches = "true", disabledReason = "needs -Dfull=true")
class BesideGdsIT {
  @Test
  void bothPluginsWorkInOneServerAndGdsIdsCarryOver() {
    assumeTrue(Build.isNeo4j5(), "this release of GDS needs Neo4j 5");
    try (LocalServer server =
        Gds.install(new LocalServer(Build.ROOT.resolve("benchmarks/target/servers/beside")))
            .start()) {
      Cypher cypher = new Cypher(server::query);
      cypher.load(new Edges().clique(0, 6).clique(6, 11).add(0, 6));
      Gds gds = new Gds(cypher);
      gds.project();
      gds.write("leiden", "communityId", Map.of());
      Map<Integer, Long> ids = cypher.ids();
      assertThat(
              cypher.call("detect", "seedProperty: 'communityId'").integer("nodePropertiesWritten"))
          .isZero();

      cypher.run("MATCH (n:N {id: 7}) CREATE (n)-[:E]->(:N {id: 20})");
      gds.write("degree", "communityId", Map.of());
      cypher.awaitState("READY");
      ids.put(20, ids.get(7));
      assertThat(cypher.ids()).as("what GDS overwrote is restored").isEqualTo(ids);
    }
  }
}

package org.labelrank.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
}

package org.labelrank.live;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.model.Model;
import org.labelrank.testkit.Generator;
import org.labelrank.work.Control;
import org.labelrank.work.Deferred;
import org.labelrank.work.Workers;

/** A graph whose repairs are too large to run within an update. */
class DeferredWorkerTest extends EmbeddedTestBase {
  private static final String REPAIRER = "labelrank-repairer";

  @Override
  @BeforeEach
  protected void load() {
    cypher.clear();
    cypher.load(Generator.planted(30_000, 1));
    cypher.call("detect", "levels: 2");
  }

  @Test
  void updateReturnsOnlyOnceTheRepairHasLanded() {
    wearEverything();
    long version = cypher.call("update").integer("version");
    assertThat(cypher.call("status").values())
        .containsEntry("state", "READY")
        .containsEntry("version", version);
    // The detect, the commit and the repair.
    assertThat(version).isEqualTo(3);
    cypher.checkInvariants(false, true);
  }

  @Test
  void withoutACallItLandsAmongOtherWrites() {
    wearEverything();
    for (int i = 0; i < 20; i++) cypher.run("MATCH (n:N {id: $id}) DETACH DELETE n", "id", 100 * i);
    cypher.awaitState("READY");
    cypher.checkInvariants(false, true);
  }

  @Test
  void aDropEndsItsThread() {
    Model model = Models.of(neo4j.db()).updater("default").holder.model();
    cypher.call("configure", "autoUpdate: false");
    model.updates().deferredWorker().turnTo(new Endless(), 0);
    assertThat(repairers()).hasSize(1);
    cypher.call("drop");
    assertThat(repairers()).isEmpty();
  }

  /** A real repair could end by itself before the drop. */
  private record Endless() implements Deferred {
    @Override
    public long work() {
      return Long.MAX_VALUE;
    }

    @Override
    public void read(Control control, Runnable pause) {}

    @Override
    public void compute(Workers workers) {
      for (; ; LockSupport.parkNanos(1_000_000)) workers.control().check();
    }

    @Override
    public boolean isComputed() {
      return false;
    }
  }

  private static Stream<Thread> repairers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith(REPAIRER));
  }

  private void wearEverything() {
    cypher.createEdges(Generator.planted(30_000, 2).shuffled(1).slice(0, 6000), 6000);
  }
}

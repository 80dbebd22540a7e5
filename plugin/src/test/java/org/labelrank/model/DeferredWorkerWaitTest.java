package org.labelrank.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.labelrank.EmbeddedTestBase;
import org.labelrank.work.Control;
import org.labelrank.work.Deferred;
import org.labelrank.work.Workers;
import org.neo4j.logging.NullLog;

class DeferredWorkerWaitTest extends EmbeddedTestBase {
  private record Work(long work) implements Deferred {
    @Override
    public void read(Control control, Runnable pause) {}

    @Override
    public void compute(Workers workers) {}

    @Override
    public boolean isComputed() {
      return false;
    }
  }

  @ParameterizedTest
  @CsvSource({"100000, 2, true", "5000000, 10000, true", "5000000, 2, false"})
  void onlyAfterASmallChangeIsLongWorkNotAwaited(long size, int changedNodes, boolean awaited) {
    DeferredWorker deferredWorker =
        new DeferredWorker(
            new Database(neo4j.db(), NullLog.getInstance(), () -> {}), "test", new Guard());
    Work work = new Work(size);
    deferredWorker.turnTo(work, 10_000);
    deferredWorker.turnTo(work, changedNodes);
    deferredWorker.turnTo(work, 0);
    assertThat(deferredWorker.isAwaited()).isEqualTo(awaited);
    deferredWorker.stop();
  }
}

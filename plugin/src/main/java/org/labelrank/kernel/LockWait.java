package org.labelrank.kernel;

import java.util.concurrent.locks.LockSupport;
import org.labelrank.options.Refusal;
import org.labelrank.work.Control;

/** Waits, for a bounded time, for other transactions to let go of nodes. */
public final class LockWait {
  private static final int SECONDS = 30;

  private final Control caller;
  private long deadline;
  private boolean waiting;

  public LockWait(Control caller) {
    this.caller = caller;
  }

  /** Pauses before another try, or refuses with this consequence once time is up. */
  public void pause(String consequence) {
    caller.check();
    if (!waiting) deadline = System.nanoTime() + SECONDS * 1_000_000_000L;
    waiting = true;
    if (System.nanoTime() - deadline > 0) {
      throw new Refusal(
          "Another open transaction has held nodes that LabelRank must write for "
              + SECONDS
              + " seconds; SHOW TRANSACTIONS lists it. "
              + consequence);
    }
    LockSupport.parkNanos(2_000_000);
  }
}

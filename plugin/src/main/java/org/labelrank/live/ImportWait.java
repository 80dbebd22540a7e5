package org.labelrank.live;

import org.labelrank.memory.Job;
import org.labelrank.model.Model;
import org.labelrank.model.StartingPoint;

/** Holds an imported model back until its graph has arrived. */
final class ImportWait {
  private final ModelHolder holder;

  /** When the model may next compare itself with the graph. */
  private long nextLook = System.nanoTime();

  /** The wait has just ended, so the next load still reads an imported copy. */
  private boolean justEnded;

  ImportWait(ModelHolder holder) {
    this.holder = holder;
  }

  /** Whether the next load reads a copy, in which other node ids are no change. */
  boolean readsACopy() {
    return justEnded || holder.state() == State.WAITING;
  }

  /** Looks take at most a fifth of the time. */
  void loaded(long tookNanos) {
    justEnded = false;
    nextLook = System.nanoTime() + 100_000_000 + 4 * tookNanos;
  }

  /**
   * After new commits: has the model loaded again if that is due, and returns how long until it is.
   */
  long lookAgain() {
    if (nextLook - System.nanoTime() <= 0) holder.release();
    return Math.max(0, nextLook - System.nanoTime());
  }

  /** Ends a wait for an import's graph, or for a call to finish a detect. */
  void end(Job job) {
    StartingPoint waiting = holder.state() == State.WAITING ? holder.known() : null;
    if (waiting != null) {
      holder.database.commit(job, own -> waiting.writer().setWaiting(own, false));
      Model model = holder.model();
      // Nodes that came since the load may be copies with labels that it has not met.
      if (model != null && (model.recorder().isDetecting() || model.inbox().hasNotes())) {
        holder.release();
        justEnded = true;
      }
    }
    holder.fire(State.Event.GO_ON);
  }

  void reset() {
    justEnded = false;
  }
}

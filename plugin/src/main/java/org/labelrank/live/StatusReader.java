package org.labelrank.live;

import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.live.Reports.State;
import org.labelrank.memory.Job;
import org.labelrank.model.Model;
import org.labelrank.read.Flags;
import org.labelrank.stored.Unreadable;
import org.labelrank.tracking.Summary;

/** Puts a model's status together from what its updater has published. Takes no model lock. */
final class StatusReader {
  private static final String INTERRUPTED =
      "A detect was interrupted before it wrote all nodes. labelrank.update or a restart finishes it.";

  private static final String WAITING =
      "The model was imported, and waits until the graph matches what it stored. labelrank.update makes it go on with the graph as it is.";

  private StatusReader() {}

  static Reports.@Nullable Status read(
      Keeper keeper, @Nullable Job job, @Nullable Definition detecting, @Nullable String failure) {
    String phase = job == null ? null : job.phase();
    Reports.Progress progress =
        job == null || phase == null ? null : new Reports.Progress(phase, job.percent());
    Model model = keeper.model();
    if (model == null) return unloaded(keeper, progress, detecting, failure);

    // The flags first: a note leaves them only after the figures have taken it over.
    Flags.Waiting waiting = model.flags.waiting();
    Model.Figures figures = model.figures();
    long pending =
        waiting.overflowed()
            ? Math.max(1, figures.summary().nodeCount())
            : waiting.ids().length + (long) figures.owedNodes();
    long lag =
        Math.max(
            waiting.millis(),
            figures.owedNodes() == 0 ? 0 : (System.nanoTime() - figures.owedSince()) / 1_000_000);
    boolean interrupted =
        model.interrupted || (model.publisher.detecting() && !keeper.database.writable);
    State state;
    if (detecting != null) state = State.DETECTING;
    else if (interrupted) state = State.INTERRUPTED;
    else if (!keeper.database.writable) state = State.READ_ONLY;
    else if (failure != null) state = State.FAILED;
    else if (model.waiting) state = State.WAITING;
    else if (model.publisher.detecting()) state = State.DETECTING;
    else if (!model.definition().upkeep().autoUpdate()) state = State.PAUSED;
    else state = pending > 0 ? State.UPDATING : State.READY;

    return new Reports.Status(
        keeper.name,
        state,
        figures.summary(),
        pending,
        lag,
        figures.skipped(),
        figures.kept(),
        figures.refused(),
        figures.bytes(),
        interrupted
            ? INTERRUPTED
            : failure != null ? failure : model.waiting ? WAITING : figures.problems(),
        model.definition(),
        state == State.READY ? null : progress,
        figures.eventFloor(),
        figures.historyFloor());
  }

  private static Reports.@Nullable Status unloaded(
      Keeper keeper,
      Reports.@Nullable Progress progress,
      @Nullable Definition detecting,
      @Nullable String failure) {
    Unreadable unreadable = keeper.unreadable();
    if (unreadable != null) {
      return new Reports.Status(
          keeper.name,
          unreadable.isNewer() ? State.NEWER_FORMAT : State.DAMAGED,
          Summary.NONE,
          0,
          0,
          0,
          0,
          0,
          0,
          unreadable.getMessage(),
          null,
          null,
          0,
          0);
    }
    Keeper.Listing listing = keeper.listing();
    if (listing == null && detecting == null) return null;
    State state =
        detecting != null
            ? State.DETECTING
            : !keeper.database.writable
                ? State.READ_ONLY
                : failure != null ? State.FAILED : State.LOADING;
    Summary summary = listing == null ? Summary.NONE : listing.summary();
    // Until it is loaded, any node may have changed.
    long pending = state == State.READ_ONLY ? 0 : Math.max(1, summary.nodeCount());
    return new Reports.Status(
        keeper.name,
        state,
        summary,
        pending,
        0,
        0,
        0,
        0,
        0,
        failure,
        listing == null ? detecting : listing.definition(),
        progress,
        0,
        0);
  }
}

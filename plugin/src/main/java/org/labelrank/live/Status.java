package org.labelrank.live;

import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.memory.Job;
import org.labelrank.model.Database;
import org.labelrank.model.Model;
import org.labelrank.model.ModelGauges;
import org.labelrank.model.StartingPoint;
import org.labelrank.read.Inbox;

/** A model at a glance. Making one takes no lock of the model's. */
public record Status(
    String name,
    State state,
    ModelGauges gauges,
    long pendingNodes,
    long lagMillis,
    @Nullable String lastError,
    @Nullable Definition definition,
    @Nullable String phase,
    long percent) {
  private static final long MAX_LAG_MILLIS = 60_000;

  /** Whether the ids follow the graph as far as the operator wants them to. */
  boolean isHealthy(Database database) {
    boolean paused = definition != null && !definition.upkeep().autoUpdate();
    return !state.needsHelp() && !database.heldBack && (paused || lagMillis <= MAX_LAG_MILLIS);
  }

  static Status of(
      String name, State state, @Nullable String error, @Nullable Job job, Model model) {
    // The inbox first: a note leaves them only after the gauges have taken it over.
    Inbox.Waiting waiting = model.inbox().waiting();
    ModelGauges gauges = model.gauges();
    long pending =
        waiting.overflowed()
            ? Math.max(1, gauges.summary().nodeCount())
            : waiting.ids().length + (long) gauges.owedNodes();
    long lag =
        Math.max(
            waiting.millis(),
            gauges.owedNodes() == 0 ? 0 : (System.nanoTime() - gauges.owedSince()) / 1_000_000);
    return of(name, state, gauges, pending, lag, error, model.definition(), job);
  }

  static Status of(
      String name,
      State state,
      @Nullable String error,
      @Nullable Job job,
      @Nullable StartingPoint known,
      @Nullable Definition proposed) {
    ModelGauges stored = ModelGauges.of(known == null ? null : known.journal());
    // Until it is loaded, any node may have changed.
    long pending =
        state == State.READ_ONLY || !state.isUsable()
            ? 0
            : Math.max(1, stored.summary().nodeCount());
    return of(
        name, state, stored, pending, 0, error, known == null ? proposed : known.definition(), job);
  }

  private static Status of(
      String name,
      State state,
      ModelGauges gauges,
      long pending,
      long lag,
      @Nullable String error,
      @Nullable Definition definition,
      @Nullable Job job) {
    String problem =
        switch (state) {
          case INTERRUPTED ->
              "A detect was interrupted before it wrote all nodes. labelrank.update or a restart finishes it.";
          case WAITING ->
              "The model was imported, and waits until the graph matches what it stored. labelrank.update makes it go on with the graph as it is.";
          default -> gauges.problems();
        };
    return new Status(
        name,
        state,
        gauges,
        pending,
        lag,
        error != null ? error : problem,
        definition,
        job == null || state == State.READY ? null : job.phase(),
        job == null ? 0 : job.percent());
  }
}

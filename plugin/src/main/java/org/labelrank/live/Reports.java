package org.labelrank.live;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.partition.Variant;
import org.labelrank.tracking.Summary;

/** What the calls on a model return. */
public final class Reports {
  private Reports() {}

  /** A finished detect. */
  public record Detect(
      Summary summary,
      long relationships,
      Variant.Run run,
      long propertiesWritten,
      long loadMillis,
      long computeMillis,
      long writeMillis,
      List<String> warnings) {}

  /** A finished update. */
  public record Update(
      Summary summary,
      int changedNodes,
      int visitedNodes,
      int movedNodes,
      long propertiesWritten) {}

  /** The states of a model, as the procedure reference explains them. */
  public enum State {
    READY,
    UPDATING,
    PAUSED,
    DETECTING,
    LOADING,
    INTERRUPTED,
    WAITING,
    READ_ONLY,
    FAILED,
    DAMAGED,
    NEWER_FORMAT
  }

  /** The long work in hand. */
  public record Progress(String phase, long percent) {}

  /** A model at a glance. */
  public record Status(
      String name,
      State state,
      Summary summary,
      long pendingNodes,
      long lagMillis,
      long skippedRelationships,
      long keptNodes,
      long refusedNodes,
      long bytes,
      @Nullable String lastError,
      @Nullable Definition definition,
      @Nullable Progress progress,
      long eventFloor,
      long historyFloor) {}
}

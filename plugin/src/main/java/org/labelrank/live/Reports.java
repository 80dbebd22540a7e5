package org.labelrank.live;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.Summary;

/** What the calls on a model return. */
public final class Reports {
  private Reports() {}

  /** A finished detect. */
  public record Detect(
      Definition definition,
      Summary summary,
      List<Long> communityCounts,
      long relationships,
      Outcome.Effort effort,
      long propertiesWritten,
      long loadMillis,
      long computeMillis,
      long writeMillis,
      List<String> warnings,
      @Nullable Definition replaced) {}

  /** A finished update. */
  public record Update(
      Summary summary,
      int changedNodes,
      int visitedNodes,
      int movedNodes,
      long propertiesWritten) {}
}

package org.labelrank.live;

import java.util.List;
import org.labelrank.api.Summary;
import org.labelrank.config.Definition;
import org.labelrank.config.SettingsChange;
import org.labelrank.engine.Move;
import org.labelrank.engine.Outcome;
import org.labelrank.model.Impact;
import org.labelrank.model.Solution;

/** What the calls on a model return. */
public final class Reports {
  private Reports() {}

  /** What a search has found. It keeps none of the graph. */
  public record Found(
      Definition definition,
      Summary summary,
      List<Long> communityCounts,
      long relationships,
      Outcome.Effort effort,
      long loadMillis,
      long computeMillis,
      List<String> warnings) {
    public static Found of(Solution solution, List<String> warnings) {
      return new Found(
          solution.definition(),
          solution.view().summary(0),
          solution.view().communityCounts(),
          solution.loaded().relationships(),
          solution.effort(),
          solution.loadNanos() / 1_000_000,
          solution.computeNanos() / 1_000_000,
          warnings);
    }
  }

  /** A finished detect. */
  public record Detect(Found found, long propertiesWritten, long writeMillis) {}

  /** What apply did, or would do. {@code moves} is empty unless the call asks for some. */
  public record Apply(
      SettingsChange change,
      Summary summary,
      List<Long> communityCounts,
      List<String> warnings,
      Impact impact,
      List<Move> moves) {}

  /** A finished update. */
  public record Update(
      Summary summary,
      int changedNodes,
      int visitedNodes,
      int movedNodes,
      long propertiesWritten) {}
}

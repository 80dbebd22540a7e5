package org.labelrank.model;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Summary;
import org.labelrank.engine.View;
import org.labelrank.read.ReadState;
import org.labelrank.warnings.Findings;

/**
 * What {@code status} shows, readable without the lock.
 *
 * @param owedNodes nodes that wait, apart from those in the inbox
 */
public record ModelFigures(
    Summary summary,
    List<Long> communityCounts,
    int owedNodes,
    long owedSince,
    long skipped,
    long kept,
    long refused,
    @Nullable String problems,
    long bytes,
    long eventFloor,
    long historyFloor,
    long lastChange,
    @Nullable Findings findings) {
  /** Of a model that is not in memory. */
  public static ModelFigures of(Checkpoint stored, long lastChange) {
    return new ModelFigures(
        stored.summary(),
        stored.levels().stream().map(level -> (long) level.summary().communityCount()).toList(),
        0,
        0,
        0,
        0,
        0,
        null,
        0,
        0,
        0,
        lastChange,
        null);
  }

  static ModelFigures of(Model model, Summary shown, long owedSince) {
    Publisher publisher = model.publisher();
    ReadState readState = model.readState;
    View view = model.view();
    return new ModelFigures(
        shown,
        view.communityCounts(),
        publisher.owedNodes() + view.flaggedCount(),
        owedSince,
        readState.skipped().count(),
        publisher.ownership.keptNodes().size(),
        publisher.scheduler.refused(),
        problems(model),
        model.engine.bytes()
            + readState.bytes()
            + model.log.bytes()
            + publisher.ownership.bytes()
            + publisher.mirror.bytes(),
        view.events(0, Long.MAX_VALUE).floor(),
        view.history(0, Long.MAX_VALUE).floor(),
        model.log.store().savedHead().last(),
        Findings.of(view, readState));
  }

  private static @Nullable String problems(Model model) {
    String keptExample = model.publisher().backlog.keptExample();
    Publisher publisher = model.publisher();
    ReadState readState = model.readState;
    List<String> problems = new ArrayList<>();
    publisher.backlog.refusal(model.db).or(publisher.mirror::refusal).ifPresent(problems::add);
    if (readState.skipped().example() != null)
      problems.add(readState.skipped().example() + " It is skipped.");
    if (keptExample != null)
      problems.add(
          keptExample
              + ", which it brought into the scope. The value is kept. Remove it to get the model's, narrow the scope, or detect with another property or with overwrite: true.");
    return problems.isEmpty() ? null : String.join(" ", problems);
  }
}

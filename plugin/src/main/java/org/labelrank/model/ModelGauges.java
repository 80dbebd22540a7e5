package org.labelrank.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Summary;
import org.labelrank.engine.View;
import org.labelrank.journal.Floor;
import org.labelrank.journal.Journal;
import org.labelrank.journal.Numbering;
import org.labelrank.journal.Totals;
import org.labelrank.read.ReadState;
import org.labelrank.warnings.Findings;

/**
 * What {@code status} shows, readable without the lock.
 *
 * @param levels as of the latest version that may be shown
 * @param owedNodes nodes that wait, apart from those in the inbox
 */
public record ModelGauges(
    List<Totals.Level> levels,
    @Nullable Journal journal,
    int owedNodes,
    long owedSince,
    long skipped,
    long kept,
    long refused,
    @Nullable String problems,
    long bytes,
    @Nullable Findings findings) {
  /** Of a model that is not in memory. */
  public static ModelGauges of(@Nullable Journal journal) {
    return new ModelGauges(
        journal == null ? List.of(new Totals.Level(Summary.NONE, 0, 0)) : journal.totals().levels(),
        journal,
        0,
        0,
        0,
        0,
        0,
        null,
        0,
        null);
  }

  /** {@code last} are the model's figures until now. */
  static ModelGauges of(Model model, @Nullable ModelGauges last) {
    Publisher publisher = model.publisher();
    Recorder recorder = model.recorder();
    ReadState readState = model.readState;
    View view = model.view();
    return new ModelGauges(
        last != null && recorder.mustBeStored() ? last.levels : levels(view),
        model.journal(),
        publisher.owedNodes() + view.flaggedCount(),
        last != null && last.owedNodes > 0 ? last.owedSince : System.nanoTime(),
        readState.skipped().count(),
        recorder.ownership.keptNodes().size(),
        publisher.scheduler.refused(),
        problems(model),
        model.engine.bytes()
            + readState.bytes()
            + recorder.log.deletions.bytes()
            + recorder.ownership.bytes()
            + publisher.mirror.bytes(),
        Findings.of(view, readState));
  }

  private static List<Totals.Level> levels(View view) {
    return IntStream.range(0, view.levels())
        .mapToObj(
            level ->
                new Totals.Level(
                    view.summary(level),
                    view.events(level, Long.MAX_VALUE).floor(),
                    view.history(level, Long.MAX_VALUE).floor()))
        .toList();
  }

  /** Level 0's. */
  public Summary summary() {
    return levels.get(0).summary();
  }

  public List<Long> communityCounts() {
    return levels.stream().map(level -> (long) level.summary().communityCount()).toList();
  }

  /** The lowest {@code since} that {@code events} accepts at every level. */
  public long eventsSince() {
    return levels.stream().mapToLong(Totals.Level::eventFloor).max().orElse(0);
  }

  /**
   * The same for {@code history}. It covers that of one community once changes have been dropped.
   */
  public long historySince() {
    Floor floor = numbering().floor();
    return levels.stream()
        .mapToLong(Totals.Level::historyFloor)
        .reduce(floor.number() > 0 ? floor.version() : 0, Math::max);
  }

  public Numbering numbering() {
    return journal == null ? Numbering.NONE : journal.numbering();
  }

  public long nextId() {
    return journal == null ? 0 : journal.totals().nextId();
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

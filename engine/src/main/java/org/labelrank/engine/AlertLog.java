package org.labelrank.engine;

import java.util.List;
import java.util.stream.Stream;

/** A model's rules, and the alerts that they have raised. */
final class AlertLog {
  private final Series<Alert> alerts;
  private List<AlertRule> rules = List.of();
  private long last;
  private volatile long lastSaved;

  AlertLog(Series.Slice<Alert> stored) {
    alerts = new Series<>(stored, Alert::sequence);
    last =
        stored.entries().isEmpty()
            ? stored.floor()
            : stored.entries().get(stored.entries().size() - 1).sequence();
    lastSaved = last;
  }

  /** Only those that are saved, so that a crash cannot take back one that was seen. */
  Series.Slice<Alert> after(long sequence) {
    Series.Slice<Alert> all = alerts.after(sequence);
    long saved = lastSaved;
    return new Series.Slice<>(
        all.entries().stream().filter(alert -> alert.sequence() <= saved).toList(), all.floor());
  }

  long last() {
    return last;
  }

  boolean hasUnsaved() {
    return last != lastSaved;
  }

  /** Goes on with rules whose marks the communities have already. */
  void resume(List<AlertRule> known) {
    rules = known;
  }

  /** Replaces the rules. Communities that satisfy a new one now are spared. */
  void declare(List<AlertRule> next, List<LevelLedger> levels) {
    List<String> kept = next.stream().filter(rules::contains).map(AlertRule::name).toList();
    for (int l = 0; l < levels.size(); l++) {
      LevelLedger level = levels.get(l);
      level.marks.retain(kept);
      List<AlertRule> fresh = at(next, l).filter(rule -> !kept.contains(rule.name())).toList();
      for (int c = 0; !fresh.isEmpty() && c < level.ids.partition().bound(); c++) {
        if (!level.ids.isShown(c)) continue;
        Figures figures = level.ids.figures(c);
        for (AlertRule rule : fresh) {
          if (rule.test().test(figures)) level.marks.report(c, rule.name());
        }
      }
    }
    rules = next;
  }

  boolean watches(int level) {
    return at(rules, level).findAny().isPresent();
  }

  /** Raises the alerts of a shown community that has just changed. */
  void judge(int level, LevelLedger ledger, int c, long version, long time) {
    Figures figures = ledger.ids.figures(c);
    for (AlertRule rule : rules) {
      if (rule.level() != level
          || !rule.test().test(figures)
          || ledger.marks.isKnown(c, rule.name())) continue;
      ledger.marks.report(c, rule.name());
      alerts.add(
          new Alert(
              ++last,
              rule.name(),
              version,
              time,
              ledger.ids.id(c),
              level,
              ledger.ids.row(c).tenant(),
              figures));
    }
  }

  private static Stream<AlertRule> at(List<AlertRule> rules, int level) {
    return rules.stream().filter(rule -> rule.level() == level);
  }

  Series.Slice<Alert> checkpoint(boolean whole) {
    return alerts.after(whole ? 0 : lastSaved);
  }

  void saved() {
    lastSaved = last;
  }

  void limit(int most) {
    alerts.limit(most);
  }

  long bytes() {
    return 120L * alerts.size();
  }
}

package org.labelrank.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
  void declare(List<AlertRule> next, List<LevelIds> levels) {
    List<String> kept = next.stream().filter(rules::contains).map(AlertRule::name).toList();
    for (int l = 0; l < levels.size(); l++) {
      LevelIds level = levels.get(l);
      List<AlertRule> fresh = at(next, l).filter(rule -> !kept.contains(rule.name())).toList();
      for (int c = 0; c < level.partition().bound(); c++) {
        if (level.marks(c).isEmpty() && (fresh.isEmpty() || !level.isShown(c))) continue;
        Map<String, Long> marks = new HashMap<>(level.marks(c));
        marks.keySet().retainAll(kept);
        Figures figures = level.figures(c);
        for (AlertRule rule : fresh) {
          if (level.isShown(c) && rule.test().test(figures))
            marks.put(rule.name(), Marks.mark(figures.size(), level.id(c)));
        }
        level.setMarks(c, marks);
      }
    }
    rules = next;
  }

  boolean watches(int level) {
    return at(rules, level).findAny().isPresent();
  }

  /**
   * Raises the alerts of a community that has just changed, and adds to the marks that it inherits.
   */
  void judge(
      int level,
      CommunityTable.Row row,
      Figures figures,
      Map<String, Long> marks,
      long version,
      long time) {
    for (AlertRule rule : rules) {
      if (rule.level() != level
          || figures.size() < 2 * Marks.size(marks.getOrDefault(rule.name(), 0L))
          || !rule.test().test(figures)) continue;
      marks.put(rule.name(), Marks.mark(figures.size(), row.id()));
      alerts.add(
          new Alert(++last, rule.name(), version, time, row.id(), level, row.tenant(), figures));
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

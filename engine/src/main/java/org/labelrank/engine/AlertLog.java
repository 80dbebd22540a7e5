package org.labelrank.engine;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.HubFilter;

/** A model's rules, and the alerts that they have raised. */
final class AlertLog {
  private final Series<Alert> alerts;
  private List<AlertRule> rules = List.of();
  private long last;
  private long lastSaved;

  private final @Nullable HubFilter hubs;

  /** Gives the living id that an id stands for. */
  private final LongUnaryOperator resolve;

  AlertLog(Series.Slice<Alert> stored, @Nullable HubFilter hubs, LongUnaryOperator resolve) {
    this.resolve = resolve;
    this.hubs = hubs;
    alerts = new Series<>(stored, Alert::sequence);
    last =
        stored.entries().isEmpty()
            ? stored.floor()
            : stored.entries().get(stored.entries().size() - 1).sequence();
    lastSaved = last;
  }

  Series.Slice<Alert> after(long sequence) {
    return alerts.after(sequence);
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
    List<String> kept =
        next.stream()
            .filter(rule -> rules.stream().anyMatch(rule::continues))
            .map(AlertRule::name)
            .toList();
    for (int l = 0; l < levels.size(); l++) {
      LevelLedger level = levels.get(l);
      level.marks.retain(kept);
      List<AlertRule> fresh = at(next, l).filter(rule -> !kept.contains(rule.name())).toList();
      for (AlertRule rule : fresh) {
        if (hubs != null && rule.isAboutHubs())
          hubs.hubs().forEach(node -> new HubAlerts(hubs, level).remember(node, rule, last + 1));
      }
      for (int c = 0; !fresh.isEmpty() && c < level.ids.partition().bound(); c++) {
        if (!level.ids.isShown(c)) continue;
        Figures figures = level.ids.figures(c);
        for (AlertRule rule : fresh) {
          if (!rule.isAboutHubs() && rule.test().test(figures))
            level.marks.report(c, rule.name(), false);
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
      if (!fires(rule, level, ledger, c, figures)) continue;
      ledger.marks.report(c, rule.name(), true);
      alerts.add(
          new Alert(
              ++last,
              rule.name(),
              version,
              time,
              ledger.ids.id(c),
              level,
              ledger.ids.row(c).tenant(),
              figures,
              Alert.NO_NODE));
    }
  }

  /** Whether a shown community would raise an alert, if it were judged. */
  boolean isUnreported(int level, LevelLedger ledger, int c) {
    Figures figures = ledger.ids.figures(c);
    return rules.stream().anyMatch(rule -> fires(rule, level, ledger, c, figures));
  }

  private boolean fires(AlertRule rule, int level, LevelLedger ledger, int c, Figures figures) {
    return rule.level() == level
        && !rule.isAboutHubs()
        && rule.test().test(figures)
        && !ledger.marks.isKnown(c, rule.name(), resolve);
  }

  boolean watchesHubs(int level) {
    return hubs != null && at(rules, level).anyMatch(AlertRule::isAboutHubs);
  }

  /** Whether the node would raise an alert, if it were judged. */
  boolean isUnreportedHub(int level, LevelLedger ledger, int node) {
    return hubs != null
        && at(rules, level)
            .anyMatch(
                rule -> rule.isAboutHubs() && new HubAlerts(hubs, ledger).hasPassed(node, rule));
  }

  /**
   * Raises the alerts of a node that may have crossed its cap. {@code formerId} is the community
   * that it was in.
   */
  void judgeHub(int level, LevelLedger ledger, int node, long formerId, long version, long time) {
    HubAlerts judged = new HubAlerts(requireNonNull(hubs), ledger);
    for (AlertRule rule : at(rules, level).filter(AlertRule::isAboutHubs).toList()) {
      boolean passed = judged.hasPassed(node, rule);
      judged.remember(node, rule, last + 1);
      if (passed)
        alerts.add(
            new Alert(
                ++last,
                rule.name(),
                version,
                time,
                formerId,
                level,
                ledger.ids.graph().tenants().keyOf(node),
                judged.figures(node),
                ledger.ids.graph().identities().of(node)));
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

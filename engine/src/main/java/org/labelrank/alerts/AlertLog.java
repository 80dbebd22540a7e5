package org.labelrank.alerts;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Alert;
import org.labelrank.api.AlertRule;
import org.labelrank.api.Series;
import org.labelrank.figures.FigureValues;
import org.labelrank.graph.HubFilter;

/** A model's rules, and the alerts that they have raised. */
public final class AlertLog {
  private final Series<Alert> alerts;
  private List<AlertRule> rules = List.of();
  private long last;
  private long lastSaved;

  private final @Nullable HubFilter hubs;

  /** Gives the living id that an id stands for. */
  private final LongUnaryOperator resolve;

  public AlertLog(Series.Slice<Alert> stored, @Nullable HubFilter hubs, LongUnaryOperator resolve) {
    this.resolve = resolve;
    this.hubs = hubs;
    alerts = new Series<>(stored, Alert::sequence);
    last =
        stored.entries().isEmpty()
            ? stored.floor()
            : stored.entries().get(stored.entries().size() - 1).sequence();
    lastSaved = last;
  }

  public Series.Slice<Alert> after(long sequence) {
    return alerts.after(sequence);
  }

  public long last() {
    return last;
  }

  public boolean hasUnsaved() {
    return last != lastSaved;
  }

  /** Goes on with rules whose marks the communities have already. */
  public void resume(List<AlertRule> known) {
    rules = known;
  }

  /** Replaces the rules. Communities that satisfy a new one now are spared. */
  public void declare(List<AlertRule> next, List<Marks> levels) {
    List<String> kept =
        next.stream()
            .filter(rule -> rules.stream().anyMatch(rule::continues))
            .map(AlertRule::name)
            .toList();
    for (int l = 0; l < levels.size(); l++) {
      Marks marks = levels.get(l);
      marks.retain(kept);
      List<AlertRule> fresh = at(next, l).filter(rule -> !kept.contains(rule.name())).toList();
      for (AlertRule rule : fresh) {
        if (hubs != null && rule.isAboutHubs())
          hubs.hubs().forEach(node -> new HubAlerts(hubs, marks).remember(node, rule, last + 1));
      }
      for (int c = 0; !fresh.isEmpty() && c < marks.ids.partition().bound(); c++) {
        if (!marks.ids.isShown(c)) continue;
        FigureValues figures = marks.ids.figures(c);
        for (AlertRule rule : fresh) {
          if (!rule.isAboutHubs() && rule.test().test(figures)) marks.report(c, rule.name(), false);
        }
      }
    }
    rules = next;
  }

  public boolean watches(int level) {
    return at(rules, level).findAny().isPresent();
  }

  /** Raises the alerts of a shown community that has just changed. */
  public void judge(int level, Marks marks, int c, long version, long time) {
    FigureValues figures = marks.ids.figures(c);
    for (AlertRule rule : rules) {
      if (!fires(rule, level, marks, c, figures)) continue;
      marks.report(c, rule.name(), true);
      alerts.add(
          new Alert(
              ++last,
              rule.name(),
              version,
              time,
              marks.ids.id(c),
              level,
              marks.ids.row(c).tenant(),
              figures,
              Alert.NO_NODE));
    }
  }

  /** Whether a shown community would raise an alert, if it were judged. */
  public boolean isUnreported(int level, Marks marks, int c) {
    FigureValues figures = marks.ids.figures(c);
    return rules.stream().anyMatch(rule -> fires(rule, level, marks, c, figures));
  }

  private boolean fires(AlertRule rule, int level, Marks marks, int c, FigureValues figures) {
    return rule.level() == level
        && !rule.isAboutHubs()
        && rule.test().test(figures)
        && !marks.isKnown(c, rule.name(), resolve);
  }

  public boolean watchesHubs(int level) {
    return hubs != null && at(rules, level).anyMatch(AlertRule::isAboutHubs);
  }

  /** Whether the node would raise an alert, if it were judged. */
  public boolean isUnreportedHub(int level, Marks marks, int node) {
    return hubs != null
        && at(rules, level)
            .anyMatch(
                rule -> rule.isAboutHubs() && new HubAlerts(hubs, marks).hasPassed(node, rule));
  }

  /**
   * Raises the alerts of a node that may have crossed its cap. {@code formerId} is the community
   * that it was in.
   */
  public void judgeHub(int level, Marks marks, int node, long formerId, long version, long time) {
    HubAlerts judged = new HubAlerts(requireNonNull(hubs), marks);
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
                marks.ids.graph().tenants().keyOf(node),
                judged.figures(node),
                marks.ids.graph().identities().of(node)));
    }
  }

  private static Stream<AlertRule> at(List<AlertRule> rules, int level) {
    return rules.stream().filter(rule -> rule.level() == level);
  }

  public Series.Slice<Alert> checkpoint(boolean whole) {
    return alerts.after(whole ? 0 : lastSaved);
  }

  public void saved() {
    lastSaved = last;
  }

  public void limit(int most) {
    alerts.limit(most);
  }

  public long bytes() {
    return 120L * alerts.size();
  }
}

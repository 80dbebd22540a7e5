package org.labelrank.alerts;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Alert;
import org.labelrank.api.AlertRule;
import org.labelrank.figures.Figure;
import org.labelrank.figures.FigureValues;
import org.labelrank.graph.HubFilter;
import org.labelrank.graph.NodeIndex;

/**
 * Judges nodes under the rules about hubs. A node's mark under such a rule is the sequence of its
 * first alert: positive while it is a hub, and negative after that, when it may fire again.
 */
public record HubAlerts(HubFilter hubs, Marks marks) {
  /** Whether the node is a hub under the rule, and is not marked as one. */
  boolean hasPassed(int node, AlertRule rule) {
    return isHub(node, rule) && mark(node, rule) <= 0;
  }

  /**
   * Has the node's mark say whether it is a hub now. {@code sequence} is that of the next alert.
   */
  void remember(int node, AlertRule rule, long sequence) {
    long mark = mark(node, rule);
    if (isHub(node, rule) != mark > 0) marks.put(node, rule.name(), mark == 0 ? sequence : -mark);
  }

  /** The degree stands for the size, and there are no other figures. */
  FigureValues figures(int node) {
    List<@Nullable Object> values =
        new ArrayList<>(Collections.nCopies(Figure.BUILT_IN.size(), null));
    values.set(Figure.BUILT_IN.indexOf(Figure.SIZE), (long) hubs.degree(node));
    return new FigureValues(Figure.names(Figure.BUILT_IN), values);
  }

  public static boolean isNodeOf(Alert alert, int node, Marks marks) {
    long first =
        node == NodeIndex.ABSENT ? 0 : Math.abs(marks.of(node).getOrDefault(alert.rule(), 0L));
    return first > 0 && first <= alert.sequence();
  }

  private boolean isHub(int node, AlertRule rule) {
    return hubs.isHub(node) && marks.ids.graph().values().number(node, rule.hubColumn()) == 1;
  }

  private long mark(int node, AlertRule rule) {
    return marks.of(node).getOrDefault(rule.name(), 0L);
  }
}

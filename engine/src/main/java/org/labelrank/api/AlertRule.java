package org.labelrank.api;

import java.util.function.Predicate;
import org.labelrank.figures.FigureValues;

/**
 * What a community of one level must come to satisfy. Equal rules are the same rule.
 *
 * @param hubColumn {@link #NO_COLUMN}; or the rule is about nodes that pass their cap, among those
 *     with a 1 in this column of their values
 */
public record AlertRule(String name, int level, Predicate<FigureValues> test, int hubColumn) {
  public static final int NO_COLUMN = -1;

  public AlertRule(String name, int level, Predicate<FigureValues> test) {
    this(name, level, test, NO_COLUMN);
  }

  public boolean isAboutHubs() {
    return hubColumn != NO_COLUMN;
  }

  /** Whether it is that rule, even if "the finest" has become another level. */
  public boolean continues(AlertRule earlier) {
    return name.equals(earlier.name) && test.equals(earlier.test);
  }
}

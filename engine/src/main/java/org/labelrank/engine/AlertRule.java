package org.labelrank.engine;

import java.util.function.Predicate;

/** What a community of one level must come to satisfy. Equal rules are the same rule. */
public record AlertRule(String name, int level, Predicate<Figures> test) {
  /** Whether it is that rule, even if "the finest" has become another level. */
  boolean continues(AlertRule earlier) {
    return name.equals(earlier.name) && test.equals(earlier.test);
  }
}

package org.labelrank.config;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Figure;
import org.labelrank.engine.Figures;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Filter;
import org.labelrank.values.Scalar;

/**
 * A filter over a community's figures.
 *
 * @param level -1 for the finest
 */
public record Rule(Filter filter, int level) implements Predicate<Figures> {
  private static final int MAX_RULES = 16;
  private static final List<String> FIGURES = Figure.names(Figure.BUILT_IN);
  private static final String EXPECTED =
      "a map from at most " + MAX_RULES + " names to rules, such as {ring: {size: {gte: 5}}}";

  /** By name, in order. */
  static Map<String, Rule> parseAll(Options options) {
    Map<String, @Nullable Object> given = options.map("alerts", EXPECTED);
    if (given.size() > MAX_RULES) throw options.invalid("alerts", EXPECTED);
    Map<String, Rule> rules = new TreeMap<>();
    given.forEach(
        (name, rule) ->
            rules.put(
                name,
                Options.nested(
                    "'alerts." + name + "'",
                    rule,
                    Definition.keys(FIGURES, List.of("level")),
                    Rule::parse)));
    return rules;
  }

  private static Rule parse(Options options) {
    Map<String, @Nullable Object> tests = new TreeMap<>();
    FIGURES.stream()
        .filter(options::mentions)
        .forEach(figure -> tests.put(figure, options.get(figure)));
    if (tests.isEmpty())
      throw new Refusal("A rule must test at least one of " + String.join(", ", FIGURES) + ".");
    Filter filter = Filter.parse(tests, "");
    for (Filter.Test test : filter.tests()) {
      if (test.choices().stream().anyMatch(operand -> Scalar.number(operand) == null))
        throw options.invalid(
            test.property(),
            "a number, or a map of ne, gt, gte, lt, lte, in or notIn with numbers");
    }
    return new Rule(filter, (int) options.integer("level", -1, -1, Definition.MAX_LEVELS - 1));
  }

  @Override
  public boolean test(Figures figures) {
    return filter.passes(figures::get);
  }

  Map<String, Object> describe() {
    Map<String, Object> map = requireNonNull(filter.describe());
    map.put("level", (long) level);
    return map;
  }
}

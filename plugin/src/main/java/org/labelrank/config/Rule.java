package org.labelrank.config;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.figures.Figure;
import org.labelrank.figures.FigureKind;
import org.labelrank.figures.FigureValues;
import org.labelrank.figures.ValueOrder;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Filter;
import org.labelrank.values.Scalar;

/**
 * A filter over a community's figures, or a label whose nodes must not pass their cap.
 *
 * @param level -1 for the finest
 * @param figures the user's that it tests, so that a rule over a changed figure is another rule
 */
public record Rule(Filter filter, int level, List<OwnFigure> figures, @Nullable String hubLabel)
    implements Predicate<FigureValues> {
  static final List<String> OTHER_KEYS = List.of("level", "overMaxDegree");
  private static final int MAX_RULES = 16;
  private static final String EXPECTED =
      "a map from at most " + MAX_RULES + " names to rules, such as {ring: {size: {gte: 5}}}";

  /** By name, in order. */
  static Map<String, Rule> parseAll(Options options, List<OwnFigure> figures) {
    List<String> names =
        Definition.keys(
            Figure.names(Figure.BUILT_IN), figures.stream().map(OwnFigure::name).toList());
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
                    Definition.keys(names, OTHER_KEYS),
                    own -> parse(own, names, figures))));
    return rules;
  }

  private static Rule parse(Options options, List<String> names, List<OwnFigure> figures) {
    Map<String, @Nullable Object> tests = new TreeMap<>();
    names.stream()
        .filter(options::mentions)
        .forEach(figure -> tests.put(figure, options.get(figure)));
    String hubLabel = options.optionalName("overMaxDegree");
    if (tests.isEmpty() == (hubLabel == null))
      throw new Refusal(
          "A rule must test at least one of "
              + String.join(", ", names)
              + ", or else name a label under 'overMaxDegree'.");
    Filter filter = Filter.parse(tests, "");
    for (Filter.Test test : filter.tests()) {
      check(
          test,
          figures.stream()
              .filter(own -> own.name().equals(test.property()))
              .map(own -> own.input().type())
              .findFirst()
              .orElse(FigureKind.Input.NUMBER),
          options);
    }
    return new Rule(
        filter,
        (int) options.integer("level", -1, -1, Definition.MAX_LEVELS - 1),
        figures.stream().filter(figure -> tests.containsKey(figure.name())).toList(),
        hubLabel);
  }

  /** Refuses a test that the values of its figure cannot be put to. */
  private static void check(Filter.Test test, FigureKind.Input input, Options options) {
    boolean exists = test.operator().equals("exists");
    switch (input) {
      case CLASS -> {
        if (test.isAboutOrder())
          throw new Refusal(
              "The figure '"
                  + test.property()
                  + "' is a most frequent value, and has no order. Test it with a value, or with ne, in, notIn or exists.");
      }
      case ORDERED -> {
        if (!exists
            && !test.choices().stream()
                .allMatch(
                    operand ->
                        ValueOrder.isOrdered(operand)
                            || Scalar.number(operand) != null
                            || Scalar.time(operand) != null))
          throw options.invalid(
              test.property(),
              "a number or a time, or a map of ne, gt, gte, lt, lte, in or notIn with those");
      }
      default -> {
        if (test.choices().stream().anyMatch(operand -> Scalar.number(operand) == null))
          throw options.invalid(
              test.property(),
              "a number, or a map of ne, gt, gte, lt, lte, in or notIn with numbers");
      }
    }
  }

  @Override
  public boolean test(FigureValues figures) {
    return filter.passes(figures::get);
  }

  Map<String, Object> describe() {
    Map<String, Object> map =
        hubLabel == null
            ? requireNonNull(filter.describe())
            : new TreeMap<>(Map.of("overMaxDegree", hubLabel));
    map.put("level", (long) level);
    return map;
  }
}

package org.labelrank.warnings;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.labelrank.config.Definition;
import org.labelrank.config.OwnFigure;
import org.labelrank.config.Rule;
import org.labelrank.engine.Granularity;
import org.labelrank.figures.Figure;
import org.labelrank.figures.FigureKind;
import org.labelrank.options.Options;
import org.labelrank.options.Spelling;
import org.labelrank.values.Filter;
import org.labelrank.values.Scalar;

/** Finds the alert rules that can never deliver. */
record RuleWarnings(Definition definition) {
  List<String> all() {
    List<String> warnings = new ArrayList<>();
    if (definition.upkeep().eventLimit() == 0 && !definition.upkeep().alerts().isEmpty())
      warnings.add(
          "'eventLimit' is 0, so no alert is kept for a caller to read. Raise it with labelrank.configure.");
    definition
        .upkeep()
        .alerts()
        .forEach(
            (name, rule) -> {
              if (rule.hubLabel() != null && !definition.projection().mayCap(rule.hubLabel()))
                warnings.add(
                    "The rule '"
                        + name
                        + "' can never fire: no 'maxDegree' applies to the label '"
                        + rule.hubLabel()
                        + "'."
                        + Spelling.suggest(
                            rule.hubLabel(), definition.projection().byLabel().keySet()));
              for (String figure : rule.filter().properties()) {
                if (!givesOnlyNumbers(figure, rule)) continue;
                double[] range = range(figure, rule);
                if (!canHold(
                    rule.filter().tests().stream()
                        .filter(test -> test.property().equals(figure))
                        .toList(),
                    range,
                    figure))
                  warnings.add(
                      "The rule '"
                          + name
                          + "' can never fire: no value of '"
                          + figure
                          + "' passes all its tests."
                          + (range[1] == Double.MAX_VALUE
                              ? ""
                              : " It lies between "
                                  + Scalar.canonical(range[0])
                                  + " and "
                                  + Scalar.canonical(range[1])
                                  + "."));
              }
            });
    return warnings;
  }

  private static boolean givesOnlyNumbers(String figure, Rule rule) {
    return rule.figures().stream()
        .noneMatch(own -> own.name().equals(figure) && givesAStoredValue(own));
  }

  private static boolean givesAStoredValue(OwnFigure figure) {
    return Set.of(FigureKind.Input.ORDERED, FigureKind.Input.CLASS).contains(figure.input().type());
  }

  /**
   * The rules that compare a figure with a value of another type. {@code examples} has a stored
   * value by property.
   */
  List<String> aboutTypes(Map<String, Object> examples) {
    List<String> warnings = new ArrayList<>();
    definition
        .upkeep()
        .alerts()
        .forEach(
            (name, rule) -> {
              for (OwnFigure figure : rule.figures()) {
                Object example =
                    givesAStoredValue(figure)
                        ? figure.input().read(examples.get(figure.input().property()))
                        : null;
                rule.filter().tests().stream()
                    .filter(test -> test.property().equals(figure.name()))
                    .flatMap(test -> Stream.ofNullable(test.oddity(example)))
                    .limit(1)
                    .forEach(
                        oddity ->
                            warnings.add(
                                "The rule '"
                                    + name
                                    + "' may never fire: '"
                                    + figure.name()
                                    + "' has values such as "
                                    + Options.show(example)
                                    + ", which "
                                    + oddity
                                    + "."));
              }
            });
    return warnings;
  }

  /** The least and the greatest value that the figure can have. */
  private double[] range(String figure, Rule rule) {
    Granularity granularity = definition.granularity();
    boolean capped =
        granularity.maxGroupSize() != Granularity.NO_CAP
            && granularity.mergeBelow() == Granularity.NO_MERGING
            && (rule.level() < 0 || rule.level() == granularity.levels() - 1);
    return switch (figure) {
      case "size" ->
          new double[] {
            granularity.minCommunitySize(), capped ? granularity.maxGroupSize() : Double.MAX_VALUE
          };
      case "density", "conductance" -> new double[] {0, 1};
      case "innerLinks", "innerWeight" -> new double[] {0, Double.MAX_VALUE};
      default ->
          rule.figures().stream()
                  .anyMatch(own -> own.name().equals(figure) && own.kind().equals(FigureKind.SHARE))
              ? new double[] {0, 1}
              : new double[] {-Double.MAX_VALUE, Double.MAX_VALUE};
    };
  }

  /**
   * The outcome of the tests changes only at their operands, so it is enough to try those and the
   * values beside them.
   */
  private static boolean canHold(List<Filter.Test> tests, double[] range, String figure) {
    boolean whole =
        Figure.BUILT_IN.stream()
            .anyMatch(each -> each.name().equals(figure) && ((Figure.BuiltIn) each).whole());
    DoubleStream operands =
        tests.stream()
            .flatMap(test -> test.choices().stream())
            .flatMap(operand -> Stream.ofNullable(Scalar.number(operand)))
            .mapToDouble(Number::doubleValue);
    return DoubleStream.concat(Arrays.stream(range), operands)
        .flatMap(
            x ->
                whole
                    ? DoubleStream.of(Math.ceil(x) - 1, Math.rint(x), Math.floor(x) + 1)
                    : DoubleStream.of(Math.nextDown(x), x, Math.nextUp(x)))
        .anyMatch(
            x -> x >= range[0] && x <= range[1] && tests.stream().allMatch(test -> test.holds(x)));
  }
}

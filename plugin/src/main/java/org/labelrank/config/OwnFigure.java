package org.labelrank.config;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Figure;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Filter;
import org.labelrank.values.Scalar;

/**
 * A figure over the user's values on a community's members.
 *
 * @param filter what a count or a share counts
 * @param property what a sum or a mean adds up
 * @param since where a member has the time from which its value counts in a replay
 */
public record OwnFigure(
    String name,
    Figure.Aggregate aggregate,
    Filter filter,
    @Nullable String property,
    @Nullable String since) {
  private static final int MAX_FIGURES = 16;
  private static final List<String> AGGREGATES = List.of("count", "share", "sum", "mean");
  private static final String EXPECTED =
      "a map from at most "
          + MAX_FIGURES
          + " names to figures, such as {known: {share: {fraud: true}}, exposure: {sum: 'balance'}}";

  /** In the order of their names. */
  static List<OwnFigure> parseAll(Options options) {
    Map<String, @Nullable Object> given = options.map("figures", EXPECTED);
    if (given.size() > MAX_FIGURES) throw options.invalid("figures", EXPECTED);
    List<String> taken =
        new ArrayList<>(
            Definition.keys(Figure.names(Figure.BUILT_IN), Rule.OTHER_KEYS, MirrorNames.SOURCES));
    List<OwnFigure> figures = new ArrayList<>();
    given.forEach(
        (name, figure) -> {
          if (taken.stream().anyMatch(name::equalsIgnoreCase))
            throw new Refusal(
                "'figures."
                    + name
                    + "' needs another name. These are taken: "
                    + String.join(", ", taken)
                    + ".");
          taken.add(name);
          figures.add(
              Options.nested(
                  "'figures." + name + "'",
                  figure,
                  Definition.keys(AGGREGATES, List.of("since")),
                  own -> parse(name, own)));
        });
    return figures;
  }

  private static OwnFigure parse(String name, Options options) {
    List<String> given = AGGREGATES.stream().filter(key -> options.get(key) != null).toList();
    if (given.size() != 1)
      throw new Refusal(
          "A figure takes exactly one of 'count' or 'share' with a filter, and 'sum' or 'mean' with a property.");
    String key = given.get(0);
    boolean counts = AGGREGATES.indexOf(key) < 2;
    return new OwnFigure(
        name,
        Figure.Aggregate.valueOf(key.toUpperCase(Locale.ROOT)),
        counts ? Filter.parse(options, key) : new Filter(List.of()),
        counts ? null : options.optionalName(key),
        options.optionalName("since"));
  }

  /** What a member with these properties adds, or NaN. */
  public double valueOf(Function<String, @Nullable Object> properties) {
    if (property == null) return filter.passes(properties) ? 1 : 0;
    return number(properties.apply(property));
  }

  /** NaN for anything but a finite number. */
  public static double number(@Nullable Object value) {
    Number number = value == null ? null : Scalar.number(value);
    return number != null && Double.isFinite(number.doubleValue())
        ? number.doubleValue()
        : Double.NaN;
  }

  /** What a member adds before its time {@link #since}. */
  public double valueBefore() {
    return property == null ? 0 : Double.NaN;
  }

  /** Whether a member with this value adds anything. */
  public boolean counts(double value) {
    return Double.compare(value, valueBefore()) != 0;
  }

  public List<String> properties() {
    return property == null ? filter.properties() : List.of(property);
  }

  Map<String, Object> describe() {
    Map<String, Object> map = new TreeMap<>();
    map.put(
        aggregate.name().toLowerCase(Locale.ROOT),
        property != null ? property : requireNonNullElse(filter.describe(), Map.of()));
    if (since != null) map.put("since", since);
    return map;
  }
}

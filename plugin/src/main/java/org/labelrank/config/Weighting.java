package org.labelrank.config;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;
import org.labelrank.values.Filter;
import org.labelrank.values.Scalar;

/**
 * How relationships of one type become links.
 *
 * @param property null gives each the weight 1, before the factor
 * @param filter holds for this type, beside the model's
 * @param timeProperty in place of that of a window or a replay; null for theirs
 * @param decision what such a relationship decides, as a bit of {@link IdentityRules}; or 0
 */
public record Weighting(
    Orientation orientation,
    @Nullable String property,
    double defaultWeight,
    double factor,
    Filter filter,
    @Nullable String timeProperty,
    int decision) {
  /** The keys that one type, or one label of link nodes, takes. */
  static final List<String> OWN_KEYS =
      List.of("weightProperty", "defaultWeight", "factor", "orientation", "filter", "timeProperty");

  public static final String VALID_WEIGHTS = "a number from 0 to 1e290";

  /** Keeps the sum of all weights finite. */
  private static final double MAX_WEIGHT = 1e290;

  public static final Weighting DEFAULTS =
      new Weighting(Orientation.UNDIRECTED, "weight", 1, 1, new Filter(List.of()), null, 0);

  /**
   * This, overridden by the keys that are given. {@code propertyKey} differs by where they stand.
   */
  Weighting with(Options options, String propertyKey) {
    return new Weighting(
        options.get("orientation") == null
            ? orientation
            : Orientation.valueOf(
                options.choice(
                    "orientation", Arrays.stream(Orientation.values()).map(Enum::name).toList())),
        options.mentions(propertyKey) ? options.optionalName(propertyKey) : property,
        options.number("defaultWeight", defaultWeight, Weighting::valid, VALID_WEIGHTS),
        options.number("factor", factor, Weighting::valid, VALID_WEIGHTS),
        Filter.parse(options, "filter"),
        propertyKey.equals("weightProperty") ? options.optionalName("timeProperty") : null,
        0);
  }

  public Weighting deciding(int kind, Filter own) {
    return new Weighting(orientation, property, defaultWeight, factor, own, timeProperty, kind);
  }

  /** The weight that a property value stands for, or NaN if it is no weight. */
  public double weight(@Nullable Object value) {
    if (property == null) return factor;
    Number number = value == null ? null : Scalar.number(value);
    double weight =
        number != null
            ? number.doubleValue()
            : value == null || Scalar.isBlank(value) ? defaultWeight : Double.NaN;
    return valid(weight) && valid(weight * factor) ? weight * factor : Double.NaN;
  }

  static boolean valid(double weight) {
    return weight >= 0 && weight <= MAX_WEIGHT;
  }

  Map<String, @Nullable Object> describe(String propertyKey) {
    Map<String, @Nullable Object> map = new TreeMap<>();
    map.put("orientation", orientation.name());
    map.put(propertyKey, property);
    map.put("defaultWeight", defaultWeight);
    if (!filter.tests().isEmpty()) map.put("filter", filter.describe());
    if (timeProperty != null) map.put("timeProperty", timeProperty);
    if (factor != 1) map.put("factor", factor);
    return map;
  }
}

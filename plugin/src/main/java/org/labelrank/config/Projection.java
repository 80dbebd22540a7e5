package org.labelrank.config;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Which nodes and relationships make the graph, and how they are weighted.
 *
 * @param labels empty for all
 * @param types empty for all
 * @param weightProperty null gives every relationship the weight 1
 */
public record Projection(
    List<String> labels,
    List<String> types,
    Orientation orientation,
    @Nullable String weightProperty,
    double defaultWeight) {

  static final List<String> KEYS =
      List.of(
          "nodeLabels",
          "relationshipTypes",
          "orientation",
          "relationshipWeightProperty",
          "defaultWeight");

  /** Keeps the sum of all weights finite. */
  static final double MAX_WEIGHT = 1e290;

  public static final String VALID_WEIGHTS = "a number from 0 to 1e290";

  // Double.parseDouble alone would also take 'NaN', '1d' and '0x1p3'.
  private static final Pattern DECIMAL =
      Pattern.compile("[\\h\\v]*+([+-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?)?[\\h\\v]*+");

  static Projection parse(Options options) {
    List<String> labels = options.names("nodeLabels");
    if (labels.stream().anyMatch(label -> label.startsWith(OwnNames.LABEL_PREFIX))) {
      throw options.invalid(
          "nodeLabels", "free of labels that start with " + OwnNames.LABEL_PREFIX);
    }
    String weightKey = "relationshipWeightProperty";
    return new Projection(
        labels,
        options.names("relationshipTypes"),
        Orientation.valueOf(
            options.choice(
                "orientation", Arrays.stream(Orientation.values()).map(Enum::name).toList())),
        options.mentions(weightKey) ? options.optionalName(weightKey) : "weight",
        options.number("defaultWeight", 1, Projection::valid, VALID_WEIGHTS));
  }

  public boolean directed() {
    return orientation != Orientation.UNDIRECTED;
  }

  /** The weight that a property value stands for, or NaN if it is no weight. */
  public double weight(@Nullable Object value) {
    if (weightProperty == null) return 1;
    if (value == null) return defaultWeight;
    double weight = Double.NaN;
    if (value instanceof Number number) {
      weight = number.doubleValue();
    } else if (value instanceof String || value instanceof Character) {
      Matcher text = DECIMAL.matcher(value.toString());
      if (text.matches())
        weight = text.group(1) == null ? defaultWeight : Double.parseDouble(text.group(1));
    }
    return valid(weight) ? weight : Double.NaN;
  }

  static boolean valid(double weight) {
    return weight >= 0 && weight <= MAX_WEIGHT;
  }

  void describe(Map<String, @Nullable Object> map) {
    map.put("nodeLabels", labels.isEmpty() ? List.of("*") : labels);
    map.put("relationshipTypes", types.isEmpty() ? List.of("*") : types);
    map.put("orientation", orientation.name());
    map.put("relationshipWeightProperty", weightProperty);
    map.put("defaultWeight", defaultWeight);
  }
}

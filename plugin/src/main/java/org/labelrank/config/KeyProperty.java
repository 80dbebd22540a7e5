package org.labelrank.config;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;
import org.labelrank.values.Key;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;

/**
 * Where nodes have their keys: under one property, under one for each label, or nowhere.
 *
 * @param byLabel in the order in which a node's labels are tried
 */
public record KeyProperty(@Nullable String property, Map<String, String> byLabel) {
  private static final String KEY = "keyProperty";
  private static final String EXPECTED = "a property, or a map from labels to properties";

  static KeyProperty parse(Options options) {
    Object given = options.get(KEY);
    if (given == null || given instanceof String)
      return new KeyProperty(options.optionalName(KEY), Map.of());
    Map<String, String> byLabel = new TreeMap<>();
    options
        .map(KEY, EXPECTED)
        .forEach(
            (label, property) -> {
              if (label.equals(Projection.ALL)
                  || !(property instanceof String name)
                  || name.isBlank()) throw options.invalid(KEY, EXPECTED);
              byLabel.put(label, name);
            });
    if (byLabel.isEmpty()) throw options.invalid(KEY, EXPECTED);
    return new KeyProperty(null, byLabel);
  }

  public boolean isSet() {
    return property != null || !byLabel.isEmpty();
  }

  public List<String> properties() {
    return property != null ? List.of(property) : byLabel.values().stream().distinct().toList();
  }

  /** The value of the node's key, or null. */
  public @Nullable Object read(Node node) {
    if (property != null) return Key.valueOf(node.getProperty(property, null));
    for (Map.Entry<String, String> each : byLabel.entrySet()) {
      Object value =
          node.hasLabel(Label.label(each.getKey()))
              ? Key.valueOf(node.getProperty(each.getValue(), null))
              : null;
      if (value != null) return labelled(each.getKey(), value);
    }
    return null;
  }

  /** The values of all keys that a property's value can give, whatever labels its node had. */
  public List<Object> possibleFrom(Object value) {
    return property != null
        ? List.of(value)
        : byLabel.keySet().stream().map(label -> labelled(label, value)).toList();
  }

  private static Object labelled(String label, Object value) {
    return label + ":" + value;
  }

  void describe(Map<String, @Nullable Object> map) {
    map.put(KEY, byLabel.isEmpty() ? property : byLabel);
  }
}

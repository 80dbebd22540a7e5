package org.labelrank.figures;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A community's figures at one moment. The values are in the order of the names, and null where
 * there is none.
 */
public record FigureValues(List<String> names, List<@Nullable Object> values) {
  public @Nullable Object get(String name) {
    int at = names.indexOf(name);
    return at < 0 ? null : values.get(at);
  }

  /** Of a figure that always has a value. */
  public long whole(String name) {
    return (Long) requireNonNull(get(name));
  }

  /** NaN if it is no number. */
  public double real(String name) {
    return get(name) instanceof Number value ? value.doubleValue() : Double.NaN;
  }

  /** Those that are not built in, by name. */
  public Map<String, @Nullable Object> own() {
    Map<String, @Nullable Object> own = new LinkedHashMap<>();
    for (int f = Figure.BUILT_IN.size(); f < names.size(); f++)
      own.put(names.get(f), values.get(f));
    return own;
  }

  public int size() {
    return (int) whole(Figure.SIZE.name());
  }
}

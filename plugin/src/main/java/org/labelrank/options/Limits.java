package org.labelrank.options;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Bounds what a call may name. Stored definitions are not checked, so older ones still open. */
public final class Limits {
  private static final int MAX_TEXT = 1000;
  private static final int MAX_ITEMS = 1000;

  /** Each watched property is read for every node and relationship. Rows are only looked up. */
  private static final Map<String, Integer> OTHER_MAX_ITEMS =
      Map.of(
          "watchproperties",
          100,
          "nodes",
          1_000_000,
          "keys",
          1_000_000,
          "communityids",
          1_000_000,
          "moves",
          1_000_000);

  private Limits() {}

  public static void check(String key, @Nullable Object value) {
    if (value instanceof String text && text.length() > MAX_TEXT)
      throw new Refusal(
          "'"
              + key
              + "' has text of "
              + text.length()
              + " characters, but at most "
              + MAX_TEXT
              + " are allowed.");
    Collection<?> items =
        value instanceof Map<?, ?> map
            ? map.keySet()
            : value instanceof List<?> list
                ? list
                : value != null && value.getClass().isArray() ? Options.items(value) : List.of();
    int most = OTHER_MAX_ITEMS.getOrDefault(key.toLowerCase(Locale.ROOT), MAX_ITEMS);
    if (items.size() > most)
      throw new Refusal(
          "'" + key + "' has " + items.size() + " values, but at most " + most + " are allowed.");
    items.forEach(item -> check(key, item));
    if (value instanceof Map<?, ?> map) map.forEach((name, item) -> check(key + "." + name, item));
  }
}

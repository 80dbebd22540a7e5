package org.labelrank.options;

import java.lang.reflect.Array;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A procedure's map, read by type. Keys match in any letter case; null means the default. */
public final class Options {
  private final Map<String, @Nullable Object> values = new HashMap<>();

  /** Of a call without keys. */
  public static final Options NONE = new Options(null, List.of());

  /** Refuses any key that is not allowed. */
  public Options(@Nullable Map<String, ? extends @Nullable Object> given, List<String> allowed) {
    if (given == null) return;
    given.forEach(
        (key, value) -> {
          String known =
              allowed.stream()
                  .filter(key::equalsIgnoreCase)
                  .findFirst()
                  .orElseThrow(
                      () ->
                          new Refusal(
                              "Unknown key '"
                                  + key
                                  + "'."
                                  + GdsKeys.answer(key)
                                      .orElseGet(() -> Spelling.suggest(key, allowed))
                                  + " Allowed here: "
                                  + String.join(", ", allowed)
                                  + "."));
          if (values.containsKey(known))
            throw new Refusal("The key '" + known + "' is given twice.");
          values.put(known, value);
        });
  }

  /** A copy in which the key has another value. */
  public Options with(String key, @Nullable Object value) {
    Options copy = new Options(null, List.of());
    copy.values.putAll(values);
    copy.values.put(key, value);
    return copy;
  }

  /** Whether the key is there, even as null. */
  public boolean mentions(String key) {
    return values.containsKey(key);
  }

  public @Nullable Object get(String key) {
    return values.get(key);
  }

  public String modelName() {
    return name("name", "default");
  }

  public String name(String key, String fallback) {
    return Objects.requireNonNullElse(optionalName(key), fallback);
  }

  public @Nullable String optionalName(String key) {
    Object value = get(key);
    return value == null ? null : checkName(key, value, "a non-empty string");
  }

  /** One name or a list of them. The result is empty for all, which '*' also means. */
  public List<String> names(String key) {
    String expected = "a non-empty string or a non-empty list of them";
    List<String> names =
        list(key).stream().map(item -> checkName(key, item, expected)).distinct().toList();
    if (names.isEmpty() && get(key) != null) throw invalid(key, expected);
    return names.contains("*") ? List.of() : names;
  }

  /** The items of a list; a single value counts as a list of one. */
  public List<?> list(String key) {
    Object value = get(key);
    if (value == null) return List.of();
    return value instanceof List<?> items
        ? items
        : value.getClass().isArray() ? items(value) : List.of(value);
  }

  /** The map under the key, with its own keys as given; empty if there is none. */
  public Map<String, @Nullable Object> map(String key, String expected) {
    Object value = get(key);
    if (value == null) return Map.of();
    if (!(value instanceof Map<?, ?> given)) throw invalid(key, expected);
    Map<String, @Nullable Object> map = new TreeMap<>();
    given.forEach((name, item) -> map.put(checkName(key, name, expected), item));
    return map;
  }

  /** Reads a map within a map. Its refusals say where it stands. */
  public static <T> T nested(
      String where, @Nullable Object value, List<String> allowed, Function<Options, T> parse) {
    if (!(value instanceof Map<?, ?> given))
      throw new Refusal(
          where
              + " must be a map of "
              + String.join(", ", allowed)
              + ", but is "
              + show(value)
              + ".");
    Map<String, @Nullable Object> map = new HashMap<>();
    given.forEach((key, item) -> map.put(String.valueOf(key), item));
    try {
      return parse.apply(new Options(map, allowed));
    } catch (Refusal e) {
      throw new Refusal("In " + where + ": " + e.getMessage());
    }
  }

  public boolean flag(String key, boolean fallback) {
    Object value = get(key);
    if (value == null) return fallback;
    if (value instanceof Boolean flag) return flag;
    throw invalid(key, "true or false");
  }

  /** A finite number that passes the test, which {@code expected} describes. */
  public double number(String key, double fallback, DoublePredicate test, String expected) {
    Object value = get(key);
    if (value == null) return fallback;
    if (value instanceof Number number
        && Double.isFinite(number.doubleValue())
        && test.test(number.doubleValue())) return number.doubleValue();
    throw invalid(key, expected);
  }

  public long integer(String key, long fallback, long min, long max) {
    Object value = get(key);
    if (value == null) return fallback;
    Long whole = wholeNumber(value);
    if (whole != null && whole >= min && whole <= max) return whole;
    throw invalid(
        key,
        min == Long.MIN_VALUE
            ? "a whole number"
            : max == Long.MAX_VALUE
                ? "a whole number of at least " + min
                : "a whole number from " + min + " to " + max);
  }

  /** The option as it is spelled in {@code choices}, of which the first is the default. */
  public String choice(String key, List<String> choices) {
    Object value = Objects.requireNonNullElse(get(key), choices.get(0));
    return choices.stream()
        .filter(choice -> value instanceof String text && choice.equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(() -> invalid(key, "one of '" + String.join("', '", choices) + "'"));
  }

  public Refusal invalid(String key, String expected) {
    return new Refusal("'" + key + "' must be " + expected + ", but is " + show(get(key)) + ".");
  }

  /** The value of an integer, or of a float without a fraction. */
  public static @Nullable Long wholeNumber(@Nullable Object value) {
    if (value instanceof Double || value instanceof Float) {
      double number = ((Number) value).doubleValue();
      return number == Math.rint(number) && Math.abs(number) < 0x1p63
          ? Long.valueOf((long) number)
          : null;
    }
    return value instanceof Number number ? Long.valueOf(number.longValue()) : null;
  }

  /** A value as a message shows it. */
  public static String show(@Nullable Object value) {
    String text =
        value instanceof String
            ? "'" + value + "'"
            : String.valueOf(value != null && value.getClass().isArray() ? items(value) : value);
    return text.length() > 100 ? text.substring(0, 100) + "..." : text;
  }

  public static List<Object> items(Object array) {
    return IntStream.range(0, Array.getLength(array)).mapToObj(i -> Array.get(array, i)).toList();
  }

  private String checkName(String key, @Nullable Object value, String expected) {
    if (value instanceof String text && !text.isBlank() && text.indexOf('\0') < 0) return text;
    throw invalid(key, expected);
  }
}

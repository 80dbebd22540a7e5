package org.labelrank.config;

import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;

/**
 * Compares property values and operands as Cypher does. Text also counts as the number or time that
 * it spells.
 */
public final class Scalar {
  // Double.parseDouble alone would also take 'NaN', '1d' and '0x1p3'.
  private static final Pattern DECIMAL =
      Pattern.compile("[\\h\\v]*+([+-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?)?[\\h\\v]*+");
  private static final Pattern INTEGER = Pattern.compile("[+-]?\\d{1,19}");
  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)(?:[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?) ?(Z|[+-]\\d\\d(?::?\\d\\d)?)?(?:\\[([^\\]]+)\\])?)?");

  private static final Pattern BLANK = Pattern.compile("[\\h\\v]*+");

  private Scalar() {}

  /**
   * One form for all values that Cypher holds equal: whole numbers are longs, and arrays are lists.
   */
  public static Object canonical(Object value) {
    if (value instanceof Character) return value.toString();
    if (value instanceof Number number)
      return Objects.<Object>requireNonNullElse(Options.wholeNumber(number), number.doubleValue());
    if (value.getClass().isArray()) return canonical(Options.items(value));
    return value instanceof List<?> items ? items.stream().map(Scalar::canonical).toList() : value;
  }

  static boolean isBlank(Object value) {
    return (value instanceof String || value instanceof Character)
        && BLANK.matcher(value.toString()).matches();
  }

  /** The number that the value is or spells, or null. */
  public static @Nullable Number number(Object value) {
    if (value instanceof Number number) return number;
    if (!(value instanceof String || value instanceof Character)) return null;
    Matcher text = DECIMAL.matcher(value.toString());
    String digits = text.matches() ? text.group(1) : null;
    if (digits == null) return null;
    if (INTEGER.matcher(digits).matches() && new BigInteger(digits).bitLength() < 64)
      return Long.valueOf(digits);
    return Double.valueOf(digits);
  }

  /** The date or date-time that the value is or spells, in UTC if it has no zone; or null. */
  static @Nullable ZonedDateTime time(Object value) {
    if (value instanceof ZonedDateTime time) return time;
    if (value instanceof LocalDateTime time) return time.atZone(ZoneOffset.UTC);
    if (value instanceof LocalDate date) return date.atStartOfDay(ZoneOffset.UTC);
    Matcher text = TIME.matcher(value instanceof String given ? given.strip() : "");
    if (!text.matches()) return null;
    try {
      return LocalDate.parse(text.group(1))
          .atTime(text.group(2) == null ? LocalTime.MIDNIGHT : LocalTime.parse(text.group(2)))
          .atZone(
              ZoneId.of(
                  text.group(3) != null
                      ? text.group(3)
                      : Objects.requireNonNullElse(text.group(4), "Z")));
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Of canonical values. */
  static boolean equal(Object a, Object b) {
    if (a instanceof List<?> left && b instanceof List<?> right)
      return left.size() == right.size()
          && IntStream.range(0, left.size()).allMatch(i -> equal(left.get(i), right.get(i)));
    Integer order = compare(a, b);
    return order != null && order == 0;
  }

  /** Of canonical values; null if they have no order. */
  @SuppressWarnings("unchecked") // both have one class
  static @Nullable Integer compare(Object a, Object b) {
    if (a instanceof Number || b instanceof Number) return compareNumbers(number(a), number(b));
    if (a.getClass() == b.getClass())
      return a instanceof Comparable<?>
          ? Integer.valueOf(((Comparable<Object>) a).compareTo(b))
          : null;
    if (!(a instanceof String || b instanceof String)) return null;
    ZonedDateTime first = time(a);
    ZonedDateTime second = time(b);
    return first == null || second == null
        ? null
        : Integer.valueOf(first.toInstant().compareTo(second.toInstant()));
  }

  private static @Nullable Integer compareNumbers(@Nullable Number a, @Nullable Number b) {
    if (a == null || b == null || Double.isNaN(a.doubleValue()) || Double.isNaN(b.doubleValue()))
      return null;
    if (a.doubleValue() != b.doubleValue()) return Double.compare(a.doubleValue(), b.doubleValue());
    // Large longs differ where their doubles do not.
    return Long.compare(a.longValue(), b.longValue());
  }

  /** As a message names it. */
  public static String type(Object value) {
    if (value instanceof Number) return "a number";
    if (value instanceof String || value instanceof Character) return "text";
    if (value instanceof List<?> || value.getClass().isArray()) return "a list";
    return "a "
        + value
            .getClass()
            .getSimpleName()
            .toLowerCase(Locale.ROOT)
            .replace("localdatetime", "local date-time")
            .replace("zoneddatetime", "date-time")
            .replace("localdate", "date");
  }
}

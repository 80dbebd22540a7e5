package org.labelrank.values;

import it.unimi.dsi.fastutil.HashCommon;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.CypherValues;
import org.labelrank.options.Options;

/**
 * Compares property values and operands as Cypher does. Text also counts as the number, boolean or
 * time that it spells.
 */
public final class Scalar {
  // Double.parseDouble alone would also take 'NaN', '1d' and '0x1p3'.
  private static final Pattern DECIMAL =
      Pattern.compile("[\\h\\v]*+([+-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?)?[\\h\\v]*+");
  private static final Pattern INTEGER = Pattern.compile("[+-]?\\d{1,19}");

  /** Any other text is no time, which spares the parser's exceptions. Nine digits are a count. */
  private static final Pattern TIME = Pattern.compile("(?s)(?!\\d{9})[+-]?\\d{4}.{0,80}");

  private static final Pattern BLANK = Pattern.compile("[\\h\\v]*+");

  private static final Pattern SPACES = Pattern.compile("[\\h\\v]++");

  private Scalar() {}

  /**
   * One form for all values that Cypher holds equal: whole numbers are longs, and arrays are lists.
   */
  public static Object canonical(Object value) {
    if (value instanceof Character || value instanceof UUID) return value.toString();
    if (value instanceof Number number)
      return Objects.<Object>requireNonNullElse(Options.wholeNumber(number), number.doubleValue());
    if (value.getClass().isArray()) return canonical(Options.items(value));
    return value instanceof List<?> items ? items.stream().map(Scalar::canonical).toList() : value;
  }

  public static boolean isBlank(Object value) {
    return (value instanceof String || value instanceof Character)
        && BLANK.matcher(value.toString()).matches();
  }

  /** Blank text, or NaN, which is how pandas writes no value. */
  public static boolean isMissing(Object value) {
    return isBlank(value) || (value instanceof Number number && Double.isNaN(number.doubleValue()));
  }

  /** With each run of spaces, no-break ones too, as one plain space, and none at the ends. */
  static String trim(String text) {
    return SPACES.matcher(text).replaceAll(" ").strip();
  }

  /** One text for all values that differ only in type, case or spaces. */
  public static String loose(Object value) {
    Object form = canonical(value);
    if (form instanceof List<?> items) return items.stream().map(Scalar::loose).toList().toString();
    return trim(form.toString()).toLowerCase(Locale.ROOT);
  }

  /**
   * A hash that only values share which Cypher holds equal. Unlike {@link #hash}, it tells the
   * items of a list apart.
   */
  public static long fingerprint(Object value) {
    if (!(canonical(value) instanceof List<?> items)) return hash(0, "", value);
    long hash = items.size() + 1L;
    for (Object item : items) hash = HashCommon.murmurHash3(hash) + fingerprint(item);
    return HashCommon.murmurHash3(hash);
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
  public static @Nullable ZonedDateTime time(Object value) {
    if (value instanceof ZonedDateTime time) return time;
    if (value instanceof LocalDateTime time) return time.atZone(ZoneOffset.UTC);
    if (value instanceof LocalDate date) return date.atStartOfDay(ZoneOffset.UTC);
    String text = value instanceof String given ? trim(given) : "";
    if (!TIME.matcher(text).matches()) return null;
    // Exports put a space before the time and before its zone.
    String iso =
        text.replaceFirst(" UTC$", "")
            .replaceFirst("^([^T ]+) ", "$1T")
            .replaceFirst(" ([Z+-])", "$1");
    ZonedDateTime time = CypherValues.dateTime(iso);
    // Where the offset and the named zone disagree, the offset counts.
    return time != null || !iso.endsWith("]")
        ? time
        : CypherValues.dateTime(iso.replaceFirst("(Z|[+-][\\d:]+)\\[.*", "$1"));
  }

  private static @Nullable Boolean flag(Object value) {
    String text = loose(value);
    return (text.equals("true") || text.equals("false")) ? Boolean.valueOf(text) : null;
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
  static @Nullable Integer compare(Object a, Object b) {
    if (a instanceof Number || b instanceof Number) return compareNumbers(number(a), number(b));
    if (a.getClass() == b.getClass())
      return a instanceof Comparable<?> ? Integer.valueOf(CypherValues.compare(a, b)) : null;
    if (!(a instanceof String || b instanceof String)) return null;
    if (a instanceof Boolean || b instanceof Boolean) {
      Boolean left = flag(a);
      Boolean right = flag(b);
      return left == null || right == null ? null : Integer.valueOf(left.compareTo(right));
    }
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

  /**
   * Goes on from a hash with a name and a value. Values that Cypher holds equal give the same. It
   * is stored.
   */
  public static long hash(long start, String name, Object value) {
    String text = name + type(value) + canonical(value);
    long hash = start;
    for (int i = 0; i < text.length(); i++) hash = HashCommon.mix(hash + text.charAt(i));
    return hash;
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

package org.labelrank.values;

import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.CypherValues;
import org.labelrank.options.Options;

/**
 * Where an entity has a time.
 *
 * @param unit what a number counts since 1970
 */
public record TimeProperty(String name, TimeUnit unit) {
  /** In place of a time: the value is none. */
  public static final long INVALID = Long.MIN_VALUE;

  public static final long ABSENT = Long.MAX_VALUE;
  public static final String VALID_TIMES = "a date, a date-time, ISO text, or a number since 1970";

  private static final List<String> UNITS =
      List.of("milliseconds", "seconds", "microseconds", "nanoseconds");

  /** Keeps the arithmetic in range: about 30,000 years either way. */
  private static final double MAX_MILLIS = 1e15;

  // From 1973 to 2286, a number fits exactly one unit. Earlier times mirror that.
  private static final double FIRST_PLAUSIBLE = 1e11;
  private static final double LAST_PLAUSIBLE = 1e13;

  public static TimeProperty parse(Options options, String key) {
    String name = options.optionalName(key);
    if (name == null) throw options.invalid(key, "the name of the relationships' time");
    return new TimeProperty(name, unit(options.choice("unit", UNITS)));
  }

  public TimeProperty named(String other) {
    return new TimeProperty(other, unit);
  }

  private static TimeUnit unit(String name) {
    return TimeUnit.valueOf(name.toUpperCase(Locale.ROOT));
  }

  public String unitName() {
    return unit.name().toLowerCase(Locale.ROOT);
  }

  /** In milliseconds since 1970. */
  public long millis(@Nullable Object value) {
    if (value == null || Scalar.isBlank(value)) return ABSENT;
    ZonedDateTime time = calendarTime(value);
    double millis =
        time != null
            ? time.toEpochSecond() * 1000.0 + time.get(ChronoField.MILLI_OF_SECOND)
            : millis(Scalar.number(value), unit);
    return Double.isNaN(millis)
        ? INVALID
        : (long) Math.max(-MAX_MILLIS, Math.min(MAX_MILLIS, millis));
  }

  private static double millis(@Nullable Number number, TimeUnit unit) {
    if (number instanceof Long whole) return (double) unit.toMillis(whole);
    return number == null ? Double.NaN : number.doubleValue() * (unit.toNanos(1) / 1e6);
  }

  /**
   * Whether the value, which {@link #millis} read as this, is a number that likely has another
   * unit, or is no count at all.
   */
  public boolean isImplausible(@Nullable Object value, long millis) {
    return value != null
        && millis != INVALID
        && millis != ABSENT
        && (!isPlausible((double) millis) || spellsAMinute(value))
        && calendarTime(value) == null;
  }

  /** As 202612250016 does, which as milliseconds is a day in 1976. */
  private static boolean spellsAMinute(Object value) {
    Number number = Scalar.number(value);
    return number != null
        && number.doubleValue() >= 19e10
        && number.doubleValue() < 22e10
        && CypherValues.dateTime(Long.toString(number.longValue()).replaceFirst("\\d{8}", "$0T"))
            != null;
  }

  /**
   * Null for a count. Whoever names a unit has counts, even if one such as '200001' also spells a
   * date.
   */
  public @Nullable ZonedDateTime calendarTime(Object value) {
    return value instanceof Number
            || (unit != TimeUnit.MILLISECONDS && Scalar.number(value) != null)
        ? null
        : Scalar.time(value);
  }

  private static boolean isPlausible(double millis) {
    return Math.abs(millis) >= FIRST_PLAUSIBLE && Math.abs(millis) < LAST_PLAUSIBLE;
  }

  /** What to do about an implausible value. */
  public String advice(Object value) {
    if (spellsAMinute(value))
      return "Its digits spell a date and a time. Store a date-time, or text with a T before the hour.";
    return UNITS.stream()
        .filter(other -> isPlausible(millis(Scalar.number(value), unit(other))))
        .findFirst()
        .map(other -> "It would fit unit: '" + other + "'.")
        .orElse("It fits no unit; if its digits spell a date, store a date-time.");
  }
}

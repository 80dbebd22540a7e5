package org.labelrank.config;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;

/**
 * Lets a relationship count until its time is so old.
 *
 * @param inSeconds a number counts seconds since 1970, and not milliseconds
 */
public record Window(String property, Period days, Duration rest, boolean inSeconds) {
  /** In place of an expiry: the value is no time. */
  public static final long INVALID = Long.MIN_VALUE;

  public static final long NEVER = Long.MAX_VALUE;
  public static final String VALID_TIMES = "a date, a date-time, ISO text, or a number since 1970";

  private static final String DURATIONS =
      "a positive duration or ISO text such as 'P30D', of at most 1,000 years";

  /** Keeps the arithmetic in range: about 30,000 years either way. */
  private static final double MAX_MILLIS = 1e15;

  static @Nullable Window parse(Options options) {
    if (options.get("window") == null) return null;
    return Options.nested(
        "'window'", options.get("window"), List.of("property", "duration", "unit"), Window::read);
  }

  private static Window read(Options given) {
    String property = given.optionalName("property");
    if (property == null) throw given.invalid("property", "the name of the relationships' time");
    Object duration = given.get("duration");
    String[] halves = String.valueOf(duration).strip().toUpperCase(Locale.ROOT).split("T", 2);
    boolean seconds = given.choice("unit", List.of("milliseconds", "seconds")).equals("seconds");
    try {
      Window window =
          new Window(
              property,
              halves[0].equals("P") ? Period.ZERO : Period.parse(halves[0]),
              halves.length == 1 ? Duration.ZERO : Duration.parse("PT" + halves[1]),
              seconds);
      long millis = window.expiry(0);
      if (millis > 0
          && millis < 1001 * 366 * 86_400_000L
          && !window.days.isNegative()
          && !window.rest.isNegative()) return window;
    } catch (DateTimeException | ArithmeticException e) {
      throw given.invalid("duration", DURATIONS);
    }
    throw given.invalid("duration", DURATIONS);
  }

  /** When a relationship with this value stops counting, in milliseconds since 1970. */
  public long expiry(@Nullable Object value) {
    if (value == null || Scalar.isBlank(value)) return NEVER;
    ZonedDateTime time = value instanceof Number ? null : Scalar.time(value);
    Number number = time == null ? Scalar.number(value) : null;
    double millis =
        time != null
            ? time.toEpochSecond() * 1000.0 + time.get(ChronoField.MILLI_OF_SECOND)
            : number != null ? number.doubleValue() * (inSeconds ? 1000 : 1) : Double.NaN;
    if (Double.isNaN(millis)) return INVALID;
    long start = (long) Math.max(-MAX_MILLIS, Math.min(MAX_MILLIS, millis));
    if (days.toTotalMonths() == 0)
      return start + days.get(ChronoUnit.DAYS) * 86_400_000L + rest.toMillis();
    return Instant.ofEpochMilli(start)
        .atZone(ZoneOffset.UTC)
        .plus(days)
        .plus(rest)
        .toInstant()
        .toEpochMilli();
  }

  Map<String, Object> describe() {
    String duration =
        rest.isZero()
            ? days.toString()
            : (days.isZero() ? "P" : days.toString()) + rest.toString().substring(1);
    return Map.of(
        "property", property, "duration", duration, "unit", inSeconds ? "seconds" : "milliseconds");
  }
}

package org.labelrank.values;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAmount;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.CypherValues;
import org.labelrank.options.Options;

/** A length of time. Months go by the calendar in UTC. */
public record Span(Period days, Duration rest) {
  private static final long DAY = 86_400_000;

  /** A duration or its text, which is not negative and at most 1,000 years; otherwise null. */
  public static @Nullable Span of(@Nullable Object value) {
    TemporalAmount amount =
        CypherValues.duration(String.valueOf(value).strip().toUpperCase(Locale.ROOT));
    if (amount == null) return null;
    try {
      Span span =
          new Span(
              Period.of(
                      0,
                      Math.toIntExact(amount.get(ChronoUnit.MONTHS)),
                      Math.toIntExact(amount.get(ChronoUnit.DAYS)))
                  .normalized(),
              Duration.ofSeconds(amount.get(ChronoUnit.SECONDS), amount.get(ChronoUnit.NANOS)));
      return span.days.isNegative()
              || span.rest.isNegative()
              || span.after(0, 1) >= 1001 * 366 * DAY
          ? null
          : span;
    } catch (DateTimeException | ArithmeticException e) {
      return null;
    }
  }

  public static Span positive(Options options, String key) {
    Span span = of(options.get(key));
    if (span == null || span.after(0, 1) <= 0)
      throw options.invalid(
          key, "a positive duration or ISO text such as 'P30D', of at most 1,000 years");
    return span;
  }

  /** Equal for all that have the same length in UTC, as a day and 24 hours do. */
  public Span normalized() {
    return new Span(days.withDays(0), rest.plusDays(days.get(ChronoUnit.DAYS)));
  }

  /** The time so many of these later, in milliseconds since 1970. */
  public long after(long millis, int times) {
    long start =
        days.toTotalMonths() == 0
            ? millis
            : Instant.ofEpochMilli(millis)
                .atZone(ZoneOffset.UTC)
                .plusMonths(days.toTotalMonths() * times)
                .toInstant()
                .toEpochMilli();
    return start + times * (days.get(ChronoUnit.DAYS) * DAY + rest.toMillis());
  }

  /** The same, with months and days by the calendar of a zone. */
  public long after(long millis, int times, ZoneId zone) {
    if (zone.equals(ZoneOffset.UTC)) return after(millis, times);
    return Instant.ofEpochMilli(millis)
            .atZone(zone)
            .plusMonths(days.toTotalMonths() * times)
            .plusDays(days.get(ChronoUnit.DAYS) * times)
            .toInstant()
            .toEpochMilli()
        + times * rest.toMillis();
  }

  @Override
  public String toString() {
    return rest.isZero()
        ? days.toString()
        : (days.isZero() ? "P" : days.toString()) + rest.toString().substring(1);
  }
}

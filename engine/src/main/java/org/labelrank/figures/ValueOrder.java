package org.labelrank.figures;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;

/**
 * One order over all values of figures: numbers, points in time, times of day, booleans, and then
 * texts. A date or a time without a zone is taken to be in UTC. Only equal values tie.
 */
public final class ValueOrder {
  private ValueOrder() {}

  static int compare(Object a, Object b) {
    if (a instanceof Long left && b instanceof Long right) return left.compareTo(right);
    if (a instanceof Double left && b instanceof Double right) return left.compareTo(right);
    if (a instanceof String left && b instanceof String right) return left.compareTo(right);
    if (a.equals(b)) return 0;
    int order = Integer.compare(kind(a), kind(b));
    if (order == 0 && a instanceof Number left && b instanceof Number right)
      order = exact(left).compareTo(exact(right));
    if (order == 0 && a instanceof Temporal left && b instanceof Temporal right)
      order = instant(left).compareTo(instant(right));
    return order != 0 ? order : (a.getClass().getName() + a).compareTo(b.getClass().getName() + b);
  }

  /** Whether the value is a number or a time. */
  public static boolean isOrdered(Object value) {
    return kind(value) <= 2;
  }

  /** Of a number or a time: a number that rises with it. */
  public static double asNumber(Object value) {
    if (value instanceof Number number) return number.doubleValue();
    Instant instant = instant((Temporal) value);
    return instant.getEpochSecond() + instant.getNano() / 1e9;
  }

  private static int kind(Object value) {
    if (value instanceof Number) return 0;
    if (value instanceof LocalDate
        || value instanceof LocalDateTime
        || value instanceof ZonedDateTime) return 1;
    if (value instanceof LocalTime || value instanceof OffsetTime) return 2;
    return value instanceof Boolean ? 3 : 4;
  }

  private static BigDecimal exact(Number number) {
    return number instanceof Long whole
        ? BigDecimal.valueOf(whole)
        : new BigDecimal(number.doubleValue());
  }

  private static Instant instant(Temporal time) {
    if (time instanceof ZonedDateTime zoned) return zoned.toInstant();
    if (time instanceof LocalDate date) return date.atStartOfDay().toInstant(ZoneOffset.UTC);
    if (time instanceof LocalDateTime local) return local.toInstant(ZoneOffset.UTC);
    if (time instanceof OffsetTime offset) return offset.atDate(LocalDate.EPOCH).toInstant();
    return ((LocalTime) time).atDate(LocalDate.EPOCH).toInstant(ZoneOffset.UTC);
  }
}

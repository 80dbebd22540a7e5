package org.labelrank.replay;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Window;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.scope.Sightings;
import org.labelrank.scope.TimeReader;
import org.labelrank.values.Scalar;
import org.labelrank.values.Span;
import org.labelrank.values.TimeProperty;
import org.neo4j.graphdb.Entity;

/**
 * The times of a replay: milliseconds since 1970 if its step is a duration, or else plain numbers.
 */
public final class Timeline {
  public static final List<String> KEYS =
      List.of("timeProperty", "unit", "step", "from", "to", "untilProperty", "arrivals", "moves");

  /** The time of a relationship that has none: it is there from the start, and stays. */
  static final double ALWAYS = Double.NEGATIVE_INFINITY;

  private static final int MAX_STEPS = 100_000;

  /** Adds so many of one length to a time. */
  private interface Length {
    double after(double time, int times);
  }

  final TimeProperty property;
  private final Options options;
  private final boolean plain;

  /** That of {@code from}, whose calendar the steps go by. */
  private final ZoneId zone;

  private final Length step;
  private final @Nullable Length window;

  /** Where a relationship or a node has the time at which it stops counting. */
  final @Nullable String untilProperty;

  /** Whether the rows list the links that arrive. */
  final boolean arrivals;

  public Timeline(Options given, Definition definition) {
    options = withDefaults(given, definition);
    untilProperty = options.optionalName("untilProperty");
    arrivals = options.flag("arrivals", false);
    property = TimeProperty.parse(options, "timeProperty");
    plain = options.get("step") instanceof Number;
    Object from = options.get("from");
    ZonedDateTime start = from == null || plain ? null : property.calendarTime(from);
    zone = start == null ? ZoneOffset.UTC : start.getZone();
    step = length("step");
    window = options.get("window") == null ? null : length("window");
    if (plain && options.get("unit") != null)
      throw options.invalid("unit", "left out, since 'step' is a plain number");
    if (bound("from", ALWAYS) > bound("to", Double.POSITIVE_INFINITY))
      throw options.invalid("from", "at or before 'to'");
  }

  /**
   * A model's own window, and the time of a type or a link node, stand in for keys that are left
   * out.
   */
  private static Options withDefaults(Options given, Definition definition) {
    Window window = given.get("window") instanceof Map<?, ?> ? Window.parse(given) : null;
    Options options = given;
    if (window != null) {
      options = options.with("window", window.duration().toString());
      if (given.get("timeProperty") == null)
        options = options.with("timeProperty", window.property());
      if (given.get("unit") == null) options = options.with("unit", window.time().unitName());
    }
    Optional<String> own =
        definition
            .projection()
            .weightings()
            .flatMap(each -> Stream.ofNullable(each.timeProperty()))
            .findFirst();
    return options.get("timeProperty") == null && own.isPresent()
        ? options.with("timeProperty", own.get())
        : options;
  }

  /**
   * The entity's time, or {@code otherwise} if it has none, or there is no reader. A refusal starts
   * with the description.
   */
  double read(
      Entity entity,
      @Nullable TimeReader reader,
      double otherwise,
      Function<String, String> describe) {
    if (reader == null) return otherwise;
    double time = plain ? read(reader.value(entity)) : of(reader.millis(entity));
    if (Double.isNaN(time))
      throw new Refusal(
          describe.apply(reader.time.name()) + ", but a time must be " + validTimes() + ".");
    return time == ALWAYS ? otherwise : time;
  }

  /** Null without {@code untilProperty}. */
  @Nullable TimeReader until(Sightings sightings) {
    return untilProperty == null
        ? null
        : sightings.times(
            "untilProperty", "node or relationship", "", property.named(untilProperty));
  }

  private static double of(long millis) {
    return millis == TimeProperty.INVALID
        ? Double.NaN
        : millis == TimeProperty.ABSENT ? ALWAYS : (double) millis;
  }

  private Length length(String key) {
    if (options.get(key) instanceof Number != plain)
      throw options.invalid(
          key, plain ? "a number, since 'step' is one" : "a duration, since 'step' is one");
    if (plain) {
      double length = options.number(key, 0, x -> x > 0, "a number above 0, or a duration");
      // In decimal, as users write them: three binary steps of 0.3 end before 0.9.
      BigDecimal exact = BigDecimal.valueOf(length);
      return (time, times) ->
          BigDecimal.valueOf(time).add(exact.multiply(BigDecimal.valueOf(times))).doubleValue();
    }
    Span span = Span.positive(options, key);
    return (time, times) -> (double) span.after((long) time, times, zone);
  }

  private double bound(String key, double fallback) {
    if (options.get(key) == null) return fallback;
    double time = read(options.get(key));
    if (!Double.isFinite(time)) throw options.invalid(key, validTimes());
    return time;
  }

  String validTimes() {
    return plain ? "a number, since 'step' is one" : TimeProperty.VALID_TIMES;
  }

  /** NaN if the value is no time. */
  double read(@Nullable Object value) {
    if (value == null || Scalar.isBlank(value)) return ALWAYS;
    if (plain) {
      Number number = Scalar.number(value);
      return number == null || !Double.isFinite(number.doubleValue())
          ? Double.NaN
          : number.doubleValue();
    }
    return of(property.millis(value));
  }

  /** From when on a relationship with this time no longer counts. */
  double expiry(double time) {
    return window == null || time == ALWAYS ? Double.POSITIVE_INFINITY : window.after(time, 1);
  }

  /** The time of each snapshot, given the first and the last of the relationships. */
  double[] snapshots(double first, double last) {
    double from = bound("from", first);
    double to = bound("to", last);
    if (from > to)
      throw new Refusal(
          "'from' must be at or before 'to', but they are "
              + show(from)
              + " and "
              + show(to)
              + ". They default to the first and the last time.");
    DoubleArrayList times = DoubleArrayList.of(from);
    while (times.topDouble() < to) {
      if (times.size() == MAX_STEPS)
        throw new Refusal(
            "From "
                + show(from)
                + " to "
                + show(to)
                + " there are more than "
                + MAX_STEPS
                + " steps. Choose a longer 'step', narrow 'from' and 'to', or check 'unit'.");
      times.add(step.after(from, times.size()));
    }
    return times.toDoubleArray();
  }

  /** A date-time, or a number. */
  Object show(double time) {
    return plain ? Scalar.canonical(time) : Instant.ofEpochMilli((long) time).atZone(zone);
  }
}

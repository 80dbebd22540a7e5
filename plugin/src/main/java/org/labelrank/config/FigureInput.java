package org.labelrank.config;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.figures.FigureKind;
import org.labelrank.figures.ValueOrder;
import org.labelrank.options.Options;
import org.labelrank.values.Filter;
import org.labelrank.values.Scalar;

/**
 * What a figure reads on each node. Figures with equal inputs share one column of values.
 *
 * @param filter what a count or a share counts
 * @param property what any other kind reads
 * @param where only the nodes that pass it count
 * @param of the labels of the nodes that count. Without any, the members do
 * @param since where a node has the time from which its value counts in a replay
 */
public record FigureInput(
    FigureKind.Input type,
    Filter filter,
    @Nullable String property,
    Filter where,
    List<String> of,
    @Nullable String since) {
  static final List<String> KEYS = List.of("where", "of", "since");

  // All nodes share these two.
  private static final Double YES = 1.0;
  private static final Double NO = 0.0;

  static FigureInput parse(FigureKind kind, Options options) {
    boolean counts = kind.input() == FigureKind.Input.FLAG;
    return new FigureInput(
        kind.input(),
        counts ? Filter.parse(options, kind.key()) : new Filter(List.of()),
        counts ? null : options.optionalName(kind.key()),
        Filter.parse(options, "where"),
        Projection.namesOrNone(options, "of").stream().sorted().toList(),
        options.optionalName("since"));
  }

  public static Double flag(boolean set) {
    return set ? YES : NO;
  }

  /** Whether the figure is over such a node, whatever its properties are. */
  public boolean covers(boolean member, Predicate<String> hasLabel) {
    return of.isEmpty() ? member : of.stream().anyMatch(hasLabel);
  }

  /** What a node with these properties adds, if the figure {@link #covers} it. */
  public @Nullable Object valueOf(Function<String, @Nullable Object> properties) {
    if (!where.passes(properties)) return null;
    return property == null ? flag(filter.passes(properties)) : read(properties.apply(property));
  }

  /** What this value of the property adds. */
  public @Nullable Object read(@Nullable Object stored) {
    if (stored == null || Scalar.isMissing(stored)) return null;
    return switch (type) {
      case FLAG, NUMBER ->
          finite(stored) instanceof Number number ? Double.valueOf(number.doubleValue()) : null;
      case ORDERED -> {
        Object number = finite(stored);
        if (number != null || stored instanceof Number) yield number;
        yield ValueOrder.isOrdered(stored) ? stored : Scalar.time(stored);
      }
      case FINGERPRINT -> Scalar.fingerprint(stored);
      case CLASS -> {
        Object value = Scalar.canonical(stored);
        // Many nodes have the same text, and one copy serves them all.
        if (value instanceof String text) yield text.intern();
        if (value instanceof Number) yield finite(value);
        yield value instanceof Boolean || ValueOrder.isOrdered(value) ? value : null;
      }
    };
  }

  /** The long or the finite double that the value is or spells, or null. */
  private static @Nullable Object finite(Object value) {
    Number number = Scalar.number(value);
    if (number == null || !Double.isFinite(number.doubleValue())) return null;
    if (number instanceof Double || number instanceof Float) return number.doubleValue();
    return number.longValue();
  }

  /** Why this value of the property is left out, or null. It completes "a value that". */
  public @Nullable String oddity(@Nullable Object stored) {
    if (stored == null || read(stored) != null) return null;
    return switch (type) {
      case FLAG, NUMBER -> "is no finite number, and is left out";
      case ORDERED -> "is no finite number and no time, and is left out";
      case FINGERPRINT, CLASS ->
          Scalar.isMissing(stored) ? null : "is no text, number, boolean or time, and is left out";
    };
  }

  /** What a node that adds this value today adds before its time {@link #since}. */
  public @Nullable Object valueBefore(@Nullable Object today) {
    return today != null && property == null && where.tests().isEmpty() ? NO : null;
  }

  public List<String> properties() {
    return Definition.keys(
        property == null ? filter.properties() : List.of(property), where.properties());
  }

  /** As {@link #parse} reads it. */
  Map<String, Object> describe(String kind) {
    Map<String, Object> map = new TreeMap<>();
    map.put(kind, property != null ? property : requireNonNullElse(filter.describe(), Map.of()));
    if (!where.tests().isEmpty()) map.put("where", requireNonNull(where.describe()));
    if (!of.isEmpty()) map.put("of", of);
    if (since != null) map.put("since", since);
    return map;
  }
}

package org.labelrank.journal;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes and reads a setting's value, or a tenant's. Format 1 knew the kinds up to 4. */
public final class ValueFormat {
  private static final int MAX_DEPTH = 6;

  /** Kinds from 8 on, which are stored as their ISO text. */
  private static final List<Class<?>> TIMES =
      List.of(
          LocalDate.class,
          LocalDateTime.class,
          ZonedDateTime.class,
          LocalTime.class,
          OffsetTime.class);

  private ValueFormat() {}

  static void write(ByteWriter out, @Nullable Object value) {
    if (value == null) out.number(0);
    else if (value instanceof Boolean flag) out.number(1).flag(flag);
    else if (value instanceof Long whole) out.number(5).number(whole);
    else if (value instanceof Number number) out.number(2).real(number.doubleValue());
    else if (value instanceof String text) out.number(3).text(text);
    else if (value instanceof List<?> items) out.number(6).list(items, item -> write(out, item));
    else if (value instanceof Map<?, ?> map) writeMap(out.number(7), map);
    else out.number(8L + TIMES.indexOf(value.getClass())).text(value.toString());
  }

  static void writeMap(ByteWriter out, Map<?, ?> map) {
    out.list(map.keySet(), key -> write(out.text(key.toString()), map.get(key)));
  }

  /** A tenant has many rows, which then share its text. */
  public static @Nullable Object readTenant(ByteReader in) {
    Object tenant = read(in);
    return tenant instanceof String text ? text.intern() : tenant;
  }

  public static Map<String, @Nullable Object> readMap(ByteReader in) {
    return readMap(in, 0);
  }

  public static @Nullable Object read(ByteReader in) {
    return read(in, 0);
  }

  private static Map<String, @Nullable Object> readMap(ByteReader in, int depth) {
    Map<String, @Nullable Object> map = new HashMap<>();
    for (int left = in.count(); left > 0; left--) map.put(in.text(), read(in, depth + 1));
    return map;
  }

  private static List<@Nullable Object> readList(ByteReader in, int depth) {
    List<@Nullable Object> items = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) items.add(read(in, depth + 1));
    return items;
  }

  private static @Nullable Object read(ByteReader in, int depth) {
    if (depth > MAX_DEPTH) throw new IllegalArgumentException("a setting is nested too deeply");
    return switch (in.integer()) {
      case 0 -> null;
      case 1 -> in.flag();
      case 2 -> in.real();
      case 3 -> in.text();
      case 4 -> in.list(in::text);
      case 5 -> in.number();
      case 6 -> readList(in, depth);
      case 7 -> readMap(in, depth);
      case 8 -> LocalDate.parse(in.text());
      case 9 -> LocalDateTime.parse(in.text());
      case 10 -> ZonedDateTime.parse(in.text());
      case 11 -> LocalTime.parse(in.text());
      case 12 -> OffsetTime.parse(in.text());
      default -> throw new IllegalArgumentException("unknown kind of setting");
    };
  }
}

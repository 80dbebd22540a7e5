package org.labelrank.stored;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.config.Options;

/** Writes and reads a model's definition, as the map that a user could have given. */
final class HeaderFormat {
  private HeaderFormat() {}

  static void write(ByteWriter out, Header header) {
    Map<String, @Nullable Object> settings = header.definition().toMap();
    out.number(header.createdAt())
        .list(settings.keySet(), key -> writeSetting(out.text(key), settings.get(key)))
        .list(header.formerProperties(), out::text);
  }

  static Header read(ByteReader in, int format) {
    long createdAt = in.number();
    Map<String, @Nullable Object> settings = new HashMap<>();
    for (int left = in.count(); left > 0; left--) settings.put(in.text(), readSetting(in));
    return new Header(
        Definition.parse(new Options(settings, Definition.DETECT_KEYS)),
        createdAt,
        format == 1 ? List.of() : in.list(in::text));
  }

  private static void writeSetting(ByteWriter out, @Nullable Object value) {
    if (value == null) out.number(0);
    else if (value instanceof Boolean flag) out.number(1).flag(flag);
    else if (value instanceof Number number) out.number(2).real(number.doubleValue());
    else if (value instanceof String text) out.number(3).text(text);
    else out.number(4).list((List<?>) value, item -> out.text((String) item));
  }

  private static @Nullable Object readSetting(ByteReader in) {
    return switch (in.integer()) {
      case 0 -> null;
      case 1 -> in.flag();
      case 2 -> in.real();
      case 3 -> in.text();
      case 4 -> in.list(in::text);
      default -> throw new IllegalArgumentException("unknown kind of setting");
    };
  }
}

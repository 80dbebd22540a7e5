package org.labelrank.config;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;
import org.labelrank.values.Span;
import org.labelrank.values.TimeProperty;

/** Lets a relationship count until its time is so old. */
public record Window(TimeProperty time, Span duration) {
  public static final long NEVER = TimeProperty.ABSENT;

  public static @Nullable Window parse(Options options) {
    if (options.get("window") == null) return null;
    return Options.nested(
        "'window'",
        options.get("window"),
        List.of("property", "duration", "unit"),
        given ->
            new Window(TimeProperty.parse(given, "property"), Span.positive(given, "duration")));
  }

  public String property() {
    return time.name();
  }

  /** When a relationship with this time stops counting. No time and an invalid one pass through. */
  public long expiry(long millis) {
    return millis == NEVER || millis == TimeProperty.INVALID ? millis : duration.after(millis, 1);
  }

  Map<String, Object> describe() {
    return Map.of(
        "property", time.name(), "duration", duration.toString(), "unit", time.unitName());
  }
}

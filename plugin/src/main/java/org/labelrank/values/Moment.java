package org.labelrank.values;

import java.time.Instant;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;

/**
 * A point in a model's past. A user gives a version or a time, and the other is then {@link #ANY}.
 *
 * @param time in milliseconds since the epoch
 */
public record Moment(long version, long time) {
  /** No version and no time comes after it. */
  private static final long ANY = Long.MAX_VALUE;

  /** Before all versions. */
  public static final Moment START = new Moment(0, 0);

  /** Null if the key is not given. */
  public static @Nullable Moment parse(Options options, String key) {
    Object given = options.get(key);
    if (given == null) return null;
    Long version = Options.wholeNumber(given);
    if (version != null && version >= 0 && version < ANY) return new Moment(version, ANY);
    ZonedDateTime time = Scalar.time(given);
    if (time == null || Math.abs(time.getYear()) > 9999)
      throw options.invalid(key, "a version, or a time such as datetime('2030-01-31T12:00Z')");
    return new Moment(ANY, time.toInstant().toEpochMilli());
  }

  /** Whether the version that was made at that time came after this. */
  public boolean isBefore(Moment made) {
    return version < made.version || time < made.time;
  }

  /** Whether it names a version after this one. */
  public boolean isAfterVersion(long last) {
    return version != ANY && version > last;
  }

  /** As a message names it. */
  public String describe() {
    if (version == ANY) return Instant.ofEpochMilli(time).toString();
    return "version " + version + (time == ANY ? "" : " (" + Instant.ofEpochMilli(time) + ")");
  }
}

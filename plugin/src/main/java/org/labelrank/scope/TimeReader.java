package org.labelrank.scope;

import org.jspecify.annotations.Nullable;
import org.labelrank.values.Scalar;
import org.labelrank.values.TimeProperty;
import org.neo4j.graphdb.Entity;

/**
 * Reads the times that one key names, and remembers what was odd about them. Every such time goes
 * through one of these. Any thread may use it.
 */
public final class TimeReader {
  /** Where in the call the property is named. */
  public final String key;

  /** What has the times, as a warning names it. */
  public final String entity;

  /** Its type or its label, or nothing for all. */
  public final String kind;

  public final TimeProperty time;
  public final OddValues implausible;

  /** The entities that have no time, though the result depends on theirs. */
  public final OddValues lacking;

  /** One of the values, or null if there has been none. */
  public volatile @Nullable Object example;

  TimeReader(String key, String entity, String kind, TimeProperty time) {
    this.kind = kind;
    this.key = key;
    this.entity = entity;
    this.time = time;
    implausible =
        new OddValues(
            time.name(),
            value ->
                time.isImplausible(value, time.millis(value))
                    ? "is implausible in " + time.unitName()
                    : null);
    lacking =
        new OddValues(
            time.name(),
            each -> isAbsent(each.getProperty(time.name(), null)) ? each.getElementId() : null,
            id -> id == null ? null : "has none");
  }

  private static boolean isAbsent(@Nullable Object value) {
    return value == null || Scalar.isBlank(value);
  }

  /** The stored value, or null if it is absent or blank. */
  public @Nullable Object value(Entity holder) {
    Object value = holder.getProperty(time.name(), null);
    if (isAbsent(value)) return null;
    if (example == null) example = value;
    return value;
  }

  /** See {@link TimeProperty#millis}. */
  public long millis(Entity holder) {
    Object value = value(holder);
    long millis = time.millis(value);
    implausible.mark(holder, time.isImplausible(value, millis));
    return millis;
  }
}

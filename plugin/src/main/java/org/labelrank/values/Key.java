package org.labelrank.values;

import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Traits;

/**
 * A user's own key of a node, within its tenant.
 *
 * @param value a text or a whole number
 */
public record Key(@Nullable Object tenant, Object value) {
  /** A longer text is no key, so that keys cannot swell the journal. */
  public static final int MAX_LENGTH = 1000;

  /** The value in the form that a key has, or null if it cannot be one. */
  public static @Nullable Object valueOf(@Nullable Object given) {
    Object value = given == null ? null : Scalar.canonical(given);
    return value instanceof Long
            || (value instanceof String text
                && text.length() <= MAX_LENGTH
                && !Scalar.isBlank(text))
        ? value
        : null;
  }

  /** What the engine keeps of it. It is stored. */
  public long identity() {
    return Traits.keyFor(
        Scalar.hash(tenant == null ? 0 : Scalar.hash(0, "", tenant), "key", value));
  }
}

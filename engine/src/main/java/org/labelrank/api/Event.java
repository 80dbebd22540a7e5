package org.labelrank.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A birth, death, merge or split.
 *
 * @param time milliseconds since the epoch
 * @param size the members of the communities in {@code toIds}; for a death, the last size
 * @param fromSizes the members that each of {@code fromIds} had before. It is null, as is {@code
 *     toSizes}, if an earlier format stored the event
 */
public record Event(
    long version,
    long time,
    Type type,
    List<Long> fromIds,
    List<Long> toIds,
    int size,
    @Nullable Object tenant,
    @Nullable List<Long> fromSizes,
    @Nullable List<Long> toSizes) {
  /** The names are stored. */
  public enum Type {
    BIRTH,
    DEATH,
    MERGE,
    SPLIT
  }

  public boolean concerns(long id) {
    return fromIds.contains(id) || toIds.contains(id);
  }
}

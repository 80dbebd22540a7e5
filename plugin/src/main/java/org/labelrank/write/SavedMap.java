package org.labelrank.write;

import it.unimi.dsi.fastutil.longs.Long2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSortedSet;

/** A map of numbers that knows what has changed since it was last saved. */
public final class SavedMap {
  /** The value of an absent key. In a map of changes it marks a removal. */
  public static final long ABSENT = Long.MIN_VALUE;

  private final Long2LongLinkedOpenHashMap values = new Long2LongLinkedOpenHashMap(0);
  private final LongOpenHashSet unsaved = new LongOpenHashSet(0);

  SavedMap() {
    values.defaultReturnValue(ABSENT);
  }

  public long get(long key) {
    return values.isEmpty() ? ABSENT : values.get(key);
  }

  public LongSortedSet keys() {
    return values.keySet();
  }

  public void put(long key, long value) {
    if (get(key) == value) return;
    unsaved.add(key);
    if (value == ABSENT) values.remove(key);
    else values.put(key, value);
  }

  void become(SavedMap other) {
    for (long key : keys().toLongArray()) put(key, other.get(key));
    other.keys().forEach(key -> put(key, other.get(key)));
  }

  public LongSet unsavedKeys() {
    return unsaved;
  }

  void saved() {
    unsaved.clear();
    unsaved.trim();
  }

  long bytes() {
    return 48L * values.size();
  }
}

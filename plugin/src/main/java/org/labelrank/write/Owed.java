package org.labelrank.write;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The keys of one kind of item that wait for the {@link Scheduler}. */
public final class Owed<T> {
  /**
   * Why a key has to wait, and for how long.
   *
   * @param refusal null if it is held
   * @param since when it was first set aside
   */
  record Setback(@Nullable String refusal, long since, long delay, long retryAt) {}

  public static final String RETRIED = " cannot be written, and is tried again later: ";

  final Item<T> item;
  final Long2ObjectLinkedOpenHashMap<Setback> setAside = new Long2ObjectLinkedOpenHashMap<>(0);

  /** Those that are set aside, and whose time has come. */
  final LongArrayList ripe = new LongArrayList();

  final LongArrayList due = new LongArrayList();
  int refused;
  long written;

  /** The due keys as bits, 64 to an entry, since node ids are mostly dense and may be huge. */
  private final Long2LongOpenHashMap listed = new Long2LongOpenHashMap(0);

  /** So many of the oldest due keys are not among those bits. */
  private int unlisted;

  Owed(Item<T> item) {
    this.item = item;
  }

  public void add(long key) {
    long bits = listed.get(key >> 6);
    if ((bits >> key & 1) != 0) return;
    listed.put(key >> 6, bits | 1L << key);
    due.add(key);
  }

  /**
   * For many distinct keys at once. It spares their listing, so one that is added again is written
   * twice.
   */
  public void addAll(long[] keys) {
    if (due.isEmpty()) {
      due.addElements(0, keys);
      unlisted = keys.length;
    } else {
      for (long key : keys) add(key);
    }
  }

  /** The newest key. */
  long take() {
    long key = due.popLong();
    if (due.size() < unlisted) unlisted--;
    else listed.addTo(key >> 6, -(1L << key));
    if (due.isEmpty()) {
      due.trim(1024);
      listed.clear();
      listed.trim(64);
    }
    return key;
  }

  /** Null ends the key's wait. */
  void setAside(long key, @Nullable Setback next) {
    Setback last = next == null ? setAside.remove(key) : setAside.put(key, next);
    if (last != null && last.refusal != null) refused--;
    if (next != null && next.refusal != null) refused++;
  }

  public boolean isEmpty() {
    return due.isEmpty() && setAside.isEmpty();
  }

  public LongStream keys() {
    return LongStream.concat(due.longStream(), setAside.keySet().longStream());
  }

  /** The changes written so far. */
  public long written() {
    return written;
  }

  /** Why the database refuses one key, after the words that {@code name} has for that key. */
  public Optional<String> refusal(LongFunction<String> name) {
    return setAside.long2ObjectEntrySet().stream()
        .limit(refused == 0 ? 0 : Long.MAX_VALUE)
        .filter(entry -> entry.getValue().refusal != null)
        .findFirst()
        .map(entry -> name.apply(entry.getLongKey()) + entry.getValue().refusal);
  }
}

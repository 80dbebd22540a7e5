package org.labelrank.engine;

import static org.labelrank.engine.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.Long2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.function.LongPredicate;

/** Issues ids, and remembers which community each ended id has merged into. */
public final class Fates {
  /** How many merged ids are remembered even in a small graph. */
  private static final int LEAST_REMEMBERED = 100_000;

  /**
   * Ends of ids, oldest first, as they are stored.
   *
   * @param into for each of {@code ended}, the id that it merged into, or NO_ID
   * @param forgottenBelow a lower id that is neither alive nor listed may have merged
   */
  public record Ends(long[] ended, long[] into, long forgottenBelow) {
    public static final Ends NONE = new Ends(new long[0], new long[0], Long.MIN_VALUE);
  }

  /** What has become of an id. The names are shown to users. */
  public enum State {
    LIVE,
    MERGED,
    ENDED,
    FORGOTTEN
  }

  /** {@code communityId} is the living community that the id stands for now, or NO_ID. */
  public record Fate(State state, long communityId) {}

  /** Oldest first, so that no link of a chain is forgotten before those that lead to it. */
  private final Long2LongLinkedOpenHashMap into = new Long2LongLinkedOpenHashMap(0);

  private final LongArrayList unsavedEnded = new LongArrayList();
  private final LongArrayList unsavedInto = new LongArrayList();
  private final LongSet reserved = new LongOpenHashSet(0);
  private int merged;
  private long forgottenBelow;
  private long nextId;
  private long savedNextId;

  Fates(long nextId, Ends stored) {
    this.nextId = nextId;
    into.defaultReturnValue(NO_ID);
    forgottenBelow = stored.forgottenBelow;
    for (int i = 0; i < stored.ended.length; i++) end(stored.ended[i], stored.into[i]);
    saved();
  }

  /** No id from this one on has been issued. */
  long nextId() {
    return nextId;
  }

  long issue() {
    while (!reserved.isEmpty() && reserved.remove(nextId)) nextId++;
    return nextId++;
  }

  /** Never issues this id, unless it has been issued already. */
  void reserve(long id) {
    if (id >= nextId) reserved.add(id);
  }

  /** The id has ended. {@code successor} is the id that it merged into, or NO_ID. */
  void end(long id, long successor) {
    // A seed can bring an id back, so it may have ended before.
    long earlier = into.remove(id);
    if (earlier != NO_ID) merged--;
    if (successor != NO_ID) merged++;
    if (successor != NO_ID || id < forgottenBelow) into.put(id, successor);
    else if (earlier == NO_ID) return;
    unsavedEnded.add(id);
    unsavedInto.add(successor);
  }

  /** Forgets the oldest merges, and keeps at least one for each of so many nodes. */
  void trim(int nodes) {
    while (merged > Math.max(LEAST_REMEMBERED, nodes)) {
      forgottenBelow = Math.max(forgottenBelow, into.firstLongKey() + 1);
      if (into.removeFirstLong() != NO_ID) merged--;
    }
  }

  /** The id that an ended one merged into directly, or NO_ID. */
  long mergedInto(long id) {
    return into.get(id);
  }

  /** Of an id that has been issued. */
  Fate of(long given, LongPredicate isAlive) {
    long id = given;
    // The bound keeps a circle in damaged data from holding the reader for ever.
    for (int steps = 0; steps <= into.size(); steps++) {
      if (isAlive.test(id)) return new Fate(id == given ? State.LIVE : State.MERGED, id);
      if (into.get(id) == NO_ID) break;
      id = into.get(id);
    }
    return new Fate(
        id < forgottenBelow && !into.containsKey(id) ? State.FORGOTTEN : State.ENDED, NO_ID);
  }

  /** Whether an id has been issued, or has merged, since the last save. */
  boolean hasUnsaved() {
    return nextId != savedNextId || !unsavedEnded.isEmpty();
  }

  Ends checkpoint(boolean whole) {
    return whole
        ? new Ends(into.keySet().toLongArray(), into.values().toLongArray(), forgottenBelow)
        : new Ends(unsavedEnded.toLongArray(), unsavedInto.toLongArray(), forgottenBelow);
  }

  void saved() {
    savedNextId = nextId;
    for (LongArrayList list : List.of(unsavedEnded, unsavedInto)) {
      list.clear();
      list.trim(64);
    }
  }

  long bytes() {
    return 48L * into.size() + 16L * reserved.size();
  }
}

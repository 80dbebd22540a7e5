package org.labelrank.ids;

import static org.labelrank.api.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.End;
import org.labelrank.api.Ends;
import org.labelrank.api.Fate;
import org.labelrank.graph.Identities;
import org.labelrank.graph.NodeIndex;
import org.labelrank.partition.Changes;

/** Issues ids, and tells what has become of those that have ended. */
public final class Fates {
  /** How many merges are remembered even in a small graph. */
  private static final int LEAST_REMEMBERED = 100_000;

  /** The oldest are forgotten first, so no link of a chain goes before those that lead to it. */
  public final Merges merges;

  private final LongSet reserved = new LongOpenHashSet(0);

  /**
   * The merges of which a load did not find every witness, and all as they were stored. Until an
   * update, those may come back.
   */
  private final BitSet incomplete = new BitSet();

  private Ends asLoaded;
  private long forgottenBelow;
  private long nextId;
  private long savedNextId;

  public Fates(long nextId, Ends stored, Identities identities) {
    this.nextId = nextId;
    merges = new Merges(stored.all().get(), identities, incomplete);
    asLoaded = incomplete.isEmpty() ? Ends.NONE : stored;
    forgottenBelow = stored.forgottenBelow();
    saved();
  }

  /** No id from this one on has been issued. */
  public long nextId() {
    return nextId;
  }

  public long issue() {
    while (!reserved.isEmpty() && reserved.remove(nextId)) nextId++;
    return nextId++;
  }

  public void skipBelow(long id) {
    nextId = Math.max(nextId, id);
  }

  /** Never issues this id, unless it has been issued already. */
  public void reserve(long id) {
    if (id >= nextId) reserved.add(id);
  }

  /** Follows the edits of an update. */
  public void follow(Changes changes, NodeIndex nodes) {
    merges.unsaved().or(incomplete);
    incomplete.clear();
    asLoaded = Ends.NONE;
    if (merges.count() == 0) return;
    Arrays.stream(changes.nodes()).filter(node -> !nodes.exists(node)).forEach(merges::remove);
    changes.rekeyed().forEach(merges::rename);
  }

  /** An id that has merged into none is listed only where it would otherwise be told wrongly. */
  public void end(End end) {
    long id = end.absorbed().id();
    if (end.survivor().id() != NO_ID || id < forgottenBelow || mergedInto(id) != NO_ID)
      merges.add(end);
  }

  /** An id comes back. Returns how it ended, if that was in a merge that is remembered. */
  @Nullable End revive(long id) {
    int merge = merges.latest(id);
    if (!merges.isOpen(merge)) return null;
    merges.markReturned(merge);
    return merges.get(merge);
  }

  /** Forgets the oldest ends, and keeps at least one for each of so many nodes. */
  public void trim(int nodes) {
    while (merges.count() > Math.max(LEAST_REMEMBERED, nodes)) {
      End oldest = merges.forgetOldest();
      if (!oldest.returned()) forgottenBelow = Math.max(forgottenBelow, oldest.absorbed().id() + 1);
    }
  }

  /** The id that an ended one merged into directly, or NO_ID. */
  public long mergedInto(long id) {
    int merge = merges.latest(id);
    return merges.isOpen(merge) ? merges.id(Merges.survivor(merge)) : NO_ID;
  }

  /**
   * Of an id that has been issued. It follows the witnesses, and where they do not tell, the ids
   * that it merged into.
   */
  public Fate of(long given, LongPredicate isAlive, IntFunction<LevelIds> levels) {
    long id = given;
    // The bound keeps a circle in damaged data from holding the reader for ever.
    for (int steps = 0; steps <= merges.count(); steps++) {
      if (isAlive.test(id)) return new Fate(id == given ? Fate.State.LIVE : Fate.State.MERGED, id);
      int merge = merges.latest(id);
      if (!merges.isOpen(merge)) break;
      long home =
          merges.canBeUndone(merge)
              ? homeOf(Merges.absorbed(merge), levels.apply(merges.level(merge)))
              : NO_ID;
      id = home != NO_ID ? home : merges.id(Merges.survivor(merge));
    }
    return new Fate(
        id < forgottenBelow && merges.latest(id) == NONE ? Fate.State.FORGOTTEN : Fate.State.ENDED,
        NO_ID);
  }

  private long homeOf(int side, LevelIds level) {
    return level.id(merges.majority(side, level.partition()));
  }

  /** Whether an id has been issued, or a merge has come or changed, since the last save. */
  public boolean hasUnsaved() {
    return nextId != savedNextId || !merges.unsaved().isEmpty();
  }

  public Ends checkpoint(boolean whole) {
    return whole && !incomplete.isEmpty()
        ? asLoaded
        : new Ends(() -> merges.stream(whole), forgottenBelow);
  }

  public void saved() {
    savedNextId = nextId;
    merges.unsaved().clear();
  }

  public long bytes() {
    return merges.bytes() + 16L * reserved.size();
  }
}

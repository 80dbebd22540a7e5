package org.labelrank.ids;

import static org.labelrank.api.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.labelrank.api.End;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.Chains;
import org.labelrank.graph.Identities;
import org.labelrank.partition.Partition;

/**
 * The remembered ends of ids, oldest first, in flat arrays. Each is a merge with two sides, and a
 * side has a few of its nodes as witnesses, which tell later where it has gone.
 *
 * <p>Merge m has the absorbed side 2m and the surviving side 2m + 1. Those numbers hold until the
 * next {@link #forgetOldest}.
 */
public final class Merges {
  static final int WITNESSES = 3;
  private static final int CELLS = 2 * WITNESSES;

  // The bits of a merge's state. The lowest three are its level.
  private static final int LEVEL = 7;
  private static final int RETURNED = 8;
  private static final int STRAYED = 16;

  private final Identities identities;

  // By merge.
  private byte[] states = new byte[0];
  private long[] created = new long[0];
  private long[] createdAt = new long[0];
  private int[] turnovers = new int[0];

  // By side.
  private long[] ids = new long[0];
  private int[] sizes = new int[0];

  /**
   * By cell. One that has lost its node holds the complement, and stays in its chain until the next
   * indexing.
   */
  private int[] witnesses = new int[0];

  private Chains sidesById;
  private Chains cellsByNode;
  private final BitSet unsaved = new BitSet();

  /** The serial of merge 0. Those before {@code first} are forgotten. */
  private long base;

  private int first;
  private int end;

  /** How many of the ends went into no other id. */
  private int unmerged;

  /** {@code incomplete} gets the merges of which a witness is not in the graph. */
  Merges(Stream<End> stored, Identities identities, BitSet incomplete) {
    this.identities = identities;
    stored.forEachOrdered(
        each -> {
          long place = each.serial() == End.NEXT ? end : each.serial() - base;
          // All before a gap were forgotten, with those that one update both added and forgot.
          if (place > end) {
            base = each.serial();
            end = 0;
            place = 0;
            incomplete.clear();
          }
          if (place >= 0) incomplete.set((int) place, !put((int) place, each));
        });
    index();
  }

  /** Returns whether all its witnesses are in the graph. */
  private boolean put(int merge, End stored) {
    if (merge == states.length) copy(0, Capacity.above(merge));
    end = Math.max(end, merge + 1);
    states[merge] =
        (byte)
            (stored.level()
                | (stored.returned() ? RETURNED : 0)
                | (stored.strayed() ? STRAYED : 0));
    created[merge] = stored.created();
    createdAt[merge] = stored.createdAt();
    turnovers[merge] = stored.turnover();
    int missing = put(absorbed(merge), stored.absorbed()) + put(survivor(merge), stored.survivor());
    return missing == 0;
  }

  private int put(int side, End.Side stored) {
    ids[side] = stored.id();
    sizes[side] = stored.size();
    int missing = 0;
    for (int i = 0; i < WITNESSES; i++) {
      boolean given = i < stored.witnesses().size();
      witnesses[side * WITNESSES + i] =
          given ? identities.find(stored.witnesses().getLong(i)) : NONE;
      if (given && witnesses[side * WITNESSES + i] == NONE) missing++;
    }
    return missing;
  }

  void add(End merge) {
    put(end, merge);
    index(end - 1);
    unsaved.set(end - 1);
  }

  // Long chains save memory, and only nodes that get another id are looked up.
  private void index() {
    unmerged = 0;
    sidesById = new Chains(side -> ids[side], 4, 2 * end);
    cellsByNode = new Chains(cell -> witnesses[cell], 8, CELLS * end);
    for (int merge = 0; merge < end; merge++) index(merge);
  }

  private void index(int merge) {
    if (ids[survivor(merge)] == NO_ID) unmerged++;
    IntStream.of(absorbed(merge), survivor(merge))
        .filter(side -> ids[side] != NO_ID)
        .forEach(sidesById::add);
    IntStream.range(merge * CELLS, (merge + 1) * CELLS)
        .filter(cell -> witnesses[cell] >= 0)
        .forEach(cellsByNode::add);
  }

  /** Replaces the arrays by those of a range of merges, which may reach past their end. */
  private void copy(int from, int to) {
    states = Arrays.copyOfRange(states, from, to);
    created = Arrays.copyOfRange(created, from, to);
    createdAt = Arrays.copyOfRange(createdAt, from, to);
    turnovers = Arrays.copyOfRange(turnovers, from, to);
    ids = Arrays.copyOfRange(ids, 2 * from, 2 * to);
    sizes = Arrays.copyOfRange(sizes, 2 * from, 2 * to);
    witnesses = Arrays.copyOfRange(witnesses, CELLS * from, CELLS * to);
  }

  /** Returns the one that it forgets. */
  End forgetOldest() {
    End oldest = get(first++);
    if (oldest.survivor().id() == NO_ID) unmerged--;
    if (first < end / 10) return oldest;
    copy(first, states.length + first);
    BitSet shifted = unsaved.get(first, end);
    unsaved.clear();
    unsaved.or(shifted);
    base += first;
    end -= first;
    first = 0;
    index();
    return oldest;
  }

  /** Without the ends that are no merges. */
  public int count() {
    return end - first - unmerged;
  }

  static int absorbed(int merge) {
    return 2 * merge;
  }

  static int survivor(int merge) {
    return 2 * merge + 1;
  }

  long id(int side) {
    return ids[side];
  }

  int size(int side) {
    return sizes[side];
  }

  int level(int merge) {
    return states[merge] & LEVEL;
  }

  /** Whether some side has this id. */
  boolean mentions(long id) {
    return sidesById.first(id) != Chains.END;
  }

  /** The merge in which the id ended last, or NONE. */
  int latest(long id) {
    int latest = NONE;
    for (int side = sidesById.first(id); side != Chains.END; side = sidesById.after(side, id)) {
      if (side % 2 == 0 && side / 2 >= first) latest = Math.max(latest, side / 2);
    }
    return latest;
  }

  /** Whether its id went into another, and has not come back. */
  boolean isOpen(int merge) {
    return merge != NONE && (states[merge] & RETURNED) == 0 && ids[survivor(merge)] != NO_ID;
  }

  /** Whether it is open, and its surviving side has a living witness. */
  boolean canBeUndone(int merge) {
    return isOpen(merge)
        && ((states[merge] & STRAYED) != 0 || living(survivor(merge)).findAny().isPresent());
  }

  private IntStream living(int side) {
    return Arrays.stream(witnesses, side * WITNESSES, (side + 1) * WITNESSES)
        .filter(node -> node >= 0);
  }

  /** The community that has most of the side's living witnesses, or NONE. */
  int majority(int side, Partition partition) {
    int[] homes = living(side).map(partition::of).toArray();
    for (int c : homes) {
      if (2 * Arrays.stream(homes).filter(other -> other == c).count() > homes.length) return c;
    }
    return NONE;
  }

  /**
   * The side that tells where the id belongs, or NONE. That is its oldest whose witnesses agree,
   * since later ones can include those that the id had absorbed by then.
   */
  int core(long id, int level, Partition partition) {
    int core = Integer.MAX_VALUE;
    for (int side = sidesById.first(id); side != Chains.END; side = sidesById.after(side, id)) {
      if (side < core && counts(side, level) && majority(side, partition) != NONE) core = side;
    }
    return core == Integer.MAX_VALUE ? NONE : core;
  }

  private boolean counts(int side, int level) {
    return side / 2 >= first && level(side / 2) == level;
  }

  /** Passes on the id of each side at this level that has the node as a witness. */
  void forIdsWitnessedBy(int node, int level, LongConsumer action) {
    forCells(
        node,
        cell -> {
          if (counts(cell / WITNESSES, level)) action.accept(ids[cell / WITNESSES]);
        });
  }

  private void forCells(int node, IntConsumer action) {
    for (int cell = cellsByNode.first(node);
        cell != Chains.END;
        cell = cellsByNode.after(cell, node)) action.accept(cell);
  }

  /** The node has left a community that goes on, so it no longer tells where that id belongs. */
  void stray(int node, long id) {
    forCells(
        node,
        cell -> {
          if (ids[cell / WITNESSES] != id) return;
          if (cell / WITNESSES % 2 == 1) states[cell / CELLS] |= STRAYED;
          lose(cell);
        });
  }

  /** The node has left the graph. */
  void remove(int node) {
    forCells(node, this::lose);
  }

  private void lose(int cell) {
    witnesses[cell] = ~witnesses[cell];
    unsaved.set(cell / CELLS);
  }

  /** The node has another identity. */
  void rename(int node) {
    forCells(node, cell -> unsaved.set(cell / CELLS));
  }

  void markReturned(int merge) {
    states[merge] |= RETURNED;
    unsaved.set(merge);
  }

  End get(int merge) {
    return new End(
        base + merge,
        level(merge),
        side(absorbed(merge)),
        side(survivor(merge)),
        (states[merge] & RETURNED) != 0,
        (states[merge] & STRAYED) != 0,
        created[merge],
        createdAt[merge],
        turnovers[merge]);
  }

  private End.Side side(int side) {
    return new End.Side(
        ids[side], sizes[side], LongArrayList.toList(living(side).mapToLong(identities::of)));
  }

  /** All, or those that are not saved. */
  Stream<End> stream(boolean all) {
    return (all ? IntStream.range(first, end) : unsaved.stream().filter(merge -> merge >= first))
        .mapToObj(this::get);
  }

  /** The merges that differ from what is stored. */
  BitSet unsaved() {
    return unsaved;
  }

  long bytes() {
    return 69L * states.length + sidesById.bytes() + cellsByNode.bytes();
  }
}

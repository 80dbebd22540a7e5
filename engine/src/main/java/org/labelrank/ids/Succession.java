package org.labelrank.ids;

import static org.labelrank.api.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.End;
import org.labelrank.api.Survivor;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;

/**
 * Decides which community continues which, over one update.
 *
 * <p>An old community's successor is the new one that got most of its members. A new community
 * inherits the id of one of those that it succeeds, as {@link Survivor} says. So the larger side
 * keeps the id in a split. Nodes that do not count as members only break ties. Seeds and {@link
 * Undoing} can overrule that.
 *
 * <p>Communities are numbered here by their place in the partition's touched list.
 */
public final class Succession {
  /** Lone nodes come and go with every write, so events begin at this size. */
  static final int NOTABLE = 2;

  private final Partition partition;
  private final LevelIds before;
  private final int[] touched;
  private final int[] place;
  private final long[] pairs;
  private final SharedMembers nodes = new SharedMembers();
  private final SharedMembers members = new SharedMembers();

  // By old community.
  private final int[] successor;
  private final int[] survivors;

  /** How many nodes have come from other communities. */
  private final int[] arrivals;

  /** Those whose successor their witnesses have chosen. */
  private final BitSet led = new BitSet();

  // By new community.
  private final int[] inheritsFrom;
  private final int[] majorityFrom;
  private final long[] ids;

  /** For those whose id no old community had: what their row starts from. */
  private final Int2ObjectMap<CommunityTable.Row> revived = new Int2ObjectOpenHashMap<>(0);

  /** Finds the successors. {@code place} is scratch space with a cell for each. */
  public Succession(LevelIds before, int[] place) {
    this.place = place;
    partition = before.partition();
    this.before = before;
    touched = partition.touched().toIntArray();
    for (int t = 0; t < touched.length; t++) place[touched[t]] = t;
    successor = none();
    inheritsFrom = none();
    majorityFrom = none();
    survivors = new int[touched.length];
    arrivals = new int[touched.length];
    ids = new long[touched.length];

    countShared();
    pairs = nodes.largestFirst(this::breakTie);
    LongArrays.mergeSort(pairs, (a, b) -> Integer.compare(members.count(b), members.count(a)));
    for (long pair : pairs) {
      int old = SharedMembers.from(pair);
      int next = SharedMembers.to(pair);
      survivors[old] += members.count(pair);
      if (2L * members.count(pair) > counted(next)) majorityFrom[next] = old;
      if (successor[old] == NONE) successor[old] = next;
    }
  }

  /** Passes each old id to its successor, unless another outranks it there. */
  public void inherit(Survivor survivor) {
    for (long pair : pairs) {
      int old = SharedMembers.from(pair);
      int next = SharedMembers.to(pair);
      if (successor[old] != next || shattered(old)) continue;
      if (inheritsFrom[next] == NONE || outranks(old, inheritsFrom[next], survivor))
        inheritsFrom[next] = old;
    }
  }

  /** Gives the old community's id to the new one. */
  void pass(int old, int t) {
    inheritsFrom[t] = old;
    successor[old] = t;
  }

  /**
   * Passes the ids that are left to the communities that have none yet, so that the most nodes keep
   * theirs.
   */
  void keepMostIds() {
    long[] open =
        Arrays.stream(pairs)
            .filter(pair -> retires(SharedMembers.from(pair)) && isUnnamed(SharedMembers.to(pair)))
            .toArray();
    SeedMatching matching = new SeedMatching(nodes, open, touched.length);
    for (int t = 0; t < touched.length; t++) {
      if (matching.seedOf(t) != NONE) pass(matching.seedOf(t), t);
    }
  }

  /** Makes this the old community's successor, though it may not be its largest part. */
  void lead(int old, int t) {
    successor[old] = t;
    led.set(old);
  }

  /**
   * Gives the new community an id that no old one has. {@code end} is how that ended, if it is
   * known.
   */
  void revive(int t, long id, End end, long turnover) {
    revived.put(
        t,
        CommunityTable.Row.revived(
            id, end.created(), end.createdAt(), turnover, before.minSize > 1));
  }

  /**
   * Passes on the nodes that are still in the graph, but not in the successor of a community that
   * has an id. If that is shattered, all are.
   */
  void forLeavers(IntConsumer action) {
    partition
        .moved()
        .forEach(
            node -> {
              if (partition.of(node) != partition.origin(node)
                  && leaves(placeOf(partition.origin(node)), placeOf(partition.of(node))))
                action.accept(node);
            });
    for (int t = 0; t < touched.length; t++) {
      int c = touched[t];
      if (shared(t, t) > 0 && leaves(t, t))
        partition.forMembers(
            c,
            node -> {
              if (partition.origin(node) == c) action.accept(node);
            });
    }
  }

  private boolean leaves(int old, int t) {
    return old != NONE
        && t != NONE
        && oldId(old) != NO_ID
        && (successor[old] != t || shattered(old));
  }

  private void countShared() {

    int[] countedArrivals = new int[touched.length];
    IntList moved = partition.moved();
    for (int i = 0; i < moved.size(); i++) {
      int node = moved.getInt(i);
      int from = partition.origin(node);
      int to = partition.of(node);
      if (from == to || to == NONE) continue;
      int counted = partition.graph().isCounted(node) ? 1 : 0;
      arrivals[place[to]]++;
      countedArrivals[place[to]] += counted;
      if (before.id(from) == NO_ID) continue;
      nodes.add(place[from], place[to], 1);
      members.add(place[from], place[to], counted);
    }
    for (int t = 0; t < touched.length; t++) {
      if (size(t) == arrivals[t] || oldId(t) == NO_ID) continue;
      nodes.add(t, t, size(t) - arrivals[t]);
      members.add(t, t, counted(t) - countedArrivals[t]);
    }
  }

  // The older id wins, and an id prefers the smaller successor, where it is more likely to last.
  private int breakTie(long a, long b) {
    int order = Long.compare(oldId(SharedMembers.from(a)), oldId(SharedMembers.from(b)));
    return order != 0
        ? order
        : Integer.compare(size(SharedMembers.to(a)), size(SharedMembers.to(b)));
  }

  /** Age does not help a community that was scattered. */
  private boolean outranks(int old, int larger, Survivor survivor) {
    return passedOn(old) > 0
        && passesMostOn(old)
        && survivor.prefers(oldRow(old), oldRow(larger), before::wasEverShown);
  }

  /** A community that fell into lone members has ended: none of them is the larger side. */
  boolean shattered(int old) {
    return !led.get(old) && survivors[old] > NOTABLE && counted(successor[old]) == 1;
  }

  /** Gives out ids, the new ones by falling size. */
  public void number(LongSupplier newIds) {
    LongArrayList unnamed = new LongArrayList();
    for (int t = 0; t < touched.length; t++) {
      ids[t] = origin(t).id();
      if (isUnnamed(t)) unnamed.add((long) (Integer.MAX_VALUE - counted(t)) << 32 | t);
    }
    LongArrays.radixSort(unnamed.elements(), 0, unnamed.size());
    for (int i = 0; i < unnamed.size(); i++) ids[(int) unnamed.getLong(i)] = newIds.getAsLong();
  }

  /** The row that the new community goes on from, or the empty one. */
  private CommunityTable.Row origin(int t) {
    return inheritsFrom[t] == NONE
        ? revived.getOrDefault(t, CommunityTable.Row.EMPTY)
        : oldRow(inheritsFrom[t]);
  }

  /** Whether it has nodes, and so far no id to go on with. */
  boolean isUnnamed(int t) {
    return size(t) > 0 && inheritsFrom[t] == NONE && !revived.containsKey(t);
  }

  Partition partition() {
    return partition;
  }

  /** Its number in the partition. */
  int community(int t) {
    return touched[t];
  }

  /** The other way round; NONE for a community that the update has not touched. */
  int placeOf(int c) {
    return c != NONE && place[c] < touched.length && touched[place[c]] == c ? place[c] : NONE;
  }

  /** The partition's community that had this id before the update, or NONE. */
  int holderOf(long id) {
    return before.find(id);
  }

  /** How many nodes went from the old community to the new one. */
  int shared(int old, int t) {
    return nodes.count(SharedMembers.pair(old, t));
  }

  /** Whether some node has stayed under this number. */
  public boolean keepsAny(int t) {
    return size(t) > arrivals[t];
  }

  /** How many communities the update has touched. */
  int count() {
    return touched.length;
  }

  public long id(int t) {
    return ids[t];
  }

  /** The old community whose id the new one has, or NONE. */
  int predecessor(int t) {
    return inheritsFrom[t];
  }

  /** The old community that more than half of the new one's members come from, or NONE. */
  int majorityFrom(int t) {
    return majorityFrom[t];
  }

  /** The new community that took most of the old one, or NONE. */
  int successor(int old) {
    return successor[old];
  }

  /** Whether the old community's id ends here. */
  public boolean retires(int old) {
    return oldId(old) != NO_ID && (successor[old] == NONE || inheritsFrom[successor[old]] != old);
  }

  /** The id of the community that took most of the old one, or NO_ID. */
  public long successorId(int old) {
    return successor[old] == NONE ? NO_ID : ids[successor[old]];
  }

  /** Whether the successor took several members, and half of those that are still in the graph. */
  boolean isAbsorbed(int old) {
    return passedOn(old) >= NOTABLE && passesMostOn(old);
  }

  /** The rest of a community whose merge was undone is another's. */
  private boolean passesMostOn(int old) {
    return led.get(old) || 2L * passedOn(old) >= survivors[old];
  }

  /** The id of the community that a retiring one has merged into, or NO_ID. */
  long mergedInto(int old) {
    boolean half = 2L * passedOn(old) >= oldRow(old).counted() && successor[old] != NONE;
    return half || led.get(old) || isAbsorbed(old) ? successorId(old) : NO_ID;
  }

  boolean wasEverShown(int old) {
    return before.wasEverShown(oldRow(old));
  }

  /** Whether the new community has enough members to take part in events. */
  boolean isNotable(int t) {
    return counted(t) >= Math.max(NOTABLE, before.minSize);
  }

  /** The members that the old community has passed to its successor. */
  private int passedOn(int old) {
    return successor[old] == NONE ? 0 : members.count(SharedMembers.pair(old, successor[old]));
  }

  /** The new community's row. {@code doubted} old communities may have changed unseen. */
  public CommunityTable.Row row(
      int t, long version, long time, IntPredicate doubted, IntToLongFunction parentOfNode) {
    if (size(t) == 0) return CommunityTable.Row.EMPTY;
    int old = inheritsFrom[t];
    CommunityTable.Row was = origin(t);
    int kept = old == NONE ? 0 : shared(old, t);
    boolean same =
        kept == size(t)
            && was.size() == size(t)
            && was.counted() == counted(t)
            && !doubted.test(touched[old]);
    int c = touched[t];
    int member = partition.anyMember(c);
    boolean untouched =
        same
            && !partition.isStirred(c)
            && !partition.isStirred(touched[old])
            && was.content() == partition.sums().content(c);
    long turnover =
        was.turnover() + (old == NONE ? 0 : size(t) - kept + Math.max(0, was.size() - kept));
    boolean born = old == NONE && was.created() == 0;
    return new CommunityTable.Row(
        ids[t],
        parentOfNode.applyAsLong(member),
        born ? version : was.created(),
        born ? time : was.createdAt(),
        same ? was.changed() : version,
        untouched ? was.touched() : version,
        turnover,
        partition.graph().nodes().id(member),
        size(t),
        counted(t),
        partition.sums().fingerprint(c),
        partition.sums().content(c),
        was.announced() || isNotable(t),
        tenant(t),
        before.marks(c));
  }

  CommunityTable.Row oldRow(int old) {
    return before.row(touched[old]);
  }

  long oldId(int old) {
    return before.id(touched[old]);
  }

  @Nullable Object tenant(int t) {
    return partition.graph().tenants().keyOf(partition.anyMember(touched[t]));
  }

  int counted(int t) {
    return partition.countedSize(touched[t]);
  }

  int size(int t) {
    return partition.size(touched[t]);
  }

  private int[] none() {
    int[] array = new int[touched.length];
    Arrays.fill(array, NONE);
    return array;
  }
}

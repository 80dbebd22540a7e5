package org.labelrank.engine;

import static org.labelrank.engine.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;

/**
 * Decides which community continues which, over one update, and names the events.
 *
 * <p>An old community's successor is the new one that got most of its members. A new community
 * inherits the id of the largest of those that it succeeds. So the larger side keeps the id in a
 * merge and in a split.
 *
 * <p>Communities are numbered here by their place in the partition's touched list.
 */
final class Succession {
  /** Lone nodes come and go with every write, so events begin at this size. */
  private static final int NOTABLE = 2;

  private final Partition partition;
  private final LevelIds before;
  private final int[] touched;
  private final int announcedFrom;

  // By old community.
  private final int[] successor;
  private final int[] passedOn;
  private final int[] survivors;

  // By new community.
  private final int[] inheritsFrom;
  private final int[] majorityFrom;
  private final long[] ids;

  /** Matches the communities. {@code place} is scratch space with a cell for each. */
  Succession(LevelIds before, int[] place, boolean seeded) {
    announcedFrom = Math.max(NOTABLE, before.minSize);
    partition = before.partition();
    this.before = before;
    touched = partition.touched().toIntArray();
    for (int t = 0; t < touched.length; t++) place[touched[t]] = t;
    successor = none();
    inheritsFrom = none();
    majorityFrom = none();
    passedOn = new int[touched.length];
    survivors = new int[touched.length];
    ids = new long[touched.length];

    SharedMembers shared = shared(place);
    long[] pairs = shared.largestFirst(this::breakTie);
    for (long pair : pairs) {
      int old = SharedMembers.from(pair);
      int count = shared.count(pair);
      survivors[old] += count;
      if (2L * count > size(SharedMembers.to(pair))) majorityFrom[SharedMembers.to(pair)] = old;
      if (successor[old] == NONE) {
        successor[old] = SharedMembers.to(pair);
        passedOn[old] = count;
      }
    }
    for (long pair : pairs) {
      int old = SharedMembers.from(pair);
      int next = SharedMembers.to(pair);
      if (successor[old] == next && inheritsFrom[next] == NONE && !shattered(old))
        inheritsFrom[next] = old;
    }
    if (seeded) keepSeeds(new SeedMatching(shared, pairs, touched.length), shared);
  }

  /** A seed may go to a smaller side, if the larger one has another to keep. */
  private void keepSeeds(SeedMatching matching, SharedMembers shared) {
    for (int t = 0; t < touched.length; t++) {
      int old = matching.seedOf(t);
      inheritsFrom[t] = old;
      if (old == NONE) continue;
      successor[old] = t;
      passedOn[old] = shared.count(SharedMembers.pair(old, t));
    }
  }

  private SharedMembers shared(int[] place) {
    SharedMembers shared = new SharedMembers();
    int[] arrivals = new int[touched.length];
    IntList moved = partition.moved();
    for (int i = 0; i < moved.size(); i++) {
      int from = partition.origin(moved.getInt(i));
      int to = partition.of(moved.getInt(i));
      if (from == to || to == NONE) continue;
      arrivals[place[to]]++;
      if (from != NONE && before.id(from) != NO_ID) shared.add(place[from], place[to], 1);
    }
    for (int t = 0; t < touched.length; t++) {
      if (size(t) > arrivals[t] && oldId(t) != NO_ID) shared.add(t, t, size(t) - arrivals[t]);
    }
    return shared;
  }

  // The older id wins, and an id prefers the smaller successor, where it is more likely to last.
  private int breakTie(long a, long b) {
    int order = Long.compare(oldId(SharedMembers.from(a)), oldId(SharedMembers.from(b)));
    return order != 0
        ? order
        : Integer.compare(size(SharedMembers.to(a)), size(SharedMembers.to(b)));
  }

  /** A community that fell into lone nodes has ended: none of them is the larger side. */
  private boolean shattered(int old) {
    return survivors[old] > NOTABLE && size(successor[old]) == 1;
  }

  /** Gives out ids, the new ones by falling size from {@code nextId}; returns the next free one. */
  long number(long nextId) {
    IntArrayList unnamed = new IntArrayList();
    for (int t = 0; t < touched.length; t++) {
      ids[t] = inheritsFrom[t] == NONE ? NO_ID : oldId(inheritsFrom[t]);
      if (ids[t] == NO_ID && size(t) > 0) unnamed.add(t);
    }
    unnamed.sort((int a, int b) -> Integer.compare(counted(b), counted(a)));
    for (int i = 0; i < unnamed.size(); i++) ids[unnamed.getInt(i)] = nextId++;
    return nextId;
  }

  long id(int t) {
    return ids[t];
  }

  /** Whether the old community's id ends here. */
  boolean retires(int old) {
    return oldId(old) != NO_ID && (successor[old] == NONE || inheritsFrom[successor[old]] != old);
  }

  /** The id of the community that took most of the old one, or NO_ID. */
  long successorId(int old) {
    return successor[old] == NONE ? NO_ID : ids[successor[old]];
  }

  /** The new community's row. {@code doubted} old communities may have changed unseen. */
  CommunityTable.Row row(
      int t, long version, long time, IntPredicate doubted, IntToLongFunction parentOfNode) {
    if (size(t) == 0) return CommunityTable.Row.EMPTY;
    int old = inheritsFrom[t];
    CommunityTable.Row was = old == NONE ? CommunityTable.Row.EMPTY : oldRow(old);
    boolean same =
        old != NONE
            && passedOn[old] == size(t)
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
        old == NONE
            ? 0
            : was.turnover() + size(t) - passedOn[old] + Math.max(0, was.size() - passedOn[old]);
    return new CommunityTable.Row(
        ids[t],
        parentOfNode.applyAsLong(member),
        old == NONE ? version : was.created(),
        old == NONE ? time : was.createdAt(),
        same ? was.changed() : version,
        untouched ? was.touched() : version,
        turnover,
        partition.graph().nodes().id(member),
        size(t),
        counted(t),
        partition.sums().fingerprint(c),
        partition.sums().content(c),
        was.announced() || counted(t) >= announcedFrom,
        tenant(t),
        Map.of());
  }

  /** Births, splits, merges and deaths, in that order. */
  List<Event> events(long version, long time) {
    List<Event> events = new ArrayList<>();
    Map<Integer, List<Integer>> fragments = new LinkedHashMap<>();
    for (int t = 0; t < touched.length; t++) {
      if (counted(t) < announcedFrom || announced(inheritsFrom[t])) continue;
      if (announced(majorityFrom[t]))
        fragments
            .computeIfAbsent(majorityFrom[t], old -> new ArrayList<>(List.of(successor[old])))
            .add(t);
      else
        events.add(
            new Event(
                version,
                time,
                Event.Type.BIRTH,
                List.of(),
                List.of(ids[t]),
                counted(t),
                tenant(t)));
    }
    fragments.forEach(
        (old, parts) ->
            events.add(
                new Event(
                    version,
                    time,
                    Event.Type.SPLIT,
                    List.of(oldId(old)),
                    parts.stream().map(t -> ids[t]).toList(),
                    parts.stream().mapToInt(this::counted).sum(),
                    tenant(parts.get(0)))));

    Map<Integer, List<Long>> absorbed = new LinkedHashMap<>();
    List<Event> deaths = new ArrayList<>();
    for (int old = 0; old < touched.length; old++) {
      if (!announced(old) || !retires(old)) continue;
      if (passedOn[old] >= NOTABLE && 2L * passedOn[old] >= survivors[old]) {
        absorbed
            .computeIfAbsent(successor[old], t -> new ArrayList<>(List.of(ids[t])))
            .add(oldId(old));
      } else {
        deaths.add(
            new Event(
                version,
                time,
                Event.Type.DEATH,
                List.of(oldId(old)),
                List.of(),
                oldRow(old).counted(),
                oldRow(old).tenant()));
      }
    }
    absorbed.forEach(
        (t, from) ->
            events.add(
                new Event(
                    version,
                    time,
                    Event.Type.MERGE,
                    List.copyOf(from),
                    List.of(ids[t]),
                    counted(t),
                    tenant(t))));
    events.addAll(deaths);
    return events;
  }

  private boolean announced(int old) {
    return old != NONE && oldRow(old).announced();
  }

  private CommunityTable.Row oldRow(int old) {
    return before.row(touched[old]);
  }

  private long oldId(int old) {
    return before.id(touched[old]);
  }

  private @Nullable Object tenant(int t) {
    return partition.graph().tenants().keyOf(partition.anyMember(touched[t]));
  }

  private int size(int t) {
    return partition.size(touched[t]);
  }

  private int counted(int t) {
    return partition.countedSize(touched[t]);
  }

  private int[] none() {
    int[] array = new int[touched.length];
    Arrays.fill(array, NONE);
    return array;
  }
}

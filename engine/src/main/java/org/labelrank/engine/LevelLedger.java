package org.labelrank.engine;

import static org.labelrank.engine.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.NodeIndex;
import org.labelrank.partition.Partition;

/** Gives the communities of one level their lasting ids, and keeps its events and history. */
public final class LevelLedger {
  private final Partition partition;

  /** Row {@code c} is the partition's community {@code c}, as of the last commit. */
  private final CommunityTable table;

  private final Long2IntOpenHashMap byId = new Long2IntOpenHashMap();

  /** By id of the level above: how many shown communities lie in it. */
  private final Long2IntOpenHashMap siblings = new Long2IntOpenHashMap();

  private final int minSize;
  private final SizeHistogram sizes;
  private final Series<Event> events;
  private final Series<Summary> history;
  private final IntOpenHashSet doubted = new IntOpenHashSet();
  private Summary summary;

  private int[] place = new int[0];

  private final BitSet unsaved = new BitSet();
  private final LongArrayList retired = new LongArrayList();

  /** Takes over the checkpoint's table, whose rows must be the partition's first communities. */
  LevelLedger(Partition partition, Checkpoint.Level stored, int minSize) {
    this.minSize = minSize;
    sizes = new SizeHistogram(minSize);
    byId.defaultReturnValue(NONE);
    this.partition = partition;
    table = stored.communities();
    summary = stored.summary();

    events = new Series<>(stored.events(), Event::version);
    history = new Series<>(stored.history(), Summary::version);
    for (int c = 0; c < table.rows(); c++) {
      count(table.get(c), 1);
      byId.put(table.id(c), c);
    }
  }

  public Partition partition() {
    return partition;
  }

  public Summary summary() {
    return summary;
  }

  public Series<Event> events() {
    return events;
  }

  public Series<Summary> history() {
    return history;
  }

  public long id(int community) {
    return community == NONE ? NO_ID : table.id(community);
  }

  /** The community with this id, or NONE. */
  public int find(long id) {
    return byId.get(id);
  }

  /** Whether the community has an id, and is large enough to be listed. */
  public boolean isShown(int community) {
    return id(community) != NO_ID && table.counted(community) >= minSize;
  }

  /** Whether its nodes carry its id. Without a least size all do, even if none of them counts. */
  public boolean isWritten(int community) {
    return id(community) != NO_ID && (minSize == 1 || isShown(community));
  }

  /** The first so many that are shown and pass the test. */
  public int[] largestFirst(IntPredicate test, long limit) {
    return first(IntStream.range(0, partition.bound()), test, partition::countedSize, limit);
  }

  /** The same among these, by falling rank. Ties go to the larger, and then to the smaller id. */
  public int[] first(IntStream among, IntPredicate test, IntToDoubleFunction rank, long limit) {
    IntComparator order =
        (a, b) -> {
          int byRank = Double.compare(rank.applyAsDouble(b), rank.applyAsDouble(a));
          if (byRank == 0)
            byRank = Integer.compare(partition.countedSize(b), partition.countedSize(a));
          return byRank != 0 ? byRank : Long.compare(id(a), id(b));
        };
    IntHeapPriorityQueue lastFirst = new IntHeapPriorityQueue(order.reversed());
    among.forEach(
        c -> {
          boolean full = lastFirst.size() == limit;
          if (!isShown(c)
              || partition.size(c) == 0
              || (full && order.compare(c, lastFirst.firstInt()) > 0)
              || !test.test(c)) return;
          if (full) lastFirst.dequeueInt();
          lastFirst.enqueue(c);
        });
    int[] largest = new int[lastFirst.size()];
    for (int i = largest.length - 1; i >= 0; i--) largest[i] = lastFirst.dequeueInt();
    return largest;
  }

  /** The id of the node's community, if the node carries it. */
  public long shownId(int node) {
    return isWritten(partition.of(node)) ? id(partition.of(node)) : NO_ID;
  }

  /** How many shown communities lie in the one of the level above that has this id. */
  public int countWithin(long parent) {
    return siblings.get(parent);
  }

  public CommunityTable.Row row(int community) {
    return table.get(community);
  }

  /** Whether the community differs from what was stored for it. If so, it counts as changed. */
  boolean doubt(int c) {
    CommunityTable.Row row = table.get(c);
    boolean differs =
        row.id() == NO_ID
            || row.size() != partition.size(c)
            || row.counted() != partition.countedSize(c)
            || row.fingerprint() != partition.sums().fingerprint(c);
    if (differs) doubted.add(c);
    return differs;
  }

  /** Has a community that holds other nodes or links than it did count as touched. */
  void compareContent(int c) {
    // Format 1 stored neither.
    if (table.get(c).member() < 0 && partition.size(c) > 0 && id(c) != NO_ID) adoptContent(c);
    if (table.get(c).content() != partition.sums().content(c)) partition.touch(c);
  }

  /** Takes the community's content as it is, without a new version. */
  void adoptContent(int c) {
    table.set(
        c,
        table
            .get(c)
            .locatedAt(
                partition.graph().nodes().id(partition.anyMember(c)), partition.sums().content(c)));
    unsaved.set(c);
  }

  Map<String, Long> marks(int c) {
    return table.marks(c);
  }

  void setMarks(int c, Map<String, Long> marks) {
    if (marks.equals(marks(c))) return;
    table.setMarks(c, marks);
    unsaved.set(c);
  }

  /** The marks that the touched communities inherit. It must come before the commit. */
  Marks inheritMarks() {
    Marks marks = new Marks(partition, table::marks);
    // After a crash, a marked community's nodes may not have got its id. Its stored member finds it
    // again.
    doubted.forEach(
        c -> {
          int node = partition.graph().nodes().indexOf(row(c).member());
          int now = marks(c).isEmpty() || node == NodeIndex.ABSENT ? NONE : partition.of(node);
          if (now != NONE
              && partition.origin(node) != c
              && 2L * partition.countedSize(now) > row(c).counted())
            marks.pass(c, now, row(c).counted());
          else if (now == c && row(c).fingerprint() == partition.sums().fingerprint(c))
            marks.pass(c, c, row(c).counted());
        });
    return marks;
  }

  boolean hasUnsavedRows() {
    return !unsaved.isEmpty();
  }

  /**
   * The first id that is still free, and the nodes whose id changed or came into view or out of it.
   */
  record Committed(long nextId, IntList renamed) {}

  /** Makes the partition's changes this version. */
  Committed commit(
      long version,
      long time,
      long firstId,
      boolean seeded,
      IntToLongFunction parentOfNode,
      Revisions revisions) {
    if (place.length < partition.bound()) place = new int[Capacity.above(partition.bound())];
    Succession succession = new Succession(partition, table, place, seeded, minSize);
    long nextId = succession.number(firstId);
    if (!seeded && summary.version() > 0) succession.events(version, time).forEach(events::add);
    IntList renamed = renamed(succession);

    IntList touched = partition.touched();
    CommunityTable rows = new CommunityTable();
    for (int t = 0; t < touched.size(); t++) {
      rows.add(succession.row(t, version, time, doubted::contains, parentOfNode));
      CommunityTable.Row row = rows.get(t);
      if (row.id() != NO_ID
          && (row.touched() == version
              || find(row.id()) == NONE
              || row(find(row.id())).parent() != row.parent())) revisions.revised().add(row.id());
      if (succession.retires(t))
        revisions.ended().put(table.id(touched.getInt(t)), succession.successorId(t));
      if (succession.retires(t)) retired.add(table.id(touched.getInt(t)));
    }
    touched.forEach(c -> byId.remove(table.id(c)));
    for (int t = 0; t < touched.size(); t++) {
      int c = touched.getInt(t);
      CommunityTable.Row was = table.get(c);
      CommunityTable.Row now = rows.get(t);
      count(was, -1);
      count(now, 1);
      if (was.parent() != now.parent() || was.counted() >= minSize != now.counted() >= minSize)
        LongStream.of(was.parent(), now.parent())
            .filter(id -> id != NO_ID)
            .forEach(revisions.revised()::add);
      table.set(c, rows.get(t));
      unsaved.set(c);
      if (table.id(c) != NO_ID) byId.put(table.id(c), c);
    }
    doubted.clear();
    doubted.trim();
    partition.commit();
    summary =
        new Summary(
            version,
            time,
            partition.graph().nodes().count(),
            sizes.nodes(),
            sizes.total(),
            partition.sums().modularity(),
            sizes.quantiles());
    history.add(summary);
    return new Committed(nextId, renamed);
  }

  private void count(CommunityTable.Row row, int sign) {
    sizes.add(row.counted(), sign);
    if (row.parent() != NO_ID
        && row.counted() >= minSize
        && siblings.addTo(row.parent(), sign) + sign == 0) siblings.remove(row.parent());
  }

  private boolean differs(int was, int now, Succession succession) {
    return id(was) != succession.id(place[now])
        || isShown(was) != partition.countedSize(now) >= minSize;
  }

  private IntList renamed(Succession succession) {
    IntList renamed = new IntArrayList();
    IntList moved = partition.moved();
    for (int i = 0; i < moved.size(); i++) {
      int node = moved.getInt(i);
      int now = partition.of(node);
      int was = partition.origin(node);
      if (now != NONE && now != was && differs(was, now, succession)) renamed.add(node);
    }
    IntList touched = partition.touched();
    for (int t = 0; t < touched.size(); t++) {
      int c = touched.getInt(t);
      if (!differs(c, c, succession)) continue;
      partition.forMembers(
          c,
          node -> {
            if (partition.origin(node) == c) renamed.add(node);
          });
    }
    return renamed;
  }

  /** Everything, or only what came after the saved version. */
  Checkpoint.Level checkpoint(boolean whole, long savedVersion) {
    CommunityTable rows = new CommunityTable();
    (whole ? IntStream.range(0, table.rows()) : unsaved.stream())
        .filter(c -> table.id(c) != NO_ID)
        .forEach(c -> rows.add(table.get(c)));
    long since = whole ? 0 : savedVersion;
    return new Checkpoint.Level(
        summary,
        rows,
        whole ? new long[0] : retired.toLongArray(),
        events.after(since),
        history.after(since));
  }

  void saved() {
    unsaved.clear();
    retired.clear();
    retired.trim(64);
  }

  long bytes() {
    return partition.bytes()
        + table.bytes()
        + 24L * (byId.size() + siblings.size())
        + 4L * place.length
        + 150L * events.size()
        + 120L * history.size();
  }
}

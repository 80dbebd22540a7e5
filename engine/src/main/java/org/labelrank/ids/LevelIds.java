package org.labelrank.ids;

import static org.labelrank.api.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.CommunityTable;
import org.labelrank.figures.Figure;
import org.labelrank.figures.FigureValues;
import org.labelrank.partition.Partition;
import org.labelrank.view.Communities;

/** The row and the lasting id of each community of one level, as of the last commit. */
public final class LevelIds implements Communities {
  public final int minSize;

  /** Row {@code c} is the partition's community {@code c}. */
  private final CommunityTable table;

  private final Partition partition;
  private final Long2IntOpenHashMap byId = new Long2IntOpenHashMap();

  /** By id of the level above: how many shown communities lie in it. */
  private final Long2IntOpenHashMap siblings = new Long2IntOpenHashMap();

  private final SizeHistogram sizes;
  private final List<Figure> figures;
  private final List<String> figureNames;
  private final BitSet unsaved = new BitSet();

  /** Takes the table over. Its rows must be the partition's first communities. */
  public LevelIds(Partition partition, CommunityTable table, int minSize, List<Figure> figures) {
    this.figures = figures;
    figureNames = Figure.names(figures);
    this.partition = partition;
    this.table = table;
    this.minSize = minSize;
    sizes = new SizeHistogram(minSize);
    byId.defaultReturnValue(NONE);
    for (int c = 0; c < table.rows(); c++) {
      count(table.get(c), 1);
      byId.put(table.id(c), c);
    }
  }

  @Override
  public Partition partition() {
    return partition;
  }

  @Override
  public long id(int community) {
    return community == NONE ? NO_ID : table.id(community);
  }

  /** The community with this id, or NONE. */
  public int find(long id) {
    return byId.get(id);
  }

  public CommunityTable.Row row(int community) {
    return table.get(community);
  }

  /** Whether the community has an id, and is large enough to be listed. */
  public boolean isShown(int community) {
    return id(community) != NO_ID && table.counted(community) >= minSize;
  }

  public boolean wasEverShown(CommunityTable.Row row) {
    return minSize == 1 || row.announced();
  }

  /** Without a least size all nodes carry their id, even if none of them counts. */
  @Override
  public boolean isWritten(int community) {
    return id(community) != NO_ID && (minSize == 1 || isShown(community));
  }

  /** The community's id, if its nodes carry it. */
  public long writtenId(int community) {
    return isWritten(community) ? id(community) : NO_ID;
  }

  /** How many shown communities lie in the one of the level above that has this id. */
  public int countWithin(long parent) {
    return siblings.get(parent);
  }

  /** As the community is now. */
  public FigureValues figures(int c) {
    @Nullable Object[] values = new Object[figures.size()];
    for (int f = 0; f < values.length; f++) values[f] = figures.get(f).of(partition, c);
    return new FigureValues(figureNames, Arrays.asList(values));
  }

  public SizeHistogram sizes() {
    return sizes;
  }

  @Override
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

  /** Replaces the community's row. Its old id may have gone to another community already. */
  public void set(int c, CommunityTable.Row row) {
    if (table.id(c) != NO_ID) {
      byId.remove(table.id(c), c);
      count(table.get(c), -1);
    }
    count(row, 1);
    table.set(c, row);
    unsaved.set(c);
    if (row.id() != NO_ID) byId.put(row.id(), c);
  }

  /** Makes room for all of the partition's communities at once. */
  public void reserve() {
    table.reserve(partition.bound());
    if (byId.isEmpty()) byId.ensureCapacity(partition.touched().size());
  }

  /** Gives back the memory of the numbers that the partition has forgotten. */
  public void shorten() {
    if (!table.shorten(partition.bound())) return;
    byId.trim();
    siblings.trim();
  }

  /** Takes the community's content as it is, without a new version. */
  public void adoptContent(int c) {
    set(
        c,
        row(c).locatedAt(graph().nodes().id(partition.anyMember(c)), partition.sums().content(c)));
  }

  public Map<String, Long> marks(int c) {
    return table.marks(c);
  }

  public void setMarks(int c, Map<String, Long> marks) {
    if (marks.equals(marks(c))) return;
    table.setMarks(c, marks);
    unsaved.set(c);
  }

  private void count(CommunityTable.Row row, int sign) {
    sizes.add(row.counted(), sign);
    if (row.parent() != NO_ID
        && row.counted() >= minSize
        && siblings.addTo(row.parent(), sign) + sign == 0) siblings.remove(row.parent());
  }

  /** The table itself, or a copy of the rows that are not {@link #saved}. */
  public CommunityTable rows(boolean whole) {
    return whole
        ? table
        : CommunityTable.of(
            unsaved.stream().filter(c -> table.id(c) != NO_ID).mapToObj(table::get));
  }

  public boolean hasUnsaved() {
    return !unsaved.isEmpty();
  }

  public void saved() {
    unsaved.clear();
  }

  public long bytes() {
    return table.bytes() + 24L * (byId.size() + siblings.size());
  }
}

package org.labelrank.api;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Capacity;
import org.labelrank.partition.CommunitySums;

/** What is remembered of each community, in flat arrays. */
public final class CommunityTable {
  /** The id of a node or a community that has none. */
  public static final long NO_ID = Long.MIN_VALUE;

  private static final int LONGS = 8;
  private static final int INTS = 5;

  private long[] longs = new long[0];
  private int[] ints = new int[0];
  private @Nullable Object[] tenants = new Object[0];
  private final Int2ObjectMap<Map<String, Long>> marks = new Int2ObjectOpenHashMap<>(0);
  private int rows;

  /**
   * One row.
   *
   * @param parent the id of the community above, or NO_ID
   * @param createdAt milliseconds since the epoch, or 0 if an earlier format did not store them
   * @param changed the version in which its members last changed
   * @param touched the same for its members, the links between them, and their digests
   * @param turnover how many joins and departures it has had
   * @param member the node id of some member, or -1. In a copy of the database it means nothing
   * @param counted how many of its nodes count in the size that users see
   * @param content see {@link CommunitySums#content}
   * @param marks by rule, see {@link Marks}
   * @param announced whether it has had enough members to take part in events
   */
  public record Row(
      long id,
      long parent,
      long created,
      long createdAt,
      long changed,
      long touched,
      long turnover,
      long member,
      int size,
      int counted,
      int fingerprint,
      int content,
      boolean announced,
      @Nullable Object tenant,
      Map<String, Long> marks) {
    public static final Row EMPTY = revived(NO_ID, 0, 0, 0, false);

    /** For an id that no community has at present. If {@code created} is 0, it is born anew. */
    public static Row revived(
        long id, long created, long createdAt, long turnover, boolean announced) {
      return new Row(
          id, NO_ID, created, createdAt, 0, 0, turnover, -1, 0, 0, 0, 0, announced, null, Map.of());
    }

    public Row locatedAt(long newMember, int newContent) {
      return new Row(
          id,
          parent,
          created,
          createdAt,
          changed,
          touched,
          turnover,
          newMember,
          size,
          counted,
          fingerprint,
          newContent,
          announced,
          tenant,
          marks);
    }
  }

  /** Makes a table without gaps from rows that replace or end earlier ones. */
  public static final class Builder {
    private final CommunityTable table = new CommunityTable();
    private final Long2IntOpenHashMap byId = new Long2IntOpenHashMap();

    public void put(Row row) {
      table.set(byId.computeIfAbsent(row.id, id -> table.rows), row);
    }

    public void remove(long id) {
      if (!byId.containsKey(id)) return;
      Row last = table.get(table.rows - 1);
      byId.put(last.id, byId.get(id));
      table.set(byId.remove(id), last);
      table.set(table.rows - 1, Row.EMPTY);
      table.rows--;
    }

    /** With what its next growth takes. */
    public long bytes() {
      return 2 * table.bytes() + 48L * byId.size();
    }

    public CommunityTable build() {
      return table;
    }
  }

  public static CommunityTable of(Stream<Row> rows) {
    CommunityTable table = new CommunityTable();
    rows.forEach(table::add);
    return table;
  }

  /** The rows that have an id. */
  public Stream<Row> stream() {
    return IntStream.range(0, rows).filter(row -> id(row) != NO_ID).mapToObj(this::get);
  }

  public int rows() {
    return rows;
  }

  public long id(int row) {
    return row < rows ? longs[row * LONGS] : NO_ID;
  }

  public int counted(int row) {
    return ints[row * INTS + 1];
  }

  public Row get(int row) {
    if (row >= rows) return Row.EMPTY;
    int l = row * LONGS;
    int i = row * INTS;
    return new Row(
        longs[l],
        longs[l + 1],
        longs[l + 2],
        longs[l + 3],
        longs[l + 4],
        longs[l + 5],
        longs[l + 6],
        longs[l + 7],
        ints[i],
        ints[i + 1],
        ints[i + 2],
        ints[i + 3],
        ints[i + 4] != 0,
        tenants[row],
        marks(row));
  }

  public Map<String, Long> marks(int row) {
    return marks.isEmpty() ? Map.of() : marks.getOrDefault(row, Map.of());
  }

  public void setMarks(int row, Map<String, Long> next) {
    if (!next.isEmpty()) marks.put(row, Map.copyOf(next));
    else if (!marks.isEmpty()) marks.remove(row);
  }

  public void add(Row value) {
    set(rows, value);
  }

  public void set(int row, Row value) {
    if (row >= tenants.length) resize(Capacity.above(row));
    while (rows <= row) longs[LONGS * rows++] = NO_ID;
    System.arraycopy(
        new long[] {
          value.id,
          value.parent,
          value.created,
          value.createdAt,
          value.changed,
          value.touched,
          value.turnover,
          value.member
        },
        0,
        longs,
        row * LONGS,
        LONGS);
    System.arraycopy(
        new int[] {
          value.size, value.counted, value.fingerprint, value.content, value.announced ? 1 : 0
        },
        0,
        ints,
        row * INTS,
        INTS);
    tenants[row] = value.tenant;
    setMarks(row, value.marks);
  }

  /** Makes room for so many rows at once, which spares the copies of growing to them. */
  public void reserve(int count) {
    if (count > tenants.length) resize(Capacity.above(count));
  }

  /** Drops the rows from this one on, which must be empty. Returns whether that freed memory. */
  public boolean shorten(int count) {
    rows = Math.min(rows, count);
    if (Capacity.above(count) > tenants.length / 2) return false;
    resize(Capacity.above(count));
    return true;
  }

  private void resize(int capacity) {
    tenants = Arrays.copyOf(tenants, capacity);
    longs = Arrays.copyOf(longs, capacity * LONGS);
    ints = Arrays.copyOf(ints, capacity * INTS);
  }

  public long bytes() {
    return (8L * LONGS + 4L * INTS + 4) * tenants.length + 80L * marks.size();
  }
}

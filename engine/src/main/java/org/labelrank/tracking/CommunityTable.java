package org.labelrank.tracking;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Capacity;

/** What is remembered of each community, one column per fact. */
public final class CommunityTable {
  /** The id of a node or a community that has none. */
  public static final long NO_ID = Long.MIN_VALUE;

  private long[] ids = new long[0];
  private long[] created = new long[0];
  private long[] changed = new long[0];
  private long[] members = new long[0];
  private long[] parents = new long[0];
  private @Nullable Object[] tenants = new Object[0];
  private int[] sizes = new int[0];
  private int[] fingerprints = new int[0];
  private boolean[] announced = new boolean[0];
  private int rows;

  /**
   * One row.
   *
   * @param announced whether the community has had enough members, and so takes part in events
   * @param member the node id of some member, or -1. In a copy of the database it means nothing
   * @param parent the id of the community above, or NO_ID
   */
  public record Row(
      long id,
      long created,
      long changed,
      int size,
      int fingerprint,
      boolean announced,
      long member,
      long parent,
      @Nullable Object tenant) {
    static final Row EMPTY = new Row(NO_ID, 0, 0, 0, 0, false, -1, NO_ID, null);

    static Row seed(long id, long version, int size) {
      return new Row(id, version, version, size, 0, false, -1, NO_ID, null);
    }
  }

  static CommunityTable of(Stream<Row> rows) {
    CommunityTable table = new CommunityTable();
    rows.forEach(table::add);
    return table;
  }

  public Stream<Row> stream() {
    return IntStream.range(0, rows).mapToObj(this::get);
  }

  public int rows() {
    return rows;
  }

  public long id(int row) {
    return row < rows ? ids[row] : NO_ID;
  }

  int size(int row) {
    return sizes[row];
  }

  public Row get(int row) {
    return row >= rows
        ? Row.EMPTY
        : new Row(
            ids[row],
            created[row],
            changed[row],
            sizes[row],
            fingerprints[row],
            announced[row],
            members[row],
            parents[row],
            tenants[row]);
  }

  public void add(Row value) {
    set(rows, value);
  }

  void set(int row, Row value) {
    if (row >= ids.length) {
      int capacity = Capacity.above(row);
      ids = Arrays.copyOf(ids, capacity);
      Arrays.fill(ids, rows, capacity, NO_ID);
      created = Arrays.copyOf(created, capacity);
      changed = Arrays.copyOf(changed, capacity);
      sizes = Arrays.copyOf(sizes, capacity);
      members = Arrays.copyOf(members, capacity);
      parents = Arrays.copyOf(parents, capacity);
      tenants = Arrays.copyOf(tenants, capacity);
      fingerprints = Arrays.copyOf(fingerprints, capacity);
      announced = Arrays.copyOf(announced, capacity);
    }
    rows = Math.max(rows, row + 1);
    ids[row] = value.id();
    created[row] = value.created();
    changed[row] = value.changed();
    sizes[row] = value.size();
    members[row] = value.member();
    parents[row] = value.parent();
    tenants[row] = value.tenant();
    fingerprints[row] = value.fingerprint();
    announced[row] = value.announced();
  }

  long bytes() {
    return 53L * ids.length;
  }
}

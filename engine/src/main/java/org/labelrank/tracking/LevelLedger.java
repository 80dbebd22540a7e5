package org.labelrank.tracking;

import static org.labelrank.partition.Partition.NONE;
import static org.labelrank.tracking.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.labelrank.graph.Capacity;
import org.labelrank.partition.Partition;

/**
 * Gives a partition's communities their lasting ids, and keeps the versions, events and history.
 */
public final class Ledger {
  private final Partition partition;

  /** Row {@code c} is the partition's community {@code c}, as of the last commit. */
  private final CommunityTable table;

  private final SizeHistogram sizes = new SizeHistogram();
  private final Series<Event> events;
  private final Series<Summary> history;
  private final IntOpenHashSet doubted = new IntOpenHashSet();
  private Summary summary;
  private long nextId;
  private long nextVersion;
  private int[] place = new int[0];

  private final BitSet unsaved = new BitSet();
  private final LongArrayList retired = new LongArrayList();
  private long savedVersion;

  /** Takes over the checkpoint's table, whose rows must be the partition's first communities. */
  Ledger(Partition partition, Checkpoint stored) {
    this.partition = partition;
    table = stored.communities();
    summary = stored.summary();
    nextId = stored.nextId();
    savedVersion = summary.version();
    nextVersion = savedVersion + 1;
    events = new Series<>(stored.events(), Event::version);
    history = new Series<>(stored.history(), Summary::version);
    for (int c = 0; c < table.rows(); c++) sizes.add(table.get(c).size(), 1);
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

  public CommunityTable.Row row(int community) {
    return table.get(community);
  }

  /** No later version has been issued. */
  public long issued() {
    return nextVersion - 1;
  }

  /** No id from this one on has been issued. */
  public long nextId() {
    return nextId;
  }

  /** Never issues this version or an earlier one. */
  public void skipVersionsThrough(long version) {
    nextVersion = Math.max(nextVersion, version + 1);
  }

  /** Whether the community differs from what was stored for it. If so, it counts as changed. */
  boolean doubt(int c) {
    CommunityTable.Row row = table.get(c);
    boolean differs =
        row.id() == NO_ID
            || row.size() != partition.size(c)
            || row.fingerprint() != partition.sums().fingerprint(c);
    if (differs) doubted.add(c);
    return differs;
  }

  /** Makes the partition's changes a new version, and returns the nodes whose id changed. */
  IntList commit(long time, boolean seeded) {
    if (place.length < partition.bound()) place = new int[Capacity.above(partition.bound())];
    long version = nextVersion++;
    Succession succession = new Succession(partition, table, place, seeded);
    nextId = succession.number(nextId);
    if (!seeded && summary.version() > 0) succession.events(version, time).forEach(events::add);
    IntList renamed = renamed(succession);

    IntList touched = partition.touched();
    CommunityTable rows = new CommunityTable();
    for (int t = 0; t < touched.size(); t++) {
      rows.add(succession.row(t, version, doubted::contains));
      if (succession.retires(t)) retired.add(table.id(touched.getInt(t)));
    }
    for (int t = 0; t < touched.size(); t++) {
      int c = touched.getInt(t);
      sizes.add(table.get(c).size(), -1);
      sizes.add(partition.size(c), 1);
      table.set(c, rows.get(t));
      unsaved.set(c);
    }
    doubted.clear();
    doubted.trim();
    partition.commit();
    summary =
        new Summary(
            version,
            time,
            partition.graph().nodes().count(),
            sizes.total(),
            partition.sums().modularity(),
            sizes.quantiles());
    history.add(summary);
    return renamed;
  }

  private IntList renamed(Succession succession) {
    IntList renamed = new IntArrayList();
    IntList moved = partition.moved();
    for (int i = 0; i < moved.size(); i++) {
      int node = moved.getInt(i);
      int now = partition.of(node);
      int was = partition.origin(node);
      if (now != NONE && now != was && id(was) != succession.id(place[now])) renamed.add(node);
    }
    IntList touched = partition.touched();
    for (int t = 0; t < touched.size(); t++) {
      int c = touched.getInt(t);
      if (table.id(c) == succession.id(t)) continue;
      partition.forMembers(
          c,
          node -> {
            if (partition.origin(node) == c) renamed.add(node);
          });
    }
    return renamed;
  }

  /** Whether a version has not been {@link #saved} yet. */
  public boolean hasUnsaved() {
    return savedVersion != summary.version();
  }

  public long savedVersion() {
    return savedVersion;
  }

  /** Everything, or only what has not been saved. */
  public Checkpoint checkpoint(boolean whole) {
    CommunityTable rows = new CommunityTable();
    (whole ? IntStream.range(0, table.rows()) : unsaved.stream())
        .filter(c -> table.id(c) != NO_ID)
        .forEach(c -> rows.add(table.get(c)));
    long since = whole ? 0 : savedVersion;
    return new Checkpoint(
        summary,
        nextId,
        rows,
        whole ? new long[0] : retired.toLongArray(),
        events.after(since),
        history.after(since));
  }

  public void saved() {
    savedVersion = summary.version();
    unsaved.clear();
    retired.clear();
    retired.trim(64);
  }

  long bytes() {
    return table.bytes() + 4L * place.length + 150L * events.size() + 120L * history.size();
  }
}

package org.labelrank.engine;

import static org.labelrank.api.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.IntToLongFunction;
import java.util.stream.LongStream;
import org.labelrank.alerts.Marks;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.Event;
import org.labelrank.api.SeedIds;
import org.labelrank.api.Series;
import org.labelrank.api.Summary;
import org.labelrank.graph.Capacity;
import org.labelrank.ids.EventNaming;
import org.labelrank.ids.Fates;
import org.labelrank.ids.LevelIds;
import org.labelrank.ids.Seeding;
import org.labelrank.ids.Succession;
import org.labelrank.ids.Undoing;
import org.labelrank.ids.Witnesses;
import org.labelrank.partition.Partition;

/** Turns the changes of one level into versions: its rows, its events and its history. */
final class LevelLedger {
  final LevelIds ids;
  final Marks marks;
  final Series<Event> events;
  final Series<Summary> history;

  private final Partition partition;
  private final Method method;
  private final int level;
  private final Fates fates;
  private final IntOpenHashSet doubted = new IntOpenHashSet();
  private final LongArrayList retired = new LongArrayList();
  private Summary summary;
  private int[] place = new int[0];

  LevelLedger(int level, Partition partition, Checkpoint.Level stored, Method method, Fates fates) {
    this.fates = fates;
    this.method = method;
    this.level = level;
    this.partition = partition;
    ids =
        new LevelIds(
            partition,
            stored.communities(),
            method.granularity().minCommunitySize(),
            method.figures());
    marks = new Marks(ids, stored.nodeMarks());
    summary = stored.summary();
    events = new Series<>(stored.events(), Event::version);
    history = new Series<>(stored.history(), Summary::version);
  }

  Summary summary() {
    return summary;
  }

  /** The community's members may have changed unseen, so the next version counts it as changed. */
  void doubt(int c) {
    doubted.add(c);
  }

  /** Makes the partition's changes this version. */
  Renamed commit(
      long version, long time, SeedIds seeds, IntToLongFunction parentOfNode, Revisions revisions) {
    if (place.length < partition.bound() || place.length > 2 * Capacity.above(partition.bound()))
      place = new int[Capacity.above(partition.bound())];
    partition.tallies().correct(partition.touched());
    Succession succession = new Succession(ids, place);
    if (seeds.cover(level)) numberBySeeds(succession, seeds);
    else number(succession);
    if (!seeds.cover(level) && summary.version() > 0)
      new EventNaming(succession, version, time).events().forEach(events::add);
    Renamed renamed = renamed(succession);
    new Witnesses(succession, fates, level).record(renamed.nodes(), method.undoesMerges());
    IntList touched = partition.touched();
    CommunityTable rows = new CommunityTable();
    rows.reserve(touched.size());
    ids.reserve();
    for (int t = 0; t < touched.size(); t++) {
      CommunityTable.Row row = succession.row(t, version, time, doubted::contains, parentOfNode);
      rows.add(row);
      if (row.id() != NO_ID
          && (row.touched() == version
              || partition.tallies().hasChanged(touched.getInt(t))
              || ids.find(row.id()) == NONE
              // The id may have passed to another number after its community lost a value.
              || partition.tallies().hasChanged(ids.find(row.id()))
              || ids.row(ids.find(row.id())).parent() != row.parent()))
        revisions.revised().add(row.id());
      if (!succession.retires(t)) continue;
      revisions.ended().put(ids.id(touched.getInt(t)), succession.successorId(t));
      retired.add(ids.id(touched.getInt(t)));
    }
    for (int t = 0; t < touched.size(); t++) replaceRow(touched.getInt(t), rows.get(t), revisions);
    marks.forgetAbsent();
    doubted.clear();
    doubted.trim();
    partition.commit();
    ids.shorten();
    summary =
        new Summary(
            version,
            time,
            partition.graph().nodes().count(),
            ids.sizes().nodes(),
            ids.sizes().total(),
            partition.sums().modularity(),
            ids.sizes().quantiles());
    history.add(summary);
    return renamed;
  }

  private void number(Succession succession) {
    Undoing undoing =
        method.undoesMerges() && fates.merges.count() > 0
            ? new Undoing(succession, fates, level, method.survivor())
            : null;
    if (undoing != null) undoing.leadSurvivors();
    succession.inherit(method.survivor());
    if (undoing != null && method.returningIds()) undoing.bringBack();
    succession.number(fates::issue);
  }

  private void numberBySeeds(Succession succession, SeedIds seeds) {
    Seeding seeding = new Seeding(succession, fates, seeds, level);
    seeding.give();
    succession.number(fates::issue);
    seeding.endTheRest();
  }

  private void replaceRow(int c, CommunityTable.Row now, Revisions revisions) {
    CommunityTable.Row was = ids.row(c);
    // Both parents then have another number of children.
    if (was.parent() != now.parent()
        || was.counted() >= ids.minSize != now.counted() >= ids.minSize)
      LongStream.of(was.parent(), now.parent())
          .filter(id -> id != NO_ID)
          .forEach(revisions.revised()::add);
    ids.set(c, now);
  }

  private boolean differs(int was, int now, Succession succession) {
    return ids.id(was) != succession.id(place[now])
        || ids.isShown(was) != partition.countedSize(now) >= ids.minSize;
  }

  private Renamed renamed(Succession succession) {
    IntList moved = partition.moved();
    Renamed renamed = new Renamed(moved.size());
    for (int i = 0; i < moved.size(); i++) {
      int node = moved.getInt(i);
      int now = partition.of(node);
      int was = partition.origin(node);
      if (now != NONE && now != was && differs(was, now, succession))
        renamed.add(node, ids.writtenId(was));
    }
    IntList touched = partition.touched();
    for (int t = 0; t < touched.size(); t++) {
      int c = touched.getInt(t);
      if (!differs(c, c, succession) || !succession.keepsAny(t)) continue;
      partition.forMembers(
          c,
          node -> {
            if (partition.origin(node) == c) renamed.add(node, ids.writtenId(c));
          });
    }
    return renamed;
  }

  /** Everything, or only what came after the saved version. */
  Checkpoint.Level checkpoint(boolean whole, long savedVersion) {
    long since = whole ? 0 : savedVersion;
    return new Checkpoint.Level(
        summary,
        ids.rows(whole),
        whole ? new long[0] : retired.toLongArray(),
        events.after(since),
        history.after(since),
        marks.checkpoint(whole));
  }

  void saved() {
    ids.saved();
    marks.saved();
    retired.clear();
    retired.trim(64);
  }

  long bytes() {
    return partition.bytes()
        + ids.bytes()
        + marks.bytes()
        + 4L * place.length
        + 150L * events.size()
        + 120L * history.size();
  }
}

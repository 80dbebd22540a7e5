package org.labelrank.replay;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.IdentityRules;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Refusal;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.ReadState;
import org.labelrank.scope.Link;
import org.labelrank.scope.LinkWalk;
import org.labelrank.scope.TimeReader;
import org.labelrank.warnings.Findings;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Node;

/** All links of a scope, read once, with the snapshots at which each enters and leaves. */
final class History {
  /** What this class and the {@link Snapshot} keep for each relationship, with room to grow. */
  static final long BYTES_PER_RELATIONSHIP = 140;

  final BulkLoad nodes;
  final NodeTimes nodeTimes;
  final double[] times;

  /** By relationship: the places of its ends, the lower in the upper half. */
  final LongArrayList ends = new LongArrayList();

  /**
   * By relationship: what it adds to the link from the lower end to the higher, and to the one
   * back.
   */
  final DoubleArrayList upward = new DoubleArrayList();

  final DoubleArrayList downward = new DoubleArrayList();

  /** By relationship, if arrivals are listed: its id, or the complement of its link node's. */
  final LongArrayList carriers = new LongArrayList();

  /** By relationship that decides something: its bit of {@link IdentityRules}. */
  final Int2IntMap decisions = new Int2IntOpenHashMap(0);

  /** The relationships that start at their higher end. */
  final BitSet descending = new BitSet();

  /** By snapshot: the relationships that enter, and the complements of those that leave. */
  private final Int2ObjectMap<IntList> changes = new Int2ObjectOpenHashMap<>();

  private final Int2ObjectMap<IntList> arrivals = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectMap<IntList> revalued;
  private final ReadState readState;
  private final Map<String, TimeReader> readers = new HashMap<>();

  /** {@code noTimes} makes the refusal for a history in which nothing has a time. */
  History(
      LinkWalk links,
      GraphLoader.Loaded loaded,
      NodeTimes nodeTimes,
      Timeline timeline,
      Control control,
      Function<Findings, Refusal> noTimes) {
    this.nodeTimes = nodeTimes;
    nodes = loaded.graph();
    readState = loaded.readState();
    TimeReader until = timeline.until(readState.sightings());
    DoubleArrayList starts = new DoubleArrayList();
    DoubleArrayList stops = new DoubleArrayList();
    links.between(
        nodes,
        links.everything(),
        (link, start, end) -> {
          if (!counts(link)) return;
          starts.add(timeOf(link, timeline));
          stops.add(
              Math.min(
                  timeline.read(link.carrier(), until, Double.POSITIVE_INFINITY, link::describe),
                  Math.min(nodeTimes.until(start), nodeTimes.until(end))));
          add(link, start, end, timeline.arrivals);
        });
    DoubleSummaryStatistics range =
        starts.doubleStream().filter(Double::isFinite).summaryStatistics();
    if (range.getCount() == 0) throw noTimes.apply(findings());
    times = timeline.snapshots(range.getMin(), range.getMax());
    revalued = nodeTimes.byStep(this::firstAtOrAfter);
    for (int r = 0; r < starts.size(); r++) {
      if (r % 4096 == 0) control.check();
      int enters = firstAtOrAfter(starts.getDouble(r));
      double expiry =
          decisions.containsKey(r)
              ? Double.POSITIVE_INFINITY
              : timeline.expiry(starts.getDouble(r));
      int leaves = firstAtOrAfter(Math.min(stops.getDouble(r), expiry));
      // A link that comes and goes between two snapshots has arrived all the same.
      if (timeline.arrivals
          && decisions.get(r) != IdentityRules.APART
          && (enters > 0 || leaves > 0)) list(arrivals, enters, r);
      if (enters >= leaves) continue;
      list(changes, enters, r);
      list(changes, leaves, ~r);
    }
  }

  private void list(Int2ObjectMap<IntList> byStep, int step, int entry) {
    if (step < times.length) byStep.computeIfAbsent(step, first -> new IntArrayList()).add(entry);
  }

  Findings findings() {
    return Findings.ofHistory(readState, nodes.size(), !ends.isEmpty());
  }

  IntList changes(int step) {
    return changes.getOrDefault(step, IntList.of());
  }

  IntList arrivals(int step) {
    return arrivals.getOrDefault(step, IntList.of());
  }

  /** The nodes of which a value begins to count in this step. */
  IntList revalued(int step) {
    return revalued.getOrDefault(step, IntList.of());
  }

  private int firstAtOrAfter(double time) {
    // Adding zero turns -0.0 into 0.0, which the search would tell apart.
    int at = Arrays.binarySearch(times, time + 0.0);
    return at < 0 ? -at - 1 : at;
  }

  private static boolean counts(Link link) {
    if (!link.read()) return link.decision() != 0;
    if (link.isInvalid()) throw new Refusal(link.problem() + link.remedy());
    return !Double.isNaN(link.weight);
  }

  /** Each type has a reader of its own, so that one without any time stands out. */
  private double timeOf(Link link, Timeline timeline) {

    TimeReader reader =
        readers.computeIfAbsent(
            link.kind(), kind -> link.times("timeProperty", timeline.property, kind));
    return timeline.read(link.carrier(), reader, Timeline.ALWAYS, link::describe);
  }

  private void add(Link link, int start, int end, boolean withCarrier) {
    double forward = link.forward() ? link.weight : 0;
    double backward = link.backward() ? link.weight : 0;
    boolean oneLink = !nodes.directed() || start == end;
    if (link.decision() != 0) decisions.put(ends.size(), link.decision());
    if (start > end) descending.set(ends.size());
    if (withCarrier)
      carriers.add(
          link.carrier() instanceof Node
              ? ~Internals.id(link.carrier())
              : Internals.id(link.carrier()));
    ends.add((long) Math.min(start, end) << 32 | Math.max(start, end));
    upward.add(oneLink ? forward + backward : start < end ? forward : backward);
    downward.add(oneLink ? 0 : start < end ? backward : forward);
  }
}

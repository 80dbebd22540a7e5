package org.labelrank.replay;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.Function;
import org.labelrank.engine.BulkLoad;
import org.labelrank.options.Refusal;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.ReadState;
import org.labelrank.scope.LinkWalk;
import org.labelrank.scope.Scope;
import org.labelrank.warnings.Findings;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Transaction;

/** All relationships of a scope, read once, with the snapshots at which each enters and leaves. */
final class History {
  /** What this class and the {@link Snapshot} keep for each relationship, with room to grow. */
  static final long BYTES_PER_RELATIONSHIP = 110;

  final BulkLoad nodes;
  final double[] times;

  /** By relationship: the places of its ends, the lower in the upper half. */
  final LongArrayList ends = new LongArrayList();

  /**
   * By relationship: what it adds to the link from the lower end to the higher, and to the one
   * back.
   */
  final DoubleArrayList upward = new DoubleArrayList();

  final DoubleArrayList downward = new DoubleArrayList();

  /** By snapshot: the relationships that enter, and the complements of those that leave. */
  private final IntList[] changes;

  private final ReadState readState;

  /** {@code noTimes} makes the refusal for a history in which nothing has a time. */
  History(
      Transaction tx,
      Scope scope,
      GraphLoader.Loaded loaded,
      Timeline timeline,
      Control control,
      Function<Findings, Refusal> noTimes) {
    nodes = loaded.graph();
    readState = loaded.readState();
    DoubleArrayList stamps = read(tx, scope, timeline, control);
    DoubleSummaryStatistics range =
        stamps.doubleStream().filter(Double::isFinite).summaryStatistics();
    if (range.getCount() == 0) throw noTimes.apply(findings());
    times = timeline.snapshots(range.getMin(), range.getMax());
    changes = new IntList[times.length];
    Arrays.setAll(changes, step -> new IntArrayList(0));
    for (int r = 0; r < stamps.size(); r++) {
      if (r % 4096 == 0) control.check();
      int enters = firstAtOrAfter(stamps.getDouble(r));
      int leaves = firstAtOrAfter(timeline.expiry(stamps.getDouble(r)));
      if (enters >= leaves) continue;
      changes[enters].add(r);
      if (leaves < times.length) changes[leaves].add(~r);
    }
  }

  Findings findings() {
    return Findings.ofHistory(readState, nodes.size(), !ends.isEmpty());
  }

  IntList changes(int step) {
    return changes[step];
  }

  private int firstAtOrAfter(double time) {
    // Adding zero turns -0.0 into 0.0, which the search would tell apart.
    int at = Arrays.binarySearch(times, time + 0.0);
    return at < 0 ? -at - 1 : at;
  }

  private DoubleArrayList read(Transaction tx, Scope scope, Timeline timeline, Control control) {
    DoubleArrayList stamps = new DoubleArrayList();

    boolean directed = scope.projection().directed();
    new LinkWalk(tx, scope, 0, readState.sightings(), control)
        .between(
            nodes,
            any -> true,
            (link, start, end) -> {
              if (!link.read()) return;
              if (link.isInvalid()) throw new Refusal(link.problem() + link.remedy());
              if (Double.isNaN(link.weight)) return;
              String property = link.timeProperty(timeline.property.name());
              Object stored = link.carrier().getProperty(property, null);
              double time = timeline.read(stored);
              if (timeline.isImplausible(stored, time)) readState.implausible().add(stored);
              if (Double.isNaN(time))
                throw new Refusal(
                    link.describe(property)
                        + ", but a time must be "
                        + timeline.validTimes()
                        + ".");
              double forward = link.forward() ? link.weight : 0;
              double backward = link.backward() ? link.weight : 0;
              boolean oneLink = !directed || start == end;
              stamps.add(time);
              ends.add((long) Math.min(start, end) << 32 | Math.max(start, end));
              upward.add(oneLink ? forward + backward : start < end ? forward : backward);
              downward.add(oneLink ? 0 : start < end ? backward : forward);
            });
    return stamps;
  }
}

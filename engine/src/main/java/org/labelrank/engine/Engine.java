package org.labelrank.engine;

import static org.labelrank.engine.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Editor;
import org.labelrank.graph.Graph;
import org.labelrank.graph.HubFilter;
import org.labelrank.graph.NodeIndex;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Partition;
import org.labelrank.work.Deferred;
import org.labelrank.work.Workers;

/** A graph and its communities: edit, update, read and save. One thread changes it. */
public final class Engine {
  private final Tracker tracker;
  private final Method method;
  private final @Nullable HubFilter hubs;
  private final View view;

  private Engine(Tracker tracker, Method method, @Nullable HubFilter hubs) {
    this.tracker = tracker;
    this.method = method;
    this.hubs = hubs;
    view = new View(tracker, hubs);
  }

  /** Without communities until {@link #detect}. */
  public static Engine of(BulkLoad load, Method method) {
    return toDetect(load, method, Checkpoint.empty(1), load.noIds(), null);
  }

  /**
   * Ready for a detect that continues the checkpoint, which may have other levels.
   *
   * @param finest by place, the node's finest id in the checkpoint
   * @param seeds by place, the ids that replace those of level 0
   */
  public static Engine toDetect(
      BulkLoad load, Method method, Checkpoint earlier, long[] finest, long @Nullable [] seeds) {
    return new Engine(
        Tracker.toDetect(
            load.graph, method.parameters(), method.granularity(), earlier, finest, seeds),
        method,
        load.hubs);
  }

  /** Ready to {@link #resume} from the checkpoint. {@code finest} is by place. */
  public static Engine toResume(BulkLoad load, Method method, Checkpoint stored, long[] finest) {
    return toResume(load.graph, load.hubs, method, stored, finest);
  }

  /** The same on this engine's graph, as edited. This engine is then of no more use. */
  public Engine toResume(Checkpoint stored, LongUnaryOperator finestId) {
    NodeIndex nodes = tracker.graph().nodes();
    long[] ids = new long[nodes.bound()];
    Arrays.setAll(ids, node -> nodes.exists(node) ? finestId.applyAsLong(nodes.id(node)) : NO_ID);
    tracker.changes().finish();
    tracker.graph().tidy();
    return toResume(tracker.graph(), hubs, method, stored, ids);
  }

  private static Engine toResume(
      Graph graph, @Nullable HubFilter hubs, Method method, Checkpoint stored, long[] finest) {
    return new Engine(
        new Tracker(
            graph,
            method.parameters(),
            method.granularity(),
            stored,
            new Ancestry(stored).spread(finest, graph.tenants())),
        method,
        hubs);
  }

  public View view() {
    return view;
  }

  /** Finds all communities. Only a repeated, unseeded detect reports events. */
  public Outcome detect(boolean seeded, Workers workers) {
    return new Outcome(tracker.detect(seeded, workers), tracker.graph().nodes());
  }

  /** Flags whatever differs from the checkpoint; returns the ids of level 0 that do. */
  public LongSet resume(Workers workers) {
    return tracker.resume(workers);
  }

  /** Whether, after {@link #resume}, the graph has the stored nodes and shown communities. */
  public boolean matchesCheckpoint() {
    return tracker.matchesCheckpoint();
  }

  /** After {@link #resume}: finds unseen changes of content. A copy's other node ids are none. */
  public void compareContent(boolean copied) {
    tracker.compareContent(copied);
  }

  /** The members of the communities that differ from the stored ones, and one of each stored. */
  public LongSet nodesThatDifferFrom(Checkpoint stored) {
    // A changed link changes degrees, so it shows at the finest level.
    LevelLedger ledger = tracker.ledger().level(view.levels() - 1);
    Map<Long, CommunityTable.Row> rows =
        stored.levels().get(view.levels() - 1).communities().stream()
            .collect(Collectors.toMap(CommunityTable.Row::id, row -> row));
    LongSet differing = new LongLinkedOpenHashSet();
    Partition partition = ledger.partition();
    for (int c = 0; c < partition.bound(); c++) {
      if (ledger.row(c).equals(rows.get(ledger.id(c)))) rows.remove(ledger.id(c));
      else partition.forMembers(c, node -> differing.add(view.idAt(node)));
    }
    partition.touched().forEach(c -> differing.add(ledger.row(c).member()));
    rows.values().forEach(row -> differing.add(row.member()));
    differing.remove(-1);
    return differing;
  }

  /** The edits count from the next {@link #update}. */
  public void edit(Consumer<Edits> edits) {
    Changes changes = tracker.changes();
    Consumer<Editor> through =
        editor -> edits.accept(new Edits(tracker.graph().nodes(), editor, changes));
    if (hubs == null) through.accept(changes);
    else hubs.edit(changes, through);
  }

  public boolean hasChanges() {
    return tracker.hasChanges();
  }

  public Outcome update(Workers workers) {
    return new Outcome(tracker.update(workers), tracker.graph().nodes());
  }

  /** Whether later updates may leave large work {@link #deferred}. At first they may not. */
  public void mayDefer(boolean allowed) {
    tracker.mayDefer(allowed);
  }

  /** The work to do next. It stays the same until an update takes it over or drops it. */
  public @Nullable Deferred deferred() {
    return tracker.deferred();
  }

  /** Replaces the rules. Communities that satisfy a new one now raise no alert. */
  public void declare(List<AlertRule> rules) {
    tracker.ledger().declare(rules);
  }

  /** Goes on with rules that were declared before the checkpoint. */
  public void resumeRules(List<AlertRule> rules) {
    tracker.ledger().alerts().resume(rules);
  }

  /** Until they are {@link #saved}, no view shows them. */
  public boolean hasUnsavedAlerts() {
    return tracker.ledger().alerts().hasUnsaved();
  }

  /** Each level keeps so many of its own. */
  public void limitLogs(int events, int versions) {
    tracker.ledger().limit(events, versions);
  }

  /** Never issues this version or an earlier one. */
  public void skipVersionsThrough(long version) {
    tracker.ledger().skipVersionsThrough(version);
  }

  /** No later version has been issued. */
  public long issued() {
    return tracker.ledger().issued();
  }

  /** Everything, or only what has not been {@link #saved}. */
  public Checkpoint checkpoint(boolean whole) {
    return tracker.checkpoint(whole);
  }

  public void saved() {
    tracker.ledger().saved();
  }

  public boolean hasUnsaved() {
    return tracker.ledger().hasUnsaved();
  }

  public long savedVersion() {
    return tracker.ledger().savedVersion();
  }

  public long bytes() {
    return tracker.bytes() + (hubs == null ? 0 : hubs.bytes());
  }
}

package org.labelrank.engine;

import static org.labelrank.engine.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.cycle.Ranking;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Scores;
import org.labelrank.levels.Levels;
import org.labelrank.levels.SmallMerger;
import org.labelrank.partition.Changes;
import org.labelrank.partition.OverviewSums;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Pass;
import org.labelrank.partition.Variant;
import org.labelrank.work.Deferred;
import org.labelrank.work.Workers;

/**
 * A graph, its communities at each level and their ids, kept in step. Not thread-safe, except among
 * readers.
 */
public final class Tracker {
  private final List<Partition> partitions = new ArrayList<>();
  private final Parameters parameters;
  private final Variant variant;
  private final @Nullable Levels lowerLevels;
  private final Ledger ledger;
  private final int mergeBelow;
  private final Variant.Drift storedDrift;
  private Changes changes;
  private @Nullable Deferred deferred;

  /**
   * What a detect or an update did.
   *
   * @param changed the nodes whose links changed
   * @param moved the nodes that left their community of level 0, even to come back
   * @param renamed by level, the nodes whose id changed
   */
  public record Outcome(
      Variant.Run run, IntList changed, IntList moved, List<IntList> renamed, Revisions revisions) {
    public static final Outcome NOTHING =
        new Outcome(
            new Variant.Run(0, 0, true),
            IntList.of(),
            IntList.of(),
            List.of(IntList.of()),
            new Revisions());
  }

  /**
   * Starts from the ids that the nodes carry.
   *
   * @param ids by level and node, or NO_ID. Nodes that share an id which the checkpoint does not
   *     know start together, and get a new id.
   */
  public Tracker(
      Graph graph,
      Parameters parameters,
      Granularity granularity,
      Checkpoint stored,
      long[][] ids) {
    this.parameters = parameters;
    storedDrift = stored.drift();
    for (int level = 0; level < granularity.levels(); level++)
      partitions.add(partition(graph, stored.levels().get(level).communities(), ids[level]));
    variant = parameters.bind(partition());
    lowerLevels =
        partitions.size() == 1
            ? null
            : new Levels(
                partitions,
                new Ranking(parameters.inflation(), parameters.cutoff()),
                granularity.maxGroupSize(),
                granularity.mergeBelow());
    mergeBelow = granularity.mergeBelow();
    ledger = new Ledger(partitions, stored, granularity.minCommunitySize());
    changes = new Changes(partitions);
  }

  private static Partition partition(Graph graph, CommunityTable table, long[] ids) {
    Long2IntOpenHashMap communityOf = new Long2IntOpenHashMap();
    for (int c = 0; c < table.rows(); c++) communityOf.put(table.id(c), c);
    int[] community = new int[ids.length];
    for (int node = 0; node < ids.length; node++)
      community[node] =
          ids[node] == NO_ID
              ? NONE
              : communityOf.computeIfAbsent(ids[node], id -> communityOf.size());
    return new Partition(graph, community, communityOf.size());
  }

  /**
   * Ready for a detect that continues the checkpoint, which may have other levels.
   *
   * @param finest by node, its finest id in the checkpoint
   * @param seeds by node, the ids that replace those of level 0
   */
  public static Tracker toDetect(
      Graph graph,
      Parameters parameters,
      Granularity granularity,
      Checkpoint earlier,
      long[] finest,
      long @Nullable [] seeds) {
    long[][] before = new Ancestry(earlier).spread(finest);
    long[][] ids = new long[granularity.levels()][];
    Arrays.setAll(
        ids,
        level ->
            earlier.predecessor(level, ids.length) < 0
                ? noIds(graph)
                : before[earlier.predecessor(level, ids.length)]);
    Checkpoint start = earlier.withLevels(ids.length);
    if (seeds != null) ids[0] = seeds;
    return new Tracker(
        graph, parameters, granularity, seeds == null ? start : start.seededWith(seeds), ids);
  }

  public static long[] noIds(Graph graph) {
    long[] ids = new long[graph.nodes().bound()];
    Arrays.fill(ids, NO_ID);
    return ids;
  }

  public Graph graph() {
    return partition().graph();
  }

  /** Level 0's. */
  public Partition partition() {
    return partitions.get(0);
  }

  public Ledger ledger() {
    return ledger;
  }

  /** The edits for the next update. */
  public Changes changes() {
    return changes;
  }

  /** At level 0, shown or not. */
  public long id(int node) {
    return id(0, node);
  }

  public long id(int level, int node) {
    return ledger.level(level).id(partitions.get(level).of(node));
  }

  public long finestId(int node) {
    return id(partitions.size() - 1, node);
  }

  /** Coarsest first, down to the last level at which the node's community is shown. */
  public long[] shownIds(int node) {
    long[] ids = new long[partitions.size()];
    for (int level = 0; level < ids.length; level++) {
      ids[level] = ledger.level(level).shownId(node);
      if (ids[level] == NO_ID) return Arrays.copyOf(ids, level);
    }
    return ids;
  }

  /** Finds all communities. Only a repeated, unseeded detect reports events. */
  public Outcome detect(boolean seeded, Workers workers) {
    for (Partition partition : partitions) {
      for (int c = 0; c < partition.bound(); c++) partition.touch(c);
    }
    Variant.Run run = variant.detect(seeded, workers);
    finishLevelZero(workers);
    if (lowerLevels != null) lowerLevels.detect(workers);
    Outcome outcome = commit(run, seeded);
    // So that not even the first read passes over a large graph.
    if (graph().nodes().count() > Pass.SLICE)
      OverviewSums.of(
          partition(),
          ledger.level(0).largestFirst(any -> true, OverviewSums.COMMUNITIES),
          workers.control()::check);
    return outcome;
  }

  /** Flags whatever differs from the checkpoint; returns the ids of level 0 that do. */
  public LongSet resume(Workers workers) {
    variant.resume(workers);
    variant.resumeDrift(storedDrift);
    LongSet differing = new LongOpenHashSet();
    for (int level = 0; level < partitions.size(); level++) {
      BitSet apart =
          level == 0 || lowerLevels == null
              ? variant.fallenApart(workers)
              : lowerLevels.fallenApart(level, workers);
      for (int c = 0; c < partitions.get(level).bound(); c++) {
        if (apart.get(c)) changes.doubtConnectivity(level, c);
        if (ledger.level(level).doubt(c) || apart.get(c)) {
          changes.doubt(level, c);
          if (level == 0) differing.add(ledger.level(0).id(c));
        }
      }
    }
    Partition finest = partitions.get(partitions.size() - 1);
    for (int node = 0; node < graph().nodes().bound(); node++) {
      if (finest.of(node) == NONE && graph().nodes().exists(node)) changes.arrived(node);
    }
    // Rewiring a share of the links at random costs about that share of the modularity.
    double stored = ledger.summary().modularity();
    if (stored > 0.05)
      changes.doubtShare(2 * Math.max(0, 1 - partition().sums().modularity() / stored));
    return differing;
  }

  /**
   * Whether, after {@link #resume}, the graph has the stored nodes and shown communities of level
   * 0.
   */
  public boolean matchesCheckpoint() {
    return graph().nodes().count() == ledger.summary().nodeCount()
        && changes
            .doubted(0)
            .intStream()
            .allMatch(c -> ledger.level(0).id(c) != NO_ID && !ledger.level(0).isWritten(c));
  }

  /**
   * After {@link #resume}: finds the communities whose content changed unseen.
   *
   * @param copied the graph is known to be a copy, whose other node ids are no change
   */
  public void compareContent(boolean copied) {
    for (LevelLedger level : ledger.levels()) {
      for (int c = 0; c < level.partition().bound(); c++) {
        if (copied && level.id(c) != NO_ID && level.partition().size(c) > 0) level.adoptContent(c);
        else level.compareContent(c);
      }
    }
  }

  public void mayDefer(boolean allowed) {
    variant.mayDefer(allowed);
    if (lowerLevels != null) lowerLevels.mayDefer(allowed);
  }

  /** The work to do next. It stays the same until an update takes it over or drops it. */
  public @Nullable Deferred deferred() {
    return deferred;
  }

  private void chooseDeferred() {
    List<Deferred> waiting =
        Stream.concat(
                Stream.ofNullable(variant.deferred()),
                lowerLevels == null ? Stream.empty() : lowerLevels.deferred())
            .toList();
    if (deferred == null || !waiting.contains(deferred))
      deferred = waiting.isEmpty() ? null : waiting.get(0);
  }

  public Variant.Drift drift() {
    return variant.drift();
  }

  /** Everything, or only what has not been saved. */
  public Checkpoint checkpoint(boolean whole) {
    Checkpoint levels = ledger.checkpoint(whole);
    return new Checkpoint(levels.nextId(), levels.levels(), drift(), levels.alerts());
  }

  public boolean hasChanges() {
    return changes.count() > 0
        || partitions.stream().anyMatch(partition -> !partition.touched().isEmpty());
  }

  /** Follows the {@link #changes}. */
  public Outcome update(Workers workers) {

    if (!hasChanges() && (deferred == null || !deferred.isComputed())) return Outcome.NOTHING;
    changes.finish();
    Variant.Run run = variant.update(changes, workers);
    finishLevelZero(workers);
    int below = lowerLevels == null ? 0 : lowerLevels.update(changes, workers);
    return commit(
        new Variant.Run(run.visitedNodes() + below, run.iterations(), run.converged()), false);
  }

  private void finishLevelZero(Workers workers) {
    SmallMerger.run(partition(), null, mergeBelow, workers.control());
    variant.endUpdate(changes);
  }

  private Outcome commit(Variant.Run run, boolean seeded) {
    IntList moved = new IntArrayList(partition().moved());
    Revisions revisions = new Revisions();
    Outcome outcome =
        new Outcome(
            run,
            IntArrayList.wrap(changes.nodes()),
            moved,
            ledger.commit(System.currentTimeMillis(), seeded, revisions),
            revisions);
    graph().tidy();
    chooseDeferred();
    changes = new Changes(partitions);
    return outcome;
  }

  /** The node's row by community, in any scale. */
  void row(int level, int node, Scores row) {
    if (level == 0) variant.row(node, row);
    else partitions.get(level).links(node, row);
  }

  /** See {@link Variant#attraction}. */
  public double attraction(int community, double weight, double degree, double ownDegree) {
    return variant.attraction(community, weight, degree, ownDegree);
  }

  double cutoff() {
    return parameters.cutoff();
  }

  public long bytes() {
    return graph().bytes()
        + variant.bytes()
        + ledger.bytes()
        + (lowerLevels == null ? 0 : lowerLevels.bytes());
  }
}

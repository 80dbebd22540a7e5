package org.labelrank.engine;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.SeedIds;
import org.labelrank.cycle.Ranking;
import org.labelrank.decisions.Enforcer;
import org.labelrank.decisions.ValueRules;
import org.labelrank.graph.Editor;
import org.labelrank.graph.Graph;
import org.labelrank.graph.HubFilter;
import org.labelrank.ids.Seeding;
import org.labelrank.levels.Levels;
import org.labelrank.levels.SmallMerger;
import org.labelrank.partition.Changes;
import org.labelrank.partition.OverviewSums;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Pass;
import org.labelrank.partition.Tallies;
import org.labelrank.partition.Variant;
import org.labelrank.work.Deferred;
import org.labelrank.work.Workers;

/**
 * A graph and its communities at each level, kept in step. One thread changes it. {@link Start}
 * makes one, its {@link #view} reads it, and its {@link #ledger} saves it.
 */
public final class Engine {
  final Graph graph;
  final Method method;
  final @Nullable HubFilter hubs;
  final List<Partition> partitions;
  final Variant variant;
  final @Nullable Levels lowerLevels;

  /** The edits for the next update. */
  Changes changes;

  /** By identity: where the members stood that those edits may have removed, or made members. */
  private Long2ObjectMap<Former> edited = new Long2ObjectLinkedOpenHashMap<>(0);

  /**
   * For level 0, and then for the groups if there are any. Without rules about identity it is
   * empty.
   */
  final List<Enforcer> enforcers;

  private final Ledger ledger;
  private final View view;
  private @Nullable Deferred deferred;

  /** The partitions hold the checkpoint's communities, in the order of its tables. */
  Engine(List<Partition> partitions, @Nullable HubFilter hubs, Method method, Checkpoint stored) {
    this.partitions = partitions;
    this.hubs = hubs;
    this.method = method;
    Parameters parameters = method.parameters();
    Granularity granularity = method.granularity();
    graph = partitions.get(0).graph();
    graph.values().setTallied(method.figureColumns());
    List<Tallies.Source> figures =
        method.ownFigures().stream()
            .map(own -> new Tallies.Source(own.kind().maker(), own.column()))
            .toList();
    partitions.forEach(partition -> partition.tallies().keep(figures));
    variant =
        method.identity().any()
            ? parameters.bindUnderRules(partitions.get(0))
            : parameters.bind(partitions.get(0));
    enforcers = enforcers(partitions, method);
    lowerLevels =
        partitions.size() == 1
            ? null
            : new Levels(
                partitions,
                new Ranking(parameters.inflation(), parameters.cutoff()),
                granularity.maxGroupSize(),
                granularity.mergeBelow());
    ledger = new Ledger(partitions, variant, hubs, stored, method);
    changes = new Changes(partitions);
    view = new View(this, graph, ledger);
  }

  private static List<Enforcer> enforcers(List<Partition> partitions, Method method) {
    IdentityRules identity = method.identity();
    if (!identity.any()) return List.of();
    boolean flat = partitions.size() == 1;
    Enforcer finest =
        Enforcer.finest(
            partitions.get(partitions.size() - 1),
            flat ? null : partitions.get(0),
            method.granularity().maxGroupSize(),
            new ValueRules(method.figureColumns(), identity.agreeing(), identity.differing()),
            method.parameters() instanceof ComponentParameters);
    return flat ? List.of(finest) : List.of(Enforcer.above(partitions.get(0)), finest);
  }

  /** Null without rules about identity. */
  @Nullable Enforcer finestEnforcer() {
    return enforcers.isEmpty() ? null : enforcers.get(enforcers.size() - 1);
  }

  private void enforce(int which, @Nullable Changes followed, Workers workers) {
    if (!enforcers.isEmpty()) enforcers.get(which).run(followed, workers.control());
  }

  public View view() {
    return view;
  }

  public Ledger ledger() {
    return ledger;
  }

  /** Finds all communities. Only a repeated detect reports events. */
  public Outcome detect(Workers workers) {
    return detect(SeedIds.NO_SEEDS, workers);
  }

  /** The same from the seeds that the engine was started with. A seeded level reports no events. */
  public Outcome detect(SeedIds seeds, Workers workers) {
    touchAll();
    Seeding.group(seeds, ledger.ids(0));
    Variant.Run run = variant.detect(seeds.cover(0), workers);
    finishLevelZero(null, workers);
    if (lowerLevels != null) lowerLevels.detect(() -> enforce(1, null, workers), workers);
    Outcome outcome = commit(run, 0, seeds);
    // So that not even the first read passes over a large graph.
    if (graph.nodes().count() > Pass.SLICE)
      OverviewSums.of(
          partitions.get(0),
          ledger.ids(0).largestFirst(any -> true, OverviewSums.COMMUNITIES),
          workers.control()::check);
    return outcome;
  }

  /** Makes a version of the communities that it was started with, and searches nothing. */
  void adopt() {
    touchAll();
    commit(new Variant.Run(0, 0, true), 0, SeedIds.NO_SEEDS);
  }

  private void touchAll() {
    for (Partition partition : partitions) {
      for (int c = 0; c < partition.bound(); c++) partition.touch(c);
    }
  }

  /** The edits count from the next {@link #update}. */
  public void edit(Consumer<Edits> edits) {
    Consumer<Editor> through = editor -> edits.accept(new Edits(view, editor, changes, edited));
    if (hubs == null) through.accept(changes);
    else hubs.edit(changes, through);
  }

  public boolean hasChanges() {
    return changes.count() > 0
        || partitions.stream().anyMatch(partition -> !partition.touched().isEmpty());
  }

  /** Follows the edits, and takes over deferred work that is done. */
  public Outcome update(Workers workers) {
    if (!hasChanges() && (deferred == null || !deferred.isComputed())) return Outcome.nothing(view);
    changes.finish();
    Variant.Run run = variant.update(changes, workers);
    finishLevelZero(changes, workers);
    return commit(
        run,
        lowerLevels == null
            ? 0
            : lowerLevels.update(changes, () -> enforce(1, changes, workers), workers),
        SeedIds.NO_SEEDS);
  }

  private void finishLevelZero(@Nullable Changes followed, Workers workers) {
    SmallMerger.run(partitions.get(0), null, method.granularity().mergeBelow(), workers.control());
    enforce(0, followed, workers);
    variant.endUpdate(changes);
  }

  private Outcome commit(Variant.Run run, int visitedBelow, SeedIds seeds) {
    IntList moved = new IntArrayList(partitions.get(0).moved());
    chooseDeferred();
    // Deferred work names communities by their numbers.
    if (deferred == null)
      partitions
          .subList(variant.needsItsNumbers() ? 1 : 0, partitions.size())
          .forEach(Partition::gatherIfSparse);
    Revisions revisions = new Revisions();
    ledger.fates().follow(changes, graph.nodes());
    List<Renamed> renamed =
        ledger.commit(
            System.currentTimeMillis(),
            seeds,
            edited.keySet().longStream().mapToInt(graph.identities()::find).toArray(),
            revisions);
    Outcome outcome =
        new Outcome(
            new Outcome.Effort(
                run.visitedNodes() + visitedBelow, run.iterations(), run.converged()),
            IntArrayList.wrap(changes.nodes()),
            moved,
            renamed,
            revisions,
            edited,
            view);
    edited = new Long2ObjectLinkedOpenHashMap<>(0);
    graph.tidy();
    changes = new Changes(partitions);
    return outcome;
  }

  /** Whether later updates may leave large work {@link #deferred}. At first they may not. */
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

  public long bytes() {
    return graph.bytes()
        + variant.bytes()
        + enforcers.stream().mapToLong(Enforcer::bytes).sum()
        + ledger.bytes()
        + (lowerLevels == null ? 0 : lowerLevels.bytes())
        + (hubs == null ? 0 : hubs.bytes());
  }
}

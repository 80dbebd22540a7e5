package org.labelrank.multilevel;

import static java.util.Objects.requireNonNull;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.cycle.Cycle;
import org.labelrank.cycle.Network;
import org.labelrank.cycle.Parts;
import org.labelrank.cycle.Ranking;
import org.labelrank.cycle.Search;
import org.labelrank.cycle.Settle;
import org.labelrank.graph.Tenants;
import org.labelrank.partition.HeapSizes;
import org.labelrank.partition.Partition;
import org.labelrank.repair.DeferredQueue;
import org.labelrank.repair.PlannedMoves;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * Runs a cycle over the members of some communities while all others stay as they are. This is what
 * splits and merges communities between two detects. Its cost follows the members' links.
 *
 * <p>It works on a copy, so updates can go on meanwhile. They must be {@link #outdate told} to it.
 */
final class Repair implements DeferredQueue.Piece {
  /** Low, since {@link WeakMoves} are taken back afterwards. */
  private static final double STICKINESS = 0.003;

  /** From this share of a small graph on, a repair is worth the second start of a detect. */
  private static final double WIDE_SHARE = 0.1;

  /**
   * A repair of this share of a graph is as rare as a doubling of its weight, and can afford a
   * deeper search.
   */
  private static final double WHOLE_SHARE = 0.9;

  private final Partition partition;
  private final Excerpt excerpt;
  private final Ranking parameters;
  private final WeakMoves weakMoves;
  private final int tenantSize;
  private final boolean inASmallGraph;
  private final long work;
  final int tenant;

  /** The nodes that changed or moved since it began. */
  private final IntSet outdated = new IntOpenHashSet();

  private volatile @Nullable PlannedMoves plan;

  Repair(
      Partition partition,
      IntSet due,
      int tenant,
      boolean afterWholeChange,
      Ranking parameters,
      double resolution) {
    this.partition = partition;
    this.tenant = tenant;
    this.parameters = parameters;
    weakMoves = new WeakMoves(partition, tenant, WeakMoves.REPAIR_PRICE, afterWholeChange);
    tenantSize = partition.graph().tenants().size(tenant);
    inASmallGraph = isSmall(partition, tenant);
    work = DeferredQueue.work(partition, due);
    excerpt = new Excerpt(partition, due, Network.of(partition, tenant, resolution));
  }

  /** Whether a detect searches the tenant from two starts. */
  static boolean isSmall(Partition partition, int tenant) {
    return partition.sums().linkEnds(tenant) + partition.graph().tenants().size(tenant)
        < HeapSizes.TWO_STARTS;
  }

  @Override
  public long work() {
    return work;
  }

  @Override
  public void read(Control control, Runnable pause) {
    excerpt.read(control, pause);
  }

  @Override
  public void compute(Workers workers) {
    Network layer = excerpt.takeNetwork(workers.control());
    int[] community = layer.singletons();
    Int2IntOpenHashMap first = new Int2IntOpenHashMap();
    for (int i = 0; i < layer.movable(); i++) {
      first.putIfAbsent(excerpt.community(i), i);
      community[i] = first.get(excerpt.community(i));
    }
    Settle.all(layer, community, STICKINESS, workers);

    Search search = new Search(layer, parameters, workers);
    if (layer.movable() > WIDE_SHARE * tenantSize && inASmallGraph)
      community = search.withSecondStart(community);
    new Cycle(STICKINESS, workers).improve(layer, community);
    if (layer.movable() > WHOLE_SHARE * tenantSize)
      community = search.withLargeOnesDivided(community);
    int[] before = IntStream.range(0, layer.size()).map(excerpt::community).toArray();
    Parts parts = weakMoves.undo(layer, community, before, workers);
    plan =
        new PlannedMoves(
            IntStream.range(0, size()).map(excerpt::node).toArray(),
            before,
            parts.of(),
            WeakMoves.targets(layer, parts, before));
  }

  @Override
  public boolean isComputed() {
    return plan != null;
  }

  /** How many nodes it visited. */
  int size() {
    return excerpt.size();
  }

  @Override
  public void outdate(int node) {
    outdated.add(node);
  }

  /** These nodes may be misplaced after {@link #apply}. */
  IntList outdated() {
    return IntArrayList.toList(
        outdated
            .intStream()
            .filter(
                node ->
                    partition.of(node) != NONE && partition.graph().tenants().of(node) == tenant));
  }

  /** Moves the members that are still where they were. */
  void apply(IntSet cutEnds) {
    Tenants tenants = partition.graph().tenants();
    requireNonNull(plan)
        .apply(
            partition,
            c -> partition.tenant(c) == tenant,
            i ->
                excerpt.isUnmoved(i) && tenants.of(excerpt.node(i)) == tenant
                    ? new int[] {excerpt.node(i)}
                    : IntArrays.EMPTY_ARRAY,
            outdated(),
            cutEnds);
  }
}

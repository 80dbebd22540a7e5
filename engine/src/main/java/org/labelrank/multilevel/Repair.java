package org.labelrank.multilevel;

import org.labelrank.cycle.Search;

import static java.util.Objects.requireNonNull;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.cycle.Cycle;
import org.labelrank.cycle.Network;
import org.labelrank.cycle.Parts;
import org.labelrank.cycle.Settle;
import org.labelrank.partition.Deferred;
import org.labelrank.partition.Overlaps;
import org.labelrank.partition.Parameters;
import org.labelrank.partition.Partition;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * Runs a cycle over the members of some communities while all others stay as they are. This is what
 * splits and merges communities between two detects. Its cost follows the members' links.
 *
 * <p>It works on a copy, so updates can go on meanwhile. They must be {@link #outdate told} to it.
 */
final class Repair implements Deferred {
  /** Low, since {@link WeakMoves} are taken back afterwards. */
  private static final double STICKINESS = 0.003;

  

  /** From this share of a small graph on, a repair is worth the second start of a detect. */
  private static final double WIDE_SHARE = 0.1;

  private final Partition partition;
  private final Excerpt excerpt;
  private final Parameters parameters;
  private final WeakMoves weakMoves;
 private final int tenantSize;
  final int tenant;

  /** The nodes that changed or moved since it began. */
  private final IntSet outdated = new IntOpenHashSet();

  private volatile @Nullable Plan plan;

  /**
   * The result. Members are numbered as in the excerpt.
   *
   * @param part by member
   * @param target by part: the community that it becomes or joins, or NONE for a new one
   * @param movers the members that change their community
   * @param samples one member of each part
   */
  private record Plan(int[] part, int[] target, int[] movers, int[] samples) {}

  Repair(Partition partition, IntSet due, int tenant, MultilevelParameters parameters) {
    this.partition = partition;
    this.tenant = tenant;
    this.parameters = parameters;
    weakMoves = new WeakMoves(partition, tenant, WeakMoves.REPAIR_PRICE);
 tenantSize = partition.graph().tenants().size(tenant);
    excerpt = new Excerpt(partition, due, Network.of(partition, tenant, parameters.resolution()));
  }

  @Override
  public void read(Control control, Runnable pause) {
    excerpt.read(control, pause);
  }

  @Override
  public void compute(Workers workers) {
    Network level = excerpt.takeNetwork(workers.control());
    int[] community = level.singletons();
    Int2IntOpenHashMap first = new Int2IntOpenHashMap();
    for (int i = 0; i < level.movable(); i++) {
      first.putIfAbsent(excerpt.community(i), i);
      community[i] = first.get(excerpt.community(i));
    }
    Settle.all(level, community, STICKINESS, workers);
    
    Search search = new Search(level, parameters, workers);
    if (level.movable() > WIDE_SHARE * tenantSize && search.affordsTwoStarts())
      community = search.withSecondStart(community);
    new Cycle(parameters, STICKINESS, workers).improve(level, community);
    int[] before = IntStream.range(0, level.size()).map(excerpt::community).toArray();
    plan = plan(weakMoves.undo(level, community, before, workers), level, before);
  }

  private Plan plan(Parts parts, Network level, int[] before) {
    int[] part = parts.of();
    int[] target = WeakMoves.targets(level, parts, before);
    BitSet sampled = new BitSet();
    IntList samples = new IntArrayList();
    IntList movers = new IntArrayList();
    for (int i = 0; i < level.movable(); i++) {
      if (!sampled.get(part[i])) samples.add(i);
      sampled.set(part[i]);
      if (target[part[i]] != excerpt.community(i)) movers.add(i);
    }
    return new Plan(part, target, movers.toIntArray(), samples.toIntArray());
  }

  @Override
  public boolean isComputed() {
    return plan != null;
  }

  /** How many nodes it visited. */
  int size() {
    return excerpt.size();
  }

  void outdate(int node) {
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

  /**
   * Moves the members that are still where they were. With nothing outdated, all stays connected.
   * Otherwise each piece of a community gets a node in {@code cutEnds}: one at or beside an
   * outdated node or, if it has none and so is as planned, a sample.
   */
  void apply(IntSet cutEnds) {
    Plan made = requireNonNull(plan);
    int[] target = made.target;
    for (int part = 0; part < target.length; part++) {
      int c = target[part];
      if (c != NONE && (partition.size(c) == 0 || partition.tenant(c) != tenant))
        target[part] = NONE;
    }
    BitSet joined = new BitSet();
    for (int i : made.movers) {
      if (!excerpt.isUnmoved(i) || partition.graph().tenants().of(excerpt.node(i)) != tenant)
        continue;
      int part = made.part[i];
      if (target[part] == NONE) target[part] = partition.open();
      else if (!joined.get(part) && !outdated.isEmpty() && partition.size(target[part]) > 0)
        cutEnds.add(partition.anyMember(target[part]));
      joined.set(part);
      partition.move(excerpt.node(i), target[part]);
    }
    if (outdated.isEmpty()) return;
    for (int i : made.samples) cutEnds.add(excerpt.node(i));
    for (int node : outdated()) {
      cutEnds.add(node);
      for (int neighbour : partition.graph().neighbours(node)) cutEnds.add(neighbour);
    }
  }
}

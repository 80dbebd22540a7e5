package org.labelrank.multilevel;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.labelrank.graph.Tenants;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Partition;
import org.labelrank.repair.Wear;

/** Decides when enough change has added up in a community for a {@link Repair}. */
final class RepairTimes {
  /** A community is repaired once this share of its volume has changed. */
  private static final double DUE_SHARE = 0.05;

  private static final double SPARSE_DEGREE = 12;

  /** The null model scales with the whole graph: past this factor, every community is due. */
  private static final double RESCALE_FACTOR = 2;

  /** Small communities feel that first: past this factor of growth, they are due. */
  private static final double GROWTH_FACTOR = 1.1;

  private final Partition partition;
  private final Tenants tenants;
  private final Wear wear;

  private final Int2DoubleOpenHashMap weightAtSmallPass = new Int2DoubleOpenHashMap();
  private final Int2DoubleOpenHashMap weightAtFullPass = new Int2DoubleOpenHashMap();

  private final IntSet changedAsAWhole = new IntOpenHashSet();

  /** With no community due. */
  RepairTimes(Partition partition) {
    this.partition = partition;
    tenants = partition.graph().tenants();
    wear = new Wear(partition);
    for (int tenant = 0; tenant < tenants.bound(); tenant++)
      weightAtFullPass.put(tenant, partition.sums().weight(tenant));
  }

  void count(Changes changes) {
    wear.add(changes);
    changes.doubted(0).forEach(c -> wear.add(c, Double.POSITIVE_INFINITY));
  }

  void noteWholeChange(int tenant) {
    changedAsAWhole.add(tenant);
  }

  /** All of the tenant's communities are being searched. Returns them. */
  IntList startAnew(int tenant) {
    weightAtFullPass.put(tenant, partition.sums().weight(tenant));
    weightAtSmallPass.remove(tenant);
    noteWholeChange(tenant);
    IntList all = IntArrayList.toList(communities(tenant));
    all.forEach(wear::clear);
    return all;
  }

  /** The communities to repair, by tenant. */
  Int2ObjectMap<IntList> takeDue(IntSet changedTenants) {
    Int2ObjectMap<IntList> due = new Int2ObjectLinkedOpenHashMap<>();
    for (int tenant : changedTenants) {
      IntList rescaled = takeRescaled(tenant);
      if (!rescaled.isEmpty()) due.put(tenant, rescaled);
    }
    for (int c : partition.touched().toIntArray()) {
      if (partition.size(c) > 0 && wear.takeIfDue(c, dueShare(partition.tenant(c))))
        due.computeIfAbsent(partition.tenant(c), tenant -> new IntArrayList()).add(c);
    }
    return due;
  }

  /**
   * Whether this is the tenant's first repair since its whole graph grew, shrank or turned over.
   */
  boolean takeWholeChange(int tenant) {
    return changedAsAWhole.remove(tenant);
  }

  /** Those that are due only because the tenant's whole weight has changed. */
  private IntList takeRescaled(int tenant) {
    double weight = partition.sums().weight(tenant);
    double before = weightAtFullPass.get(tenant);
    if (weight >= RESCALE_FACTOR * before || weight < before / RESCALE_FACTOR)
      return startAnew(tenant);
    if (weight < GROWTH_FACTOR * weightAtSmallPass.getOrDefault(tenant, before))
      return IntList.of();
    weightAtSmallPass.put(tenant, weight);
    // Under this volume, one mean link is reason enough to merge (Fortunato and Barthélemy, 2007).
    double limit = 2 * weight / Math.sqrt((double) partition.sums().linkEnds(tenant));
    IntList small =
        IntArrayList.toList(
            communities(tenant)
                .filter(
                    c -> partition.volumes().total(c) < limit && partition.conductance(c) > 1e-9));
    small.forEach(wear::clear);
    if (!small.isEmpty()) noteWholeChange(tenant);
    return small;
  }

  private IntStream communities(int tenant) {
    return tenants.divided()
        ? Arrays.stream(tenants.members(tenant)).map(partition::of).distinct()
        : IntStream.range(0, partition.bound()).filter(c -> partition.size(c) > 0);
  }

  /**
   * A repair costs its links and can only move its nodes. So in a large graph, where it shows in an
   * update's time, it waits up to twice as long if the nodes have many links.
   */
  private double dueShare(int tenant) {
    if (Repair.isSmall(partition, tenant)) return DUE_SHARE;
    double meanDegree = (double) partition.sums().linkEnds(tenant) / tenants.size(tenant);
    return DUE_SHARE * Math.max(1, Math.min(2, meanDegree / SPARSE_DEGREE));
  }

  void endUpdate() {
    wear.clearEmptied();
  }

  long bytes() {
    return wear.bytes()
        + 24L * (weightAtFullPass.size() + weightAtSmallPass.size() + changedAsAWhole.size());
  }
}

package org.labelrank.multilevel;

import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import org.jspecify.annotations.Nullable;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Deferred;
import org.labelrank.partition.Partition;
import org.labelrank.work.Workers;

/** Runs small repairs at once. If allowed, it defers large ones, one at a time. */
final class Repairs {

  private final Partition partition;
  private final MultilevelParameters parameters;

  private final IntSet waiting = new IntLinkedOpenHashSet();
  private boolean mayDefer;
  private @Nullable Repair deferred;

  Repairs(Partition partition, MultilevelParameters parameters) {
    this.partition = partition;
    this.parameters = parameters;
  }

  void mayDefer(boolean allowed) {
    mayDefer = allowed;
  }

  @Nullable Repair deferred() {
    return deferred;
  }

  /** Takes these communities of one tenant on, and returns how many nodes it visited now. */
  int add(IntList due, int tenant, Workers workers) {
    if (mayDefer && Repair.work(partition, due) > Deferred.SMALL) {
      waiting.addAll(due);
      return 0;
    }
    Repair repair = new Repair(partition, new IntOpenHashSet(due), tenant, parameters);
    repair.read(workers.control(), workers.control()::check);
    repair.compute(workers);
    repair.apply(new IntOpenHashSet());
    return repair.size();
  }

  /** Tells the deferred repair of this update so far, and hands it over if it is computed. */
  @Nullable Repair takeComputed(Changes changes) {
    Repair repair = deferred;
    if (repair == null) return null;
    for (int node : changes.nodes()) repair.outdate(node);
    partition.moved().forEach(repair::outdate);
    if (!repair.isComputed()) return null;
    deferred = null;
    return repair;
  }

  /** Ends an update: the next repair that waits may start. */
  void deferNext() {
    if (deferred != null || waiting.isEmpty()) return;
    waiting.removeIf((int c) -> partition.size(c) == 0);
    if (waiting.isEmpty()) return;
    int tenant = partition.tenant(waiting.iterator().nextInt());
    IntSet due =
        IntOpenHashSet.toSet(waiting.intStream().filter(c -> partition.tenant(c) == tenant));
    waiting.removeAll(due);
    deferred = new Repair(partition, due, tenant, parameters);
  }

  /** The tenant's communities have been found afresh. */
  void forget(int tenant) {
    if (deferred != null && deferred.tenant == tenant) deferred = null;
    waiting.removeIf((int c) -> partition.size(c) == 0 || partition.tenant(c) == tenant);
  }
}

package org.labelrank.multilevel;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.cycle.Cycle;
import org.labelrank.cycle.Network;
import org.labelrank.cycle.Parts;
import org.labelrank.cycle.Ranking;
import org.labelrank.cycle.Search;
import org.labelrank.cycle.Settle;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.Scores;
import org.labelrank.graph.Tenants;
import org.labelrank.partition.Changes;
import org.labelrank.partition.HeapSizes;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Reconnect;
import org.labelrank.partition.SharedMembers;
import org.labelrank.partition.Variant;
import org.labelrank.repair.DeferredQueue;
import org.labelrank.repair.Subnetwork;
import org.labelrank.work.Control;
import org.labelrank.work.Deferred;
import org.labelrank.work.Workers;

/**
 * The default variant. A detect runs {@link Cycle}s over the whole graph. An update
 *
 * <ol>
 *   <li>settles the changed nodes, and whatever their moves disturb;
 *   <li>splits communities that fell apart;
 *   <li>repairs the communities in which enough change has added up.
 * </ol>
 *
 * <p>Communities are always connected. Deterministic.
 */
public final class MultilevelRank implements Variant {

  /** In an update, a node leaves only for a gain above this share of its degree. */
  private static final double STICKINESS = 0.04;

  /** A tenant of so many nodes gets all threads to itself. */
  private static final int LARGE_TENANT = 20_000;

  private final Partition partition;
  private final Ranking parameters;

  private final double resolution;
  private RepairTimes times;
  private final DeferredQueue<Repair> repairs;

  private final Tenants tenants;
  private int[] places = new int[0];
  private boolean[] marks = new boolean[0];

  public MultilevelRank(Partition partition, Ranking parameters, double resolution) {
    this.resolution = resolution;
    this.partition = partition;
    this.parameters = parameters;
    tenants = partition.graph().tenants();
    repairs = new DeferredQueue<>(partition, List.of(partition), this::nextRepair);
    times = new RepairTimes(partition);
  }

  @Override
  public Run detect(boolean seeded, Workers workers) {
    Network whole = network(0);
    workers.control().need(HeapSizes.cycles(whole.size(), whole.rows().entries()));
    int[] labels = seeded ? seeds(whole) : new int[whole.size()];
    int cycles =
        tenants.divided()
            ? searchTenants(whole, seeded, labels, workers)
            : search(whole, seeded, labels, workers);
    Parts parts = Parts.connectedParts(whole, labels, workers);
    partition.replace(parts.of(), parts.count());
    resume(workers);
    return new Run(partition.graph().nodes().count(), cycles, true);
  }

  /** Works on the labels in place, and returns how many cycles that took. */
  private int search(Network network, boolean seeded, int[] labels, Workers workers) {
    Search search = new Search(network, parameters, workers);
    System.arraycopy(seeded ? search.from(labels) : search.afresh(), 0, labels, 0, labels.length);
    return search.cycles();
  }

  /** Each tenant gets the search that it would get alone. Small ones run side by side. */
  private int searchTenants(Network whole, boolean seeded, int[] labels, Workers workers) {
    workers.control().need(HeapSizes.repair(whole.size(), whole.rows().entries()));
    int[] place = new int[whole.size()];
    int[] cycles = new int[tenants.bound()];
    ObjIntConsumer<Workers> searchOne =
        (threads, tenant) -> {
          int[] nodes = tenants.members(tenant);
          if (nodes.length == 0) return;
          Int2IntOpenHashMap numbers = new Int2IntOpenHashMap();
          int[] own =
              Arrays.stream(nodes)
                  .map(node -> numbers.computeIfAbsent(labels[node], label -> numbers.size()))
                  .toArray();
          cycles[tenant] = search(Subnetwork.closed(whole, nodes, place), seeded, own, threads);
          for (int i = 0; i < nodes.length; i++) labels[nodes[i]] = own[i];
        };
    workers.forEach(
        cycles.length,
        (worker, tenant) -> {
          workers.control().progress("ranking", (double) tenant / cycles.length);
          if (tenants.size(tenant) < LARGE_TENANT)
            searchOne.accept(new Workers(1, workers.control().quiet()), tenant);
        });
    for (int tenant = 0; tenant < cycles.length; tenant++) {
      if (tenants.size(tenant) >= LARGE_TENANT) searchOne.accept(workers, tenant);
    }
    return Arrays.stream(cycles).max().orElse(0);
  }

  /** Finds the communities of an undivided graph afresh. */
  private Run redetect(Workers workers) {
    Network whole = network(0);
    workers.control().need(HeapSizes.cycles(whole.size(), whole.rows().entries()));
    Parts parts = searchAgain(whole, 0, IntStream.range(0, whole.size()), workers);
    partition.replace(parts.of(), parts.count());
    resume(workers);
    times.noteWholeChange(0);
    return new Run(partition.graph().nodes().count(), 1, true);
  }

  /** {@code nodes} are the graph's for those of the network. */
  private Parts searchAgain(Network network, int tenant, IntStream nodes, Workers workers) {
    int[] found = new Search(network, parameters, workers).afresh();
    int[] before =
        nodes.map(node -> partition.of(node) == NONE ? NONE : partition.origin(node)).toArray();
    return new WeakMoves(partition, tenant, WeakMoves.TURNOVER_PRICE, false)
        .undo(network, found, before, workers);
  }

  /** Finds one tenant's communities afresh, and leaves all others as they are. */
  private int redetect(int tenant, Workers workers) {
    int[] nodes = tenants.members(tenant);
    if (nodes.length == 0) return 0;
    if (places.length < network(tenant).size())
      places = new int[Capacity.above(network(tenant).size())];
    workers
        .control()
        .need(
            HeapSizes.repair(
                nodes.length,
                Arrays.stream(nodes).mapToLong(partition.graph().rows()::size).sum()));
    Network network = Subnetwork.closed(network(tenant), nodes, places);
    Parts parts = searchAgain(network, tenant, Arrays.stream(nodes), workers);
    SharedMembers.move(partition, nodes, parts.of(), parts.count());
    times.startAnew(tenant);
    forgetRepairs(tenant);

    return nodes.length;
  }

  private int[] seeds(Network layer) {
    int[] labels = new int[layer.size()];
    Arrays.setAll(
        labels, node -> partition.of(node) == NONE ? partition.bound() + node : partition.of(node));
    return Parts.renumber(labels, partition.bound() + labels.length).of();
  }

  @Override
  public void resume(Workers workers) {
    times = new RepairTimes(partition);
    for (int tenant = 0; tenant < tenants.bound(); tenant++) forgetRepairs(tenant);
  }

  @Override
  public Run update(Changes changes, Workers workers) {
    if (changes.turnsOver()) return redetect(workers);
    Int2ObjectMap<IntList> changed = changes.byTenant();
    IntSet cutEnds = changes.cutEnds(0);
    int visited = 0;
    for (int tenant : changed.keySet()) {
      if (!changes.turnsOver(tenant))
        visited +=
            settle(
                network(tenant),
                IntArrayList.toList(changed.get(tenant).intStream().filter(changes::mayMove)),
                cutEnds,
                workers.control());
    }
    visited += Reconnect.around(partition, cutEnds, workers.control());
    times.count(changes);
    for (int tenant : changed.keySet()) {
      if (changes.turnsOver(tenant)) visited += redetect(tenant, workers);
    }
    Int2ObjectMap<IntList> due = times.takeDue(changed.keySet());
    for (int tenant : due.keySet()) visited += repair(due.get(tenant), tenant, workers);
    Repair computed = repairs.takeComputed(changes);
    if (computed != null) visited += takeOver(computed, workers.control());
    return new Run(visited, 1, true);
  }

  @Override
  public void endUpdate(Changes changes) {
    repairs.endUpdate(changes);
    times.endUpdate();
  }

  /** Returns how many nodes it visited now. */
  private int repair(IntList due, int tenant, Workers workers) {
    if (repairs.defer(due)) return 0;
    Repair repair = newRepair(new IntOpenHashSet(due), tenant);
    repair.read(workers.control(), workers.control()::check);
    repair.compute(workers);
    repair.apply(new IntOpenHashSet());
    return repair.size();
  }

  /** All the waiting communities of one tenant. */
  private Repair nextRepair(IntLinkedOpenHashSet waiting) {
    int tenant = partition.tenant(waiting.firstInt());
    IntSet due =
        IntOpenHashSet.toSet(waiting.intStream().filter(c -> partition.tenant(c) == tenant));
    waiting.removeAll(due);
    return newRepair(due, tenant);
  }

  private Repair newRepair(IntSet due, int tenant) {
    return new Repair(
        partition, due, tenant, times.takeWholeChange(tenant), parameters, resolution);
  }

  private void forgetRepairs(int tenant) {
    repairs.forget(c -> partition.tenant(c) == tenant, repair -> repair.tenant == tenant);
  }

  private int takeOver(Repair repair, Control control) {
    IntSet cutEnds = new IntOpenHashSet();
    repair.apply(cutEnds);
    return repair.size()
        + settle(network(repair.tenant), repair.outdated(), cutEnds, control)
        + Reconnect.around(partition, cutEnds, control);
  }

  @Override
  public void mayDefer(boolean allowed) {
    repairs.mayDefer(allowed);
  }

  @Override
  public @Nullable Deferred deferred() {
    return repairs.running();
  }

  private int settle(Network network, IntList changed, IntSet cutEnds, Control control) {
    if (marks.length < network.size()) marks = new boolean[Capacity.above(network.size())];
    Settle settle = new Settle(network, partition, STICKINESS, marks);
    changed.forEach(
        node -> {
          if (partition.of(node) != NONE) settle.wake(node);
        });
    return settle.run(control, leaver -> Reconnect.noteLeaver(partition, leaver, cutEnds));
  }

  @Override
  public double attraction(int community, double weight, double degree, double ownDegree) {
    double total = 2 * (partition.sums().weight(partition.tenant(community)) + degree);
    return weight
        - resolution * degree / total * (partition.volumes().total(community) - ownDegree);
  }

  /** One propagation from the final communities. */
  @Override
  public void row(int node, Scores row) {
    partition.links(node, row);
  }

  @Override
  public BitSet fallenApart(Workers workers) {
    return Parts.fallenApart(partition, workers);
  }

  @Override
  public long bytes() {
    return times.bytes() + marks.length + 4L * places.length;
  }

  private Network network(int tenant) {
    return Network.of(partition, tenant, resolution);
  }
}

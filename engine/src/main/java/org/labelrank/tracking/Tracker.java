package org.labelrank.tracking;

import static org.labelrank.partition.Partition.NONE;
import static org.labelrank.tracking.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Scores;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Parameters;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Variant;
import org.labelrank.work.Workers;

/** A graph, its communities and their ids, kept in step. Not thread-safe, except among readers. */
public final class Tracker {
  private final Partition partition;
  private final Parameters parameters;
  private final Variant variant;
  private final Ledger ledger;
  private Changes changes;

  /**
   * What a detect or an update did.
   *
   * @param changed the nodes whose links changed
   * @param moved the nodes that left their community, even to come back
   * @param renamed the nodes whose id changed
   */
  public record Outcome(Variant.Run run, IntList changed, IntList moved, IntList renamed) {
    public static final Outcome NOTHING =
        new Outcome(new Variant.Run(0, 0, true), IntList.of(), IntList.of(), IntList.of());
  }

  /**
   * Starts from the ids that the nodes carry.
   *
   * @param ids by node, or {@link CommunityTable#NO_ID}. Nodes that share an id which the
   *     checkpoint does not know start together, and get a new id.
   */
  public Tracker(Graph graph, Parameters parameters, Checkpoint stored, long[] ids) {
    this.parameters = parameters;
    Long2IntOpenHashMap communityOf = new Long2IntOpenHashMap();
    for (int c = 0; c < stored.communities().rows(); c++)
      communityOf.put(stored.communities().id(c), c);
    int[] community = new int[ids.length];
    for (int node = 0; node < ids.length; node++) {
      if (ids[node] != NO_ID) communityOf.putIfAbsent(ids[node], communityOf.size());
      community[node] = communityOf.getOrDefault(ids[node], NONE);
    }
    partition = new Partition(graph, community, communityOf.size());
    variant = parameters.bind(partition);
    ledger = new Ledger(partition, stored);
    changes = new Changes(partition);
  }

  /** Starts without communities. */
  public static Tracker blank(Graph graph, Parameters parameters) {
    long[] ids = new long[graph.nodes().bound()];
    Arrays.fill(ids, NO_ID);
    return new Tracker(graph, parameters, Checkpoint.empty(), ids);
  }

  public Graph graph() {
    return partition.graph();
  }

  public Partition partition() {
    return partition;
  }

  public Ledger ledger() {
    return ledger;
  }

  /** The edits for the next update. */
  public Changes changes() {
    return changes;
  }

  public long id(int node) {
    return ledger.id(partition.of(node));
  }

  /** Finds all communities. Only a repeated, unseeded detect reports events. */
  public Outcome detect(boolean seeded, Workers workers) {
    for (int c = 0; c < partition.bound(); c++) partition.touch(c);
    Variant.Run run = variant.detect(seeded, workers);
    return commit(run, seeded);
  }

  /** Flags whatever differs from the checkpoint; returns the ids of the communities that do. */
  public LongSet resume(Workers workers) {
    variant.resume(workers);
    LongSet differing = new LongOpenHashSet();
    BitSet apart = variant.fallenApart(workers);
    for (int c = 0; c < partition.bound(); c++) {
      if (apart.get(c)) changes.doubtConnectivity(c);
      if (ledger.doubt(c) || apart.get(c)) {
        changes.doubt(c);
        differing.add(ledger.id(c));
      }
    }
    for (int node = 0; node < graph().nodes().bound(); node++) {
      if (partition.of(node) == NONE && graph().nodes().exists(node)) changes.arrived(node);
    }
    // Rewiring a share of the links at random costs about that share of the modularity.
    double stored = ledger.summary().modularity();
    if (stored > 0.05)
      changes.doubtShare(2 * Math.max(0, 1 - partition.sums().modularity() / stored));
    return differing;
  }

  public boolean hasChanges() {
    return changes.count() > 0 || !partition.touched().isEmpty();
  }

  /** Follows the {@link #changes}. */
  public Outcome update(Workers workers) {
    if (!hasChanges()) return Outcome.NOTHING;
    changes.finish();
    return commit(variant.update(changes, workers), false);
  }

  private Outcome commit(Variant.Run run, boolean seeded) {
    IntList moved = new IntArrayList(partition.moved());
    Outcome outcome =
        new Outcome(
            run,
            IntArrayList.wrap(changes.nodes()),
            moved,
            ledger.commit(System.currentTimeMillis(), seeded));
    changes = new Changes(partition);
    return outcome;
  }

  /** The node's own community, then the others above the cutoff, most probable first. */
  public List<Membership> memberships(int node) {
    int own = partition.of(node);
    Scores row = new Scores();
    variant.row(node, row);
    double sum = 0;
    for (int i = 0; i < row.size(); i++) sum += row.value(i);
    if (row.get(own) == 0) return List.of(new Membership(id(node), 1));
    IntArrayList kept = new IntArrayList();
    double keptSum = row.get(own);
    for (int i = 0; i < row.size(); i++) {
      boolean other = row.key(i) != own && ledger.id(row.key(i)) != NO_ID;
      if (other && row.value(i) >= parameters.cutoff() * sum * (1 - 1e-9)) {
        kept.add(row.key(i));
        keptSum += row.value(i);
      }
    }
    kept.sort(
        (int a, int b) ->
            row.get(a) != row.get(b)
                ? Double.compare(row.get(b), row.get(a))
                : Long.compare(ledger.id(a), ledger.id(b)));
    kept.add(0, own);
    double total = keptSum;
    return kept.intStream()
        .mapToObj(c -> new Membership(ledger.id(c), row.get(c) / total))
        .toList();
  }

  public long bytes() {
    return graph().bytes() + partition.bytes() + variant.bytes() + ledger.bytes();
  }
}

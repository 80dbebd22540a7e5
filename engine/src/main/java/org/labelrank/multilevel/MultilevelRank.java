package org.labelrank.multilevel;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Footprint;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Reconnect;
import org.labelrank.partition.Variant;
import org.labelrank.work.Control;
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
final class MultilevelRank implements Variant {
  /** A community is repaired once this share of its volume has changed. */
  private static final double DUE_SHARE = 0.05;

  /** In an update, a node leaves only for a gain above this share of its degree. */
  private static final double STICKINESS = 0.01;

  /** Past this share of the weight changed at once, the old communities mislead. */
  private static final double TURNOVER_SHARE = 0.5;

  /** The null model scales with the whole graph: past this factor, every community is due. */
  private static final double RESCALE_FACTOR = 2;

  private final Partition partition;
  private final MultilevelParameters parameters;

  /** By community: the weight that changed at its members since it was last repaired. */
  private double[] wear = new double[0];

  private double weightAtFullPass;
  private boolean[] marks = new boolean[0];

  MultilevelRank(Partition partition, MultilevelParameters parameters) {
    this.partition = partition;
    this.parameters = parameters;
  }

  @Override
  public Run detect(boolean seeded, Workers workers) {
    Network level = level();
    workers.control().need(Footprint.cycles(level.size(), level.rows().entries()));
    Search search = new Search(level, parameters, workers);
    Parts parts =
        Parts.connectedParts(level, seeded ? search.from(seeds(level)) : search.afresh(), workers);
    partition.replace(parts.of(), parts.count());
    resume(workers);
    return new Run(partition.graph().nodes().count(), search.cycles(), true);
  }

  private int[] seeds(Network level) {
    int[] labels = new int[level.size()];
    Arrays.setAll(
        labels, node -> partition.of(node) == NONE ? partition.bound() + node : partition.of(node));
    return Parts.renumber(labels, partition.bound() + labels.length).of();
  }

  @Override
  public void resume(Workers workers) {
    wear = new double[0];
    weightAtFullPass = partition.sums().weight();
  }

  @Override
  public Run update(Changes changes, Workers workers) {
    double weight = partition.sums().weight();
    if (changes.weight() > TURNOVER_SHARE * weight) return detect(false, workers);
    Network level = level();
    int visited = settle(level, changes, workers.control());
    IntList due = due(changes);
    if (!due.isEmpty())
      visited += Repair.run(partition, due, level, new Cycle(parameters, STICKINESS, workers));
    for (int i = 0; i < partition.touched().size(); i++) {
      int c = partition.touched().getInt(i);
      if (partition.size(c) == 0 && c < wear.length) wear[c] = 0;
    }
    return new Run(visited, 1, true);
  }

  private int settle(Network level, Changes changes, Control control) {
    if (marks.length < level.size()) marks = new boolean[Capacity.above(level.size())];
    Settle settle = new Settle(level, partition, STICKINESS, marks);
    for (int node : changes.nodes()) {
      if (partition.of(node) != NONE) settle.wake(node);
    }
    IntSet cutEnds = changes.cutEnds();
    Rows rows = level.rows();
    int visited =
        settle.run(
            control,
            leaver -> {
              int[] keys = rows.keys(leaver);
              for (int e = rows.start(leaver), end = rows.end(leaver); e < end; e++) {
                int neighbour = Graph.neighbour(keys[e]);
                if (partition.of(neighbour) == partition.of(leaver)) cutEnds.add(neighbour);
              }
            });
    return visited + Reconnect.around(partition, cutEnds, control);
  }

  private IntList due(Changes changes) {
    if (wear.length < partition.bound())
      wear = Arrays.copyOf(wear, Capacity.above(partition.bound()));
    for (int node : changes.nodes()) {
      int c = partition.of(node) != NONE ? partition.of(node) : partition.origin(node);
      if (c != NONE) wear[c] += changes.weightAt(node);
    }
    changes.doubted().forEach(c -> wear[c] = Double.POSITIVE_INFINITY);
    double weight = partition.sums().weight();
    boolean all =
        weight >= RESCALE_FACTOR * weightAtFullPass || weight < weightAtFullPass / RESCALE_FACTOR;
    if (all) weightAtFullPass = weight;
    IntList due = new IntArrayList();
    for (int c :
        all ? IntStream.range(0, partition.bound()).toArray() : partition.touched().toIntArray()) {
      if (partition.size(c) > 0 && (all || wear[c] > DUE_SHARE * partition.volumes().total(c))) {
        due.add(c);
        wear[c] = 0;
      }
    }
    return due;
  }

  /** One propagation from the final communities. */
  @Override
  public void row(int node, Scores row) {
    Rows rows = partition.graph().rows();
    row.reset(rows.size(node));
    for (int e = rows.start(node); e < rows.end(node); e++) {
      row.add(partition.of(Graph.neighbour(rows.keys(node)[e])), rows.values(node)[e]);
    }
  }

  @Override
  public BitSet fallenApart(Workers workers) {
    int[] part = Parts.connectedParts(level(), partition.communities(), workers).of();
    BitSet apart = new BitSet();
    for (int node = 0; node < part.length; node++) {
      int c = partition.of(node);
      if (c != NONE && part[node] != part[partition.anyMember(c)]) apart.set(c);
    }
    return apart;
  }

  @Override
  public long bytes() {
    return 8L * wear.length + marks.length;
  }

  private Network level() {
    return Network.of(partition, parameters.resolution());
  }
}

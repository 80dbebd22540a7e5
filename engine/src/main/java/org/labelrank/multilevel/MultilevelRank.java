package org.labelrank.multilevel;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.Scores;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Footprint;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Reconnect;
import org.labelrank.partition.Variant;
import org.labelrank.partition.Wear;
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

  /** The null model scales with the whole graph: past this factor, every community is due. */
  private static final double RESCALE_FACTOR = 2;

  private final Partition partition;
  private final MultilevelParameters parameters;

  private Wear wear;

  private double weightAtFullPass;
  private boolean[] marks = new boolean[0];

  MultilevelRank(Partition partition, MultilevelParameters parameters) {
    this.partition = partition;
    this.parameters = parameters;
    wear = new Wear(partition);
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
    wear = new Wear(partition);
    weightAtFullPass = partition.sums().weight();
  }

  @Override
  public Run update(Changes changes, Workers workers) {
    if (changes.turnsOver()) return detect(false, workers);
    Network level = level();
    int visited = settle(level, changes, workers.control());
    IntList due = due(changes);
    if (!due.isEmpty())
      visited += Repair.run(partition, due, level, new Cycle(parameters, STICKINESS, workers));
    wear.clearEmptied();
    return new Run(visited, 1, true);
  }

  private int settle(Network level, Changes changes, Control control) {
    if (marks.length < level.size()) marks = new boolean[Capacity.above(level.size())];
    Settle settle = new Settle(level, partition, STICKINESS, marks);
    for (int node : changes.nodes()) {
      if (partition.of(node) != NONE) settle.wake(node);
    }
    IntSet cutEnds = changes.cutEnds(0);
    int visited = settle.run(control, leaver -> Reconnect.noteLeaver(partition, leaver, cutEnds));
    return visited + Reconnect.around(partition, cutEnds, control);
  }

  private IntList due(Changes changes) {
    wear.add(changes);
    changes.doubted(0).forEach(c -> wear.add(c, Double.POSITIVE_INFINITY));
    double weight = partition.sums().weight();
    boolean all =
        weight >= RESCALE_FACTOR * weightAtFullPass || weight < weightAtFullPass / RESCALE_FACTOR;
    if (all) weightAtFullPass = weight;
    IntList due = new IntArrayList();
    for (int c :
        all ? IntStream.range(0, partition.bound()).toArray() : partition.touched().toIntArray()) {
      if (all) wear.clear(c);
      if (all ? partition.size(c) > 0 : wear.takeIfDue(c, DUE_SHARE)) due.add(c);
    }
    return due;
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
    return wear.bytes() + marks.length;
  }

  private Network level() {
    return Network.of(partition, parameters.resolution());
  }
}

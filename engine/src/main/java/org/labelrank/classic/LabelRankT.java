package org.labelrank.classic;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Variant;
import org.labelrank.work.Workers;

/**
 * The classic variant: Xie, Chen and Szymanski, "LabelRankT: Incremental Community Detection in
 * Dynamic Networks via Label Propagation" (2013). Changed nodes restart and iterate synchronously;
 * all others send their rows and keep them. A detect is the case in which every node is changed.
 *
 * <p>An iteration is linear in the links of the iterating nodes. Deterministic.
 */
final class LabelRankT implements Variant {
  /** Seeing the same count of updated nodes this often is taken for an oscillation. */
  private static final int REPEATS = 6;

  private static final byte RESTING = 0;
  private static final byte ITERATING = 1;
  private static final byte AWAKE = 2;

  private final Partition partition;
  private final Graph graph;
  private final ClassicParameters parameters;
  private final LabelRows rows = new LabelRows();
  private final Int2IntOpenHashMap communityOfLabel = new Int2IntOpenHashMap();
  private int[] labelOfCommunity = new int[0];
  private byte[] states = new byte[0];

  LabelRankT(Partition partition, ClassicParameters parameters) {
    this.partition = partition;
    this.parameters = parameters;
    graph = partition.graph();
    communityOfLabel.defaultReturnValue(NONE);
    for (int node = 0; node < graph.nodes().bound(); node++) rows.admit(node);
  }

  LabelRows labelRows() {
    return rows;
  }

  @Override
  public Run detect(boolean seeded, Workers workers) {
    int[] all = allNodes();
    if (seeded) resumeCertain();
    restart(
        seeded ? Arrays.stream(all).filter(node -> partition.of(node) == NONE).toArray() : all,
        workers);
    Run run = iterate(all, workers);
    int[] labels = new int[graph.nodes().bound()];
    for (int node : all) labels[node] = rows.topLabel(node);
    partition.replace(labels, rows.labelCount());
    communityOfLabel.clear();
    for (int node : all) name(partition.of(node), labels[node]);
    return run;
  }

  private Run iterate(int[] nodes, Workers workers) {
    if (states.length < graph.nodes().bound())
      states = new byte[Capacity.above(graph.nodes().bound())];
    for (int node : nodes) states[node] = AWAKE;
    Int2IntOpenHashMap timesSeen = new Int2IntOpenHashMap();
    int iterations = 0;
    boolean converged = false;
    while (!converged && iterations < parameters.maxIterations()) {
      workers.control().progress("ranking", (double) iterations++ / parameters.maxIterations());
      int updated =
          step(
              nodes,
              workers,
              this::wakeReceivers,
              (batch, node) -> {
                // A node that rested would rest again until a sender updates.
                if (states[node] != AWAKE) return;
                states[node] = ITERATING;
                if (batch.shouldUpdate(node)) batch.update(node);
              });
      converged = updated == 0 || timesSeen.addTo(updated, 1) + 1 == REPEATS;
    }
    for (int node : nodes) states[node] = RESTING;
    rows.rows().compactIfWasteful();
    return new Run(nodes.length, iterations, converged);
  }

  @Override
  public Run update(Changes changes, Workers workers) {
    changes.added().forEach(rows::admit);
    for (int node : changes.nodes()) {
      if (!graph.nodes().exists(node)) rows.rows().resize(node, 0);
    }
    int[] changed =
        Arrays.stream(changes.nodes())
            .filter(node -> graph.nodes().exists(node) && changes.receivesDifferently(node))
            .toArray();
    restart(changed, workers);
    Run run = iterate(changed, workers);
    for (int node : changed) {
      int label = rows.topLabel(node);
      if (!communityOfLabel.containsKey(label)) name(partition.open(), label);
      partition.move(node, communityOfLabel.get(label));
    }
    for (int c : partition.touched().toIntArray()) {
      if (partition.size(c) == 0 && c < labelOfCommunity.length)
        communityOfLabel.remove(labelOfCommunity[c], c);
    }
    return run;
  }

  /** Rows are not stored. One step from the stored communities gives back their overlap. */
  @Override
  public void resume(Workers workers) {
    resumeCertain();
    step(
        allNodes(),
        workers,
        node -> {
          int label =
              partition.of(node) == NONE
                  ? rows.ownLabel(node)
                  : labelOfCommunity[partition.of(node)];
          if (rows.topLabel(node) != label) rows.setCertain(node, label);
        },
        RowBatch::update);
    rows.rows().compactIfWasteful();
  }

  /** Makes each node certain of its community, which takes the label of its strongest member. */
  private void resumeCertain() {
    int[] strongest = new int[partition.bound()];
    Arrays.fill(strongest, NONE);
    int[] all = allNodes();
    for (int node : all) {
      int c = partition.of(node);
      if (c != NONE
          && (strongest[c] == NONE
              || graph.degrees().total(node) > graph.degrees().total(strongest[c])))
        strongest[c] = node;
    }
    for (int node : all) {
      int c = partition.of(node);
      int label = rows.ownLabel(c == NONE ? node : strongest[c]);
      rows.setCertain(node, label);
      if (c != NONE) name(c, label);
    }
  }

  private void restart(int[] nodes, Workers workers) {
    long entries = 0;
    for (int node : nodes) entries += graph.rows().size(node);
    workers.control().need(parameters.workingBytes(nodes.length, entries, graph.directed()));
    // Start rows read no other row, so they can be published in slices, without a second copy.
    for (int from = 0; from < nodes.length; from += 32_768) {
      step(
          Arrays.copyOfRange(nodes, from, Math.min(nodes.length, from + 32_768)),
          workers,
          node -> {},
          RowBatch::start);
    }
  }

  private interface Operation {
    void apply(RowBatch batch, int node);
  }

  /** One synchronous step: no row changes until all are computed. Returns how many changed. */
  private int step(int[] nodes, Workers workers, IntConsumer updated, Operation operation) {
    RowBatch[] batches = new RowBatch[workers.threads()];
    workers.forRanges(
        nodes.length,
        (worker, from, to) -> {
          if (batches[worker] == null) batches[worker] = new RowBatch(graph, rows, parameters);
          for (int i = from; i < to; i++) {
            if (i % 16 == 0) workers.control().check();
            operation.apply(batches[worker], nodes[i]);
          }
          // A low cutoff makes rows long, which no estimate foresees.
          workers.control().need(2 * batches[worker].bytes() * batches.length);
        });
    int count = 0;
    for (RowBatch batch : batches) {
      if (batch != null) count += batch.publish(updated);
    }
    return count;
  }

  private void wakeReceivers(int node) {
    states[node] = AWAKE;
    Rows links = graph.rows();
    int[] keys = links.keys(node);
    for (int e = links.start(node), end = links.end(node); e < end; e++) {
      int neighbour = Graph.neighbour(keys[e]);
      if (states[neighbour] == ITERATING) states[neighbour] = AWAKE;
    }
  }

  /** Labels that no neighbour has as its community are left out, which keeps the result local. */
  @Override
  public void row(int node, Scores row) {
    Rows links = graph.rows();
    IntOpenHashSet near = IntOpenHashSet.of(partition.of(node));
    for (int e = links.start(node); e < links.end(node); e++)
      near.add(partition.of(Graph.neighbour(links.keys(node)[e])));
    Rows labels = rows.rows();
    row.reset(labels.size(node));
    for (int e = labels.start(node); e < labels.end(node); e++) {
      int c = communityOfLabel.get(labels.keys(node)[e]);
      if (c != NONE && near.contains(c)) row.add(c, labels.values(node)[e]);
    }
  }

  @Override
  public BitSet fallenApart(Workers workers) {
    return new BitSet();
  }

  @Override
  public long bytes() {
    return rows.bytes()
        + states.length
        + 4L * labelOfCommunity.length
        + 16L * communityOfLabel.size();
  }

  private void name(int community, int label) {
    if (community >= labelOfCommunity.length)
      labelOfCommunity = Arrays.copyOf(labelOfCommunity, Capacity.above(community));
    labelOfCommunity[community] = label;
    communityOfLabel.put(label, community);
  }

  private int[] allNodes() {
    return IntStream.range(0, graph.nodes().bound()).filter(graph.nodes()::exists).toArray();
  }
}

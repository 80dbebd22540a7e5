package org.labelrank.classic;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.partition.HeapSizes;
import org.labelrank.partition.Variant;
import org.labelrank.work.Workers;

/**
 * The classic variant: Xie, Chen and Szymanski, "LabelRankT: Incremental Community Detection in
 * Dynamic Networks via Label Propagation" (2013). Changed nodes restart and iterate synchronously;
 * all others send their rows and keep them. A detect is the case in which every node is changed.
 *
 * <p>An iteration is linear in the links of the iterating nodes. Deterministic.
 */
final class LabelRankT {
  /** Seeing the same count of updated nodes this often is taken for an oscillation. */
  private static final int REPEATS = 6;

  private static final byte RESTING = 0;

  /** The condition is to be checked: top labels that it reads have changed. */
  private static final byte AWAKE = 1;

  /** The condition says no. */
  private static final byte AGREEING = 2;

  private static final byte UPDATING = 3;

  /** The condition says yes, but no row that the node reads has changed since its last update. */
  private static final byte STEADY = 4;

  private final Graph graph;
  private final ClassicSettings parameters;
  private final LabelRows rows;
  private byte[] states = new byte[0];

  LabelRankT(Graph graph, LabelRows rows, ClassicSettings parameters) {
    this.graph = graph;
    this.rows = rows;
    this.parameters = parameters;
  }

  /** Applies the operators to these nodes until none updates, or the count of updates repeats. */
  Variant.Run iterate(int[] nodes, Workers workers) {
    if (states.length < graph.nodes().bound())
      states = new byte[Capacity.above(graph.nodes().bound())];
    for (int node : nodes) states[node] = AWAKE;
    Int2IntOpenHashMap timesSeen = new Int2IntOpenHashMap();
    int iterations = 0;
    boolean converged = false;
    while (!converged && iterations < parameters.maxIterations()) {
      workers.control().progress("ranking", (double) iterations++ / parameters.maxIterations());
      RowBatch[] step = compute(nodes, workers, this::updateIfDue);
      int updated = 0;
      for (int node : nodes) {
        if (states[node] == STEADY) updated++;
      }
      publish(step, this::wakeReceivers);
      rows.rows().compactIfWasteful();
      converged = updated == 0 || timesSeen.addTo(updated, 1) + 1 == REPEATS;
    }
    for (int node : nodes) states[node] = RESTING;
    return new Variant.Run(nodes.length, iterations, converged);
  }

  /** Leaves each node that updates STEADY, until a new row wakes it. */
  private void updateIfDue(RowBatch batch, int node) {
    if (states[node] == AWAKE)
      states[node] =
          Operators.conditionalUpdate(graph, rows, node, parameters.q()) ? UPDATING : AGREEING;
    if (states[node] == UPDATING) {
      batch.update(node);
      states[node] = STEADY;
    }
  }

  /** Gives these nodes their start rows. */
  void restart(int[] nodes, Workers workers) {
    long entries = 0;
    for (int node : nodes) entries += graph.rows().size(node);
    workers.control().need(HeapSizes.labelRows(entries, graph.directed()));
    // Start rows read no other row, so they can be published in slices, without a second copy.
    for (int from = 0; from < nodes.length; from += 32_768) {
      int[] slice = Arrays.copyOfRange(nodes, from, Math.min(nodes.length, from + 32_768));
      publish(compute(slice, workers, RowBatch::start), (node, otherTops) -> {});
    }
  }

  /** One unconditional step. */
  void updateOnce(int[] nodes, Workers workers, IntConsumer updated) {
    publish(compute(nodes, workers, RowBatch::update), (node, otherTops) -> updated.accept(node));
  }

  long bytes() {
    return states.length;
  }

  private interface Operation {
    void apply(RowBatch batch, int node);
  }

  /** A step is synchronous: no row changes until all are computed, and then published. */
  private RowBatch[] compute(int[] nodes, Workers workers, Operation operation) {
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
    return batches;
  }

  private static void publish(RowBatch[] batches, RowBatch.Changed changed) {
    for (RowBatch batch : batches) {
      if (batch != null) batch.publish(changed);
    }
  }

  private void wakeReceivers(int node, boolean otherTops) {
    wake(node, otherTops);
    Rows links = graph.rows();
    int[] keys = links.keys(node);
    for (int e = links.start(node), end = links.end(node); e < end; e++)
      wake(Graph.neighbour(keys[e]), otherTops);
  }

  private void wake(int node, boolean otherTops) {
    if (otherTops && states[node] != RESTING) states[node] = AWAKE;
    else if (states[node] == STEADY) states[node] = UPDATING;
  }
}

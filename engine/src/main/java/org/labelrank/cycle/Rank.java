package org.labelrank.cycle;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * LabelRank with a null model, on one layer: rows start as each node's own label, and a {@link
 * RowOperators} applies the operators node by node, in order and in place.
 *
 * <p>On a large layer, a round gives far-apart blocks of nodes to threads; a block sees its own
 * changes at once and those of others after the round. Blocks depend on the layer alone, so the
 * result is the same for any number of threads.
 */
final class Rank {
  private static final int LARGE_LAYER = 8192;

  /** More cost time, and gain no modularity. */
  private static final int PASSES = 2;

  private static final int ROUNDS = 32;
  private static final int LANES = 16;

  /** How many nodes have their senders' rows fetched at a time. */
  private static final int AHEAD = 32;

  private final Network layer;
  private final Ranking parameters;
  private final ShortRows rows;

  private Rank(Network layer, Ranking parameters) {
    this.layer = layer;
    this.parameters = parameters;
    rows = new ShortRows(layer.size());
    for (int node = 0; node < layer.size(); node++) rows.setCertain(node, node);
  }

  /** Each node's top label. The layer has no anchors. */
  static int[] labels(Network layer, Ranking parameters, Workers workers) {
    Rank rank = new Rank(layer, parameters);
    if (layer.size() < LARGE_LAYER) rank.inOrder(workers.control());
    else rank.inRounds(workers);
    int[] labels = new int[layer.size()];
    Arrays.setAll(labels, node -> rank.rows.label(node, 0));
    return labels;
  }

  private void inOrder(Control control) {
    RowOperators operators = new RowOperators(layer, parameters, rows);
    ShortRows row = new ShortRows(1);

    for (int pass = 0; pass < PASSES; pass++) {
      for (int node = 0; node < layer.size(); node++) {
        if (node % 4096 == 0) control.check();

        if (!operators.visit(node, row, node, node)) continue;
        operators.countChange(node, rows, node, row, 0);
        rows.copy(node, row, 0, 1);
      }
    }
  }

  // Each thread keeps volumes of its own: shared ones would cross between the cores in every round.
  private void inRounds(Workers workers) {
    int blockSize = (layer.size() - 1) / (ROUNDS * LANES) + 1;
    RowOperators[] operators = new RowOperators[Math.min(workers.threads(), LANES / 2)];
    Block[][] blocks = new Block[2][LANES];
    for (Block[] lanes : blocks) Arrays.setAll(lanes, lane -> new Block(blockSize));
    for (int step = 0; step < PASSES * ROUNDS; step++) {
      workers.control().progress("ranking", (double) step / (PASSES * ROUNDS));
      int round = step % ROUNDS;
      Block[] current = blocks[step % 2];
      Block[] previous = blocks[1 - step % 2];
      AtomicInteger lanes = new AtomicInteger();
      workers.forEach(
          operators.length,
          (worker, v) -> {
            if (operators[v] == null) operators[v] = new RowOperators(layer, parameters, rows);
            for (Block block : previous) block.countChanges(operators[v]);
            for (int lane; (lane = lanes.getAndIncrement()) < LANES; ) {
              workers.control().check();
              int from = Math.min(layer.size(), (lane * ROUNDS + round) * blockSize);
              current[lane].visit(from, Math.min(layer.size(), from + blockSize), operators[v]);
            }
          });
      for (Block block : current) rows.copy(block.from, block.after, 0, block.to - block.from);
    }
  }

  /** Consecutive nodes, with their rows before and after one visit to each. */
  private final class Block {
    final ShortRows before;
    final ShortRows after;
    int from;
    int to;

    Block(int size) {
      before = new ShortRows(size);
      after = new ShortRows(size);
    }

    void visit(int first, int end, RowOperators operators) {
      from = first;
      to = end;
      before.copy(0, rows, first, end - first);
      after.copy(0, rows, first, end - first);
      for (int node = first; node < end; node++) {
        if ((node - first) % AHEAD == 0) operators.lookAhead(node, Math.min(end, node + AHEAD));
        operators.visit(node, after, first, end);
      }
    }

    void countChanges(RowOperators operators) {
      for (int node = from; node < to; node++)
        operators.countChange(node, before, node - from, after, node - from);
    }
  }
}

package org.labelrank.cycle;

import static org.labelrank.cycle.ShortRows.CERTAIN;
import static org.labelrank.cycle.ShortRows.WIDTH;

import org.labelrank.classic.Operators;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.graph.Volumes;

/** The four operators with a null model, and one thread's scratch space for them. */
final class RowOperators {
  /** Conditional update: a row is replaced only if it moved further than this in L1. */
  private static final double MIN_SHIFT = 0.1;

  /** A score under this share of the degree may be a rounding error. */
  private static final double NOISE = 1e-9;

  private final Network layer;
  private final Ranking parameters;
  private final ShortRows rows;

  /** By label: vol(c). */
  private final Volumes volumes;

  private final Scores scores = new Scores();
  private final Lookahead ahead = new Lookahead();
  private final int[] labels = new int[WIDTH];
  private final double[] best = new double[WIDTH];

  /** For rows that are still the nodes' own labels. */
  RowOperators(Network layer, Ranking parameters, ShortRows rows) {
    this.layer = layer;
    this.parameters = parameters;
    this.rows = rows;
    volumes = layer.degrees().copy(layer.size());
  }

  /**
   * Returns whether the node has a new row, and if so puts it in {@code block}, which starts at
   * node {@code from} and holds newer rows of the nodes before {@code to}.
   */
  boolean visit(int node, ShortRows block, int from, int to) {
    if (layer.rows().size(node) == 0) return false;
    propagate(node, block, from, to);
    int size = bestAboveChance(node);
    if (size == 0) return false;
    if (size == 1) {
      best[0] = 1;
    } else {
      Operators.inflate(best, size, parameters.inflation());
      size = Operators.cutOff(labels, best, size, parameters.cutoff());
    }
    if (rows.distance(node, labels, best, size) <= MIN_SHIFT) return false;
    block.set(node - from, labels, best, size);
    return true;
  }

  /** Moves the node's degree from the labels of one row to those of another. */
  void countChange(int node, ShortRows before, int was, ShortRows after, int is) {
    double out = layer.degrees().out(node) * (1.0 / CERTAIN);
    double in = layer.degrees().in(node) * (1.0 / CERTAIN);
    for (int i = 0; i < WIDTH; i++) {
      volumes.add(before.label(was, i), -before.share(was, i) * out, -before.share(was, i) * in);
      volumes.add(after.label(is, i), after.share(is, i) * out, after.share(is, i) * in);
    }
  }

  void lookAhead(int from, int to) {
    ahead.fetchSenders(layer.rows(), from, to, rows, volumes);
  }

  private void propagate(int node, ShortRows block, int from, int to) {
    Rows links = layer.rows();
    int[] keys = links.keys(node);
    double[] weights = links.values(node);
    scores.reset((int) Math.min((links.size(node) + 1L) * WIDTH, layer.size()));
    for (int e = links.start(node), end = links.end(node); e < end; e++) {
      int sender = Graph.neighbour(keys[e]);
      boolean near = Integer.compareUnsigned(sender - from, to - from) < 0;
      receive(near ? block : rows, near ? sender - from : sender, weights[e]);
    }
    // Gives back what the null model is about to charge for the node's own part of each volume.
    receive(rows, node, layer.expected(node, layer.degrees().out(node), layer.degrees().in(node)));
  }

  private void receive(ShortRows source, int row, double weight) {
    for (int i = 0; i < WIDTH; i++)
      scores.add(source.label(row, i), weight * (1.0 / CERTAIN) * source.share(row, i));
  }

  /** Keeps the labels that score highest above the null model; ties go to the smallest. */
  private int bestAboveChance(int node) {
    double unit = 1 / layer.degrees().total(node);
    double perOut = unit * layer.expected(node, 1, 0);
    double perIn = unit * layer.expected(node, 0, 1);
    long first = 0;
    long second = 0;
    long third = 0;
    for (int i = 0; i < scores.size(); i++) {
      int label = scores.key(i);
      double score =
          unit * scores.value(i) - perOut * volumes.out(label) - perIn * volumes.in(label) - NOISE;
      if (!Double.isFinite(score)) continue; // the degree is too small to divide by
      // Positive floats order as their bits do, so a label sinks into place without a branch.
      long next =
          ((long) Float.floatToRawIntBits((float) score) << 32) | (Integer.MAX_VALUE - label);
      next &= ~(next >> 63);
      long lead = excess(next, first);
      first += lead;
      next -= lead;
      lead = excess(next, second);
      second += lead;
      third += excess(next - lead, third);
    }
    return keep(0, first) + keep(1, second) + keep(2, third);
  }

  /** Returns 1 if the place holds a label, and 0 if not. */
  private int keep(int place, long packed) {
    labels[place] = Integer.MAX_VALUE - (int) packed;
    best[place] = Float.intBitsToFloat((int) (packed >>> 32));
    return Long.signum(packed >>> 32);
  }

  private static long excess(long a, long b) {
    return (a - b) & ((b - a) >> 63);
  }
}

package org.labelrank.classic;

import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;

/** The paper's four operators, in its order. */
public final class Operators {
  /** Two probabilities this close, relatively, are tied. */
  public static final double TIE = 1e-9;

  private Operators() {}

  /** Propagation: sums the rows that the node receives, its own too. Inflation normalises them. */
  static void propagate(Graph graph, LabelRows current, int node, double selfLoop, Scores scores) {
    Rows links = graph.rows();
    int[] keys = links.keys(node);
    double[] weights = links.values(node);
    long most = current.rows().size(node);
    for (int e = links.start(node), end = links.end(node); e < end; e++) {
      int sender = Graph.neighbour(keys[e]);
      most += current.certainLabel(sender) >= 0 ? 1 : current.rows().size(sender);
    }
    scores.reset((int) Math.min(most, current.labelCount()));

    if (selfLoop > 0) receive(current, node, selfLoop, scores);
    for (int e = links.start(node), end = links.end(node); e < end; e++) {
      if (Graph.incoming(keys[e])) receive(current, Graph.neighbour(keys[e]), weights[e], scores);
    }
  }

  /** Inflation: raises positive scores to the power and normalises them. */
  public static void inflate(double[] row, int size, double inflation) {
    double max = max(row, size);
    for (int i = 0; i < size; i++) {
      // Scaled to at most 1 first, so that no power overflows.
      double p = row[i] / max;
      row[i] =
          inflation == 1.5
              ? p * Math.sqrt(p)
              : inflation == 2 ? p * p : StrictMath.pow(p, inflation);
    }
    normalise(row, size);
  }

  /**
   * Cutoff: drops entries under the cutoff but never the most probable, normalises, returns the
   * size.
   */
  public static int cutOff(int[] labels, double[] row, int size, double cutoff) {
    double least = Math.min(cutoff, max(row, size)) * (1 - TIE);
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (row[i] >= least && row[i] > 0) {
        labels[kept] = labels[i];
        row[kept++] = row[i];
      }
    }
    normalise(row, kept);
    return kept;
  }

  /** Conditional update: whether too few of the senders already agree with the node. */
  static boolean conditionalUpdate(Graph graph, LabelRows current, int node, double q) {
    Rows links = graph.rows();
    int[] keys = links.keys(node);
    int count = 0;
    for (int e = links.start(node), end = links.end(node); e < end; e++) {
      if (Graph.incoming(keys[e])) count++;
    }
    double allowed = q * count + TIE;
    int agreeing = 0;
    for (int e = links.start(node), end = links.end(node); e < end && agreeing <= allowed; e++) {
      if (Graph.incoming(keys[e]) && current.topsWithin(node, Graph.neighbour(keys[e]))) agreeing++;
    }
    return count > 0 && agreeing <= allowed;
  }

  private static void receive(LabelRows current, int sender, double weight, Scores scores) {
    if (current.certainLabel(sender) >= 0) {
      scores.add(current.certainLabel(sender), weight);
      return;
    }
    Rows rows = current.rows();

    int[] sent = rows.keys(sender);
    double[] probabilities = rows.values(sender);
    for (int e = rows.start(sender), end = rows.end(sender); e < end; e++)
      scores.add(sent[e], weight * probabilities[e]);
  }

  static void normalise(double[] row, int size) {
    double sum = 0;
    for (int i = 0; i < size; i++) sum += row[i];
    for (int i = 0; i < size; i++) row[i] /= sum;
  }

  static double max(double[] row, int size) {
    double max = 0;
    for (int i = 0; i < size; i++) {
      if (row[i] > max) max = row[i];
    }
    return max;
  }
}

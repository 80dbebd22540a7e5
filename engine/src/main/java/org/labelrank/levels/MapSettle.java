package org.labelrank.levels;

import org.labelrank.cycle.Network;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.graph.Volumes;
import org.labelrank.partition.LocalMoves;

/** Local moves that shorten the map equation. */
final class MapSettle extends LocalMoves {
  private final Rows rows;
  private final Volumes degrees;
  private final Flows flows;
  private final double stickiness;

  /** A node leaves a group only for a gain above {@code stickiness} times its degree. */
  MapSettle(Network network, Flows flows, double stickiness, boolean[] queued) {
    super(network.rows(), network.size(), flows, queued);
    rows = network.rows();
    degrees = network.degrees();
    this.flows = flows;
    this.stickiness = stickiness;
  }

  @Override
  protected int choose(int node, Scores scores) {
    int[] group = flows.communities();
    int own = group[node];
    int[] keys = rows.keys(node);
    double[] weights = rows.values(node);
    double inside = 0;
    double inRow = 0;
    scores.reset(rows.size(node));
    for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
      int other = Graph.neighbour(keys[e]);
      inRow += weights[e];
      if (group[other] == own) inside += weights[e];
      else if (flows.mayJoin(node, other)) scores.add(group[other], weights[e]);
    }
    boolean alone = flows.size(own) == 1;
    double exit = flows.exit(node, inRow);
    // Such a member is all but closed in, and could only make its group longer by leaving.
    if (scores.size() == 0 && (alone || inside > 0.9 * exit)) return own;
    double degree = degrees.total(node);
    double total = flows.totalCut(node);
    double log = Math.log(total);
    double volume = flows.volumes().total(own);
    double leave =
        (alone ? 0 : MapEquation.term(flows.cut(own) - exit + 2 * inside, volume - degree))
            - flows.term(own);
    int best = own;
    double shortest = -(alone ? 0 : stickiness * degree) - noise(volume);
    if (!alone) {
      double change =
          leave + MapEquation.term(exit, degree) + MapEquation.totalChange(total, log, 2 * inside);
      if (change < shortest) {
        best = NEW_COMMUNITY;
        shortest = change;
      }
    }
    for (int i = 0; i < scores.size(); i++) {
      int g = scores.key(i);
      double other = flows.volumes().total(g);
      double change =
          leave
              + MapEquation.term(flows.cut(g) + exit - 2 * scores.value(i), other + degree)
              - flows.term(g)
              + MapEquation.totalChange(total, log, 2 * (inside - scores.value(i)))
              + noise(other);
      if (change < shortest) {
        best = g;
        shortest = change;
      }
    }
    return best;
  }

  /** Keeps rounding errors from moving a node back and forth. */
  private static double noise(double volume) {
    return 1e-9 * volume;
  }
}

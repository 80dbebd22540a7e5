package org.labelrank.multilevel;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import org.labelrank.cycle.Fold;
import org.labelrank.cycle.Network;
import org.labelrank.cycle.Parts;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Volumes;
import org.labelrank.partition.Overlaps;
import org.labelrank.work.Workers;

/**
 * Takes back the moves of a repair that gain too little to be worth a new id. Judging them
 * afterwards, and not during the search, lets the search pass through small gains on its way to a
 * large one.
 */
final class WeakMoves {
  /** Each node that moves must gain this share of the mean degree. */
  private static final double PRICE = 0.01;

  /** But no more than this share of its own, or light parts of a graph could never change. */
  private static final double MAX_PRICE = 0.03;

  private WeakMoves() {}

  /**
   * Judges the nodes that share a home and a community together, as one piece. Returns the new
   * communities.
   *
   * @param home by node, the community in which it would keep its id; that may be empty now
   */
  static int[] undo(
      Network level, int[] community, int[] home, double meanDegree, Workers workers) {
    Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    int[] piece = new int[level.size()];
    for (int node = 0; node < piece.length; node++) {
      long key = node < level.movable() ? Overlaps.pair(home[node], community[node]) : -node;
      piece[node] = numbers.computeIfAbsent(key, any -> numbers.size());
    }
    Network pieces = Fold.fold(level, new Parts(piece, numbers.size()), workers);
    int[] at = new int[pieces.size()];
    int[] homes = new int[pieces.size()];
    double[] prices = new double[pieces.size()];
    Volumes volumes = new Volumes(2 * level.size(), level.degrees().directed());
    for (int node = 0; node < piece.length; node++) {
      at[piece[node]] = community[node];
      homes[piece[node]] = home[node];
      prices[piece[node]] += Math.min(PRICE * meanDegree, MAX_PRICE * level.degrees().total(node));
      volumes.add(community[node], level.degrees().out(node), level.degrees().in(node));
    }
    for (boolean again = true; again; workers.control().check()) {
      again = false;
      for (int p = 0; p < pieces.movable(); p++) {
        if (at[p] == homes[p] || gain(pieces, p, at, homes[p], volumes) >= prices[p]) continue;
        volumes.add(at[p], -pieces.degrees().out(p), -pieces.degrees().in(p));
        at[p] = homes[p];
        volumes.add(at[p], pieces.degrees().out(p), pieces.degrees().in(p));
        again = true;
      }
    }
    return Arrays.stream(piece).map(p -> at[p]).toArray();
  }

  /** What the piece gains where it is, against being at home. */
  private static double gain(Network pieces, int p, int[] at, int home, Volumes volumes) {
    Rows rows = pieces.rows();
    double gain =
        pieces.expected(p, volumes.out(home), volumes.in(home))
            - pieces.expected(
                p,
                volumes.out(at[p]) - pieces.degrees().out(p),
                volumes.in(at[p]) - pieces.degrees().in(p));
    for (int e = rows.start(p); e < rows.end(p); e++) {
      int there = at[Graph.neighbour(rows.keys(p)[e])];
      if (there == at[p]) gain += rows.values(p)[e];
      else if (there == home) gain -= rows.values(p)[e];
    }
    return gain;
  }
}

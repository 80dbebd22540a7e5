package org.labelrank.multilevel;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import org.labelrank.cycle.Fold;
import org.labelrank.cycle.Network;
import org.labelrank.cycle.Parts;
import org.labelrank.cycle.Search;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Volumes;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;
import org.labelrank.work.Workers;

/**
 * Takes back the moves of a search that gain too little to be worth a new id. Judging them
 * afterwards, and not during the search, lets the search pass through small gains on its way to a
 * large one.
 */
final class WeakMoves {
  /** In a repair, each node that moves must gain this share of the mean degree. */
  static final double REPAIR_PRICE = 0.03;

  /** A search from nothing finds other communities that are no better, and so pays more. */
  static final double TURNOVER_PRICE = 0.1;

  /** A node pays as if the mean were at most this many times its degree, or light parts freeze. */
  private static final double MAX_FACTOR = 2;

  /** In a graph of fewer nodes each one shows in the modularity, so its price falls. */
  private static final int FEW_NODES = 500;

  /**
   * After the whole graph has changed, a community that merges whole pays this share: it has few
   * outer links, and so little to gain. At other times such merges would come and go.
   */
  private static final double WHOLE_SHARE = 0.2;

  private final double price;
  private final double meanDegree;
  private final boolean afterWholeChange;

  WeakMoves(Partition partition, int tenant, double price, boolean afterWholeChange) {
    this.afterWholeChange = afterWholeChange;
    double volume = 2 * partition.sums().weight(tenant);
    double cut = partition.sums().totalCut(tenant);
    // Between sharp communities a small gain is no noise, so the price falls.
    this.price = cut < Search.BLURRED * volume ? price * cut / (Search.BLURRED * volume) : price;
    meanDegree = volume / Math.max(FEW_NODES, partition.graph().tenants().size(tenant));
  }

  /**
   * Returns connected communities.
   *
   * @param before by node and anchor, the community that it had, or NONE
   */
  Parts undo(Network layer, int[] found, int[] before, Workers workers) {
    Parts parts = Parts.connectedParts(layer, found, workers);
    int[] target = targets(layer, parts, before);
    // A node keeps its id in the part that continues its community, or else in one to be founded.
    Int2IntOpenHashMap homes = new Int2IntOpenHashMap();
    for (int part = 0; part < target.length; part++) homes.put(target[part], part);
    int[] unused = {target.length};
    int[] home = new int[before.length];
    Arrays.setAll(
        home,
        node ->
            before[node] == NONE
                ? parts.of()[node]
                : homes.computeIfAbsent(before[node], ended -> unused[0]++));
    return Parts.connectedParts(
        layer, sendHome(layer, parts.of(), home, unused[0], workers), workers);
  }

  /** By part: the community that it becomes or joins, or NONE for a new one. */
  static int[] targets(Network layer, Parts parts, int[] before) {
    int[] target = new int[parts.count()];
    Arrays.fill(target, NONE);
    for (int anchor = layer.movable(); anchor < layer.size(); anchor++)
      target[parts.of()[anchor]] = before[anchor];
    SharedMembers.match(Arrays.copyOf(before, layer.movable()), parts.of(), target);
    return target;
  }

  /** Judges the nodes that share a home and a community together, as one piece. */
  private int[] sendHome(Network layer, int[] community, int[] home, int bound, Workers workers) {
    Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    int[] piece = new int[layer.size()];
    for (int node = 0; node < piece.length; node++) {
      long key = node < layer.movable() ? SharedMembers.pair(home[node], community[node]) : -node;
      piece[node] = numbers.computeIfAbsent(key, any -> numbers.size());
    }
    Network pieces = Fold.fold(layer, new Parts(piece, numbers.size()), workers);
    int[] at = new int[pieces.size()];
    int[] homes = new int[pieces.size()];
    double[] prices = new double[pieces.size()];
    Volumes volumes = new Volumes(bound, layer.degrees().directed());
    for (int node = 0; node < piece.length; node++) {
      at[piece[node]] = community[node];
      homes[piece[node]] = home[node];
      prices[piece[node]] += price * Math.min(meanDegree, MAX_FACTOR * layer.degrees().total(node));
      volumes.add(community[node], layer.degrees().out(node), layer.degrees().in(node));
    }
    int[] piecesAtHome = new int[bound];
    for (int p = 0; p < pieces.size(); p++) piecesAtHome[homes[p]]++;
    for (int p = 0; p < pieces.size(); p++) {
      if (afterWholeChange && piecesAtHome[homes[p]] == 1) prices[p] *= WHOLE_SHARE;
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

package org.labelrank.cycle;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.labelrank.classic.Operators;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Volumes;
import org.labelrank.partition.Parameters;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * Runs the cycles of a detect. Large graphs get two. Small ones, where a single node's place shows
 * in the modularity, get more, and several starts in other node orders, within a fixed effort.
 */
public final class Search {
  private static final int MIN_CYCLES = 2;
  private static final int MAX_CYCLES = 8;
  private static final int MAX_STARTS = 4;

  /** In row entries and nodes, summed over the cycles. */
  private static final long EFFORT = 2_000_000;

  private final Network level;
  private final Cycle cycle;
  private final Workers workers;
  private final long affordable;
  private int cycles;

  public Search(Network level, Parameters parameters, Workers workers) {
    this(level, parameters, EFFORT, workers);
  }

  /** Connected communities with the least effort, on the calling thread. */
  public static Parts briefly(Network network, Parameters parameters, Control control) {
    Workers alone = new Workers(1, control.quiet());
    return Parts.connectedParts(network, new Search(network, parameters, 0, alone).afresh(), alone);
  }

  private Search(Network level, Parameters parameters, long effort, Workers workers) {
    this.level = level;
    this.workers = workers;
    cycle = new Cycle(parameters, 0, workers);
    affordable = Math.max(MIN_CYCLES, effort / (level.rows().entries() + level.size() + 1));
  }

  public int cycles() {
    return cycles;
  }

  public int[] from(int[] community) {
    Settle.all(level, community, 0, workers);
    return improve(level, community, 0);
  }

  public int[] afresh() {
    int[] best = start(level);
    for (int start = 1; start < MAX_STARTS && cycles + MAX_CYCLES <= affordable; start++) {
      int[] place = order(start);
      int[] reordered = start(Fold.fold(level, new Parts(place, place.length), workers));
      int[] community = Arrays.stream(place).map(at -> reordered[at]).toArray();
      double gain = quality(level, community) - quality(level, best);
      // Two orders that reach the same optimum have most likely found the best.
      if (Math.abs(gain) <= Operators.TIE) break;
      if (gain > 0) best = community;
    }
    return best;
  }

  private int[] start(Network on) {
    count();
    return improve(on, cycle.first(on), 1);
  }

  private int[] improve(Network on, int[] community, int done) {
    double before = Double.NEGATIVE_INFINITY;
    for (; done < Math.min(MAX_CYCLES, affordable); done++) {
      if (done >= MIN_CYCLES) {
        double now = quality(on, community);
        if (now <= before + Operators.TIE) break;
        before = now;
      }
      count();
      cycle.improve(on, community);
    }
    return community;
  }

  private void count() {
    workers.control().progress("ranking", (double) cycles++ / affordable);
  }

  /** A fixed scrambling of the nodes. */
  private int[] order(long start) {
    int[] place = level.singletons();
    IntArrays.quickSort(
        place,
        (a, b) ->
            Long.compare(
                HashCommon.murmurHash3((start << 32) + a),
                HashCommon.murmurHash3((start << 32) + b)));
    return place;
  }

  /** Modularity at the level's resolution, up to a constant. */
  private static double quality(Network level, int[] community) {
    Volumes volumes = new Clustering(level, community).volumes();
    Rows rows = level.rows();
    double sum = 0;
    for (int node = 0; node < level.size(); node++) {
      int c = community[node];
      sum -= level.expected(node, volumes.out(c), volumes.in(c));
      int[] keys = rows.keys(node);
      for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
        if (community[Graph.neighbour(keys[e])] == c) sum += rows.values(node)[e];
      }
    }
    return sum / (2 * level.weight());
  }
}

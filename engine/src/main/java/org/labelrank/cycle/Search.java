package org.labelrank.cycle;

import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Volumes;
import org.labelrank.partition.HeapSizes;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * Runs the cycles of a detect. Large graphs get one, or two if their communities are blurred. Small
 * ones, where a single node's place shows in the modularity, get a second start and more cycles,
 * within a fixed effort.
 */
public final class Search {
  /** From this share of the weight between communities on, a search finds many about as good. */
  public static final double BLURRED = 0.25;

  /** A community with more than this share of all volume may hide better ones. */
  private static final double LARGE_SHARE = 0.1;

  private static final int MIN_CYCLES = 2;
  private static final int MAX_CYCLES = 8;
  private static final int MORE_STARTS = 4;
  private static final int TINY = 2000;
  private static final int SAMPLE = 20_000;
  private static final int CYCLES_FOR_TWO_STARTS = 4;

  /** After a cycle that gains less modularity, the next is not worth its time. */
  private static final double MIN_GAIN = 1e-4;

  /** In row entries and nodes, summed over the cycles. */
  private static final long EFFORT = CYCLES_FOR_TWO_STARTS * HeapSizes.TWO_STARTS;

  private final Network layer;
  private final Ranking parameters;
  private final Cycle cycle;
  private final Workers workers;
  private final long affordable;
  private int cycles;

  public Search(Network layer, Ranking parameters, Workers workers) {
    this(layer, parameters, EFFORT, workers);
  }

  /** Connected communities with the least effort, on the calling thread. */
  public static Parts briefly(Network network, Ranking parameters, Control control) {
    Workers alone = new Workers(1, control.quiet());
    return Parts.connectedParts(network, new Search(network, parameters, 0, alone).afresh(), alone);
  }

  private Search(Network layer, Ranking parameters, long effort, Workers workers) {
    this.layer = layer;
    this.workers = workers;
    this.parameters = parameters;
    cycle = new Cycle(0, workers);
    affordable = Math.max(MIN_CYCLES, effort / (layer.rows().entries() + layer.size() + 1));
  }

  public int cycles() {
    return cycles;
  }

  public int[] from(int[] community) {
    Settle.all(layer, community, 0, workers);
    return improve(community);
  }

  public int[] afresh() {
    cycles++;
    int[] ranked = cycle.first(layer, parameters);
    if (!affordsTwoStarts()) return isBlurred(ranked) ? improve(ranked) : ranked;
    count();
    return withMoreStartsIfTiny(withLargeOnesDivided(improve(withSecondStart(ranked))));
  }

  /**
   * A cycle cannot leave a few large communities for more, smaller ones, if each step of the way
   * loses. So this divides them at twice the resolution, and keeps the result if cycles then make
   * it better.
   */
  public int[] withLargeOnesDivided(int[] best) {
    Volumes volumes = new Clustering(layer, best).volumes();
    if (IntStream.range(0, layer.movable())
        .noneMatch(node -> volumes.total(best[node]) > LARGE_SHARE * 2 * layer.weight()))
      return best;
    int[] next = best.clone();
    cycle.improve(
        new Network(
            layer.rows(),
            layer.degrees(),
            layer.movable(),
            layer.size(),
            layer.weight(),
            2 * layer.resolution()),
        next);
    Settle.all(layer, next, 0, workers);
    for (int i = 0; i < MIN_CYCLES; i++) cycle.improve(layer, next);
    return quality(next) > quality(best) + MIN_GAIN ? next : best;
  }

  /** In a tiny graph one bad choice costs percents, so it starts again until two starts agree. */
  private int[] withMoreStartsIfTiny(int[] best) {
    for (int start = 0; start < MORE_STARTS && layer.rows().entries() < TINY; start++) {
      int[] next = Settle.scrambled(layer, start, workers.control());
      cycle.improve(layer, next);
      double gain = quality(next) - quality(best);
      if (gain > MIN_GAIN) best = next;
      else if (gain > -MIN_GAIN) break;
    }
    return best;
  }

  public boolean affordsTwoStarts() {
    return affordable >= CYCLES_FOR_TWO_STARTS;
  }

  /**
   * Starts again by settling single nodes, which errs in other places than ranking does. What both
   * starts keep together is then folded, and its communities found anew. Returns the best of all.
   */
  public int[] withSecondStart(int[] first) {
    cycle.improve(layer, first);
    int[] settled = layer.singletons();
    Settle.all(layer, settled, 0, workers);
    cycle.improve(layer, settled);
    int[] combined = cycle.from(layer, Parts.common(layer, first, settled, workers));
    return Stream.of(first, settled, combined)
        .max(Comparator.comparingDouble(this::quality))
        .orElseThrow();
  }

  private int[] improve(int[] community) {
    double before = Double.NEGATIVE_INFINITY;
    while (cycles < Math.min(MAX_CYCLES, affordable)) {
      if (cycles >= MIN_CYCLES) {
        double now = quality(community);
        if (now <= before + MIN_GAIN) break;
        before = now;
      }
      count();
      cycle.improve(layer, community);
    }
    return community;
  }

  private boolean isBlurred(int[] community) {
    Rows rows = layer.rows();
    double cut = 0;
    double all = 0;
    for (int node = 0; node < layer.size(); node += 1 + layer.size() / SAMPLE) {
      for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
        all += rows.values(node)[e];
        if (community[Graph.neighbour(rows.keys(node)[e])] != community[node])
          cut += rows.values(node)[e];
      }
    }
    return cut > BLURRED * all;
  }

  private void count() {
    workers.control().progress("refining", (double) cycles++ / affordable);
  }

  /** Modularity at the layer's resolution, up to a constant. */
  private double quality(int[] community) {
    Volumes volumes = new Clustering(layer, community).volumes();
    Rows rows = layer.rows();
    double sum = 0;
    for (int node = 0; node < layer.size(); node++) {
      int c = community[node];
      sum -= layer.expected(node, volumes.out(c), volumes.in(c));
      int[] keys = rows.keys(node);
      for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
        int other = Graph.neighbour(keys[e]);
        // A link to an anchor stands in one row only.
        if (community[other] == c) sum += rows.values(node)[e] * (other < layer.movable() ? 1 : 2);
      }
    }
    return sum / (2 * layer.weight());
  }
}

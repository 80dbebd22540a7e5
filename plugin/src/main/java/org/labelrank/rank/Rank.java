package org.labelrank.rank;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.graph.Volumes;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;

/**
 * LabelRank with a null model, on one level. A visit applies the four operators to a node's row:
 * propagation, inflation, cutoff, and conditional update.
 *
 * <p>Nodes are visited in order and in place. On a large level, a round gives far-apart blocks of
 * nodes to threads; a block sees its own changes at once and those of others after the round.
 * Blocks depend on the level alone, so the result is the same for any number of threads.
 */
final class Rank {
  /** The labels in a row. */
  static final int WIDTH = 4;

  private static final int PASSES = 8;

  // On large levels more passes cost time and gain no modularity.
  private static final int LARGE_LEVEL_PASSES = 2;

  /** Conditional update: a row is replaced only if it moved further than this in L1. */
  private static final double MIN_SHIFT = 0.1;

  private static final int ROUNDS = 32;
  private static final int MIN_BLOCKS = 8 * ROUNDS;
  private static final int MIN_PARALLEL_NODES = 8192;

  private final Level level;
  private final Parameters parameters;
  private final int @Nullable [] community;

  /** Per node, WIDTH entries of label and float probability, most probable first; 0 ends a row. */
  private final long[] rows;

  private final Volumes volumes;
  private final boolean[] awake;
  private final int blockShift;

  private Rank(Level level, Parameters parameters, int @Nullable [] community) {
    this.level = level;
    this.parameters = parameters;
    this.community = community;
    int size = level.movable();
    rows = new long[size * WIDTH];
    volumes = new Volumes(size, level.degrees().directed());
    awake = new boolean[size];
    for (int node = 0; node < size; node++) {
      rows[node * WIDTH] = entry(node, 1);
      volumes.set(node, level.degrees().out(node), level.degrees().in(node));
      awake[node] = true;
    }
    blockShift =
        size < MIN_PARALLEL_NODES ? 30 : 31 - Integer.numberOfLeadingZeros(size / MIN_BLOCKS);
  }

  /** Each node's top label. With {@code community}, labels spread only within communities. */
  static int[] labels(
      Level level, Parameters parameters, int @Nullable [] community, Workers workers) {
    Rank rank = new Rank(level, parameters, community);
    if (level.movable() < MIN_PARALLEL_NODES) rank.inOrder(workers.control());
    else rank.inRounds(workers);
    int[] labels = level.singletons();
    for (int node = 0; node < level.movable(); node++)
      labels[node] = label(rank.rows[node * WIDTH]);
    return labels;
  }

  private void inOrder(Control control) {
    Visitor visitor = new Visitor();
    Block all = new Block(rows);
    all.to = level.movable();
    for (int pass = 0; pass < PASSES; pass++) {
      control.check();
      for (int node = 0; node < all.to; node++) {
        if (awake[node] && visitor.visit(node, all)) accept(node, visitor.row, 0);
      }
    }
  }

  private void inRounds(Workers workers) {
    int size = level.movable();
    int blockCount = ((size - 1) >> blockShift) + 1;
    Visitor[] visitors = new Visitor[workers.threads()];
    Block[] blocks = new Block[(blockCount + ROUNDS - 1) / ROUNDS];
    Arrays.setAll(blocks, i -> new Block(new long[WIDTH << blockShift]));

    for (int step = 0; step < LARGE_LEVEL_PASSES * ROUNDS; step++) {
      int round = step % ROUNDS;
      workers.forEach(
          blocks.length,
          (worker, lane) -> {
            // Made by its own thread, which keeps two threads' scratch off one cache line.
            if (visitors[worker] == null) visitors[worker] = new Visitor();
            int from = Math.min(size, (lane * ROUNDS + round) << blockShift);
            blocks[lane].visitAll(from, Math.min(size, from + (1 << blockShift)), visitors[worker]);
          });
      for (Block block : blocks) block.publish();
    }
  }

  private void accept(int node, long[] source, int at) {
    countVolume(node, -1);
    System.arraycopy(source, at, rows, node * WIDTH, WIDTH);
    countVolume(node, 1);
  }

  private void countVolume(int node, int sign) {
    double out = sign * level.degrees().out(node);
    double in = sign * level.degrees().in(node);
    for (int at = node * WIDTH, end = at + WIDTH; at < end && rows[at] != 0; at++) {
      double p = probability(rows[at]);
      volumes.add(label(rows[at]), p * out, p * in);
    }
  }

  /** Consecutive nodes, with a private copy of their rows. */
  private final class Block {
    final long[] copy;
    final IntArrayList changed = new IntArrayList();
    final IntArrayList wakeLater = new IntArrayList();
    int from;
    int to;

    Block(long[] copy) {
      this.copy = copy;
    }

    void visitAll(int first, int end, Visitor visitor) {
      from = first;
      to = end;
      System.arraycopy(rows, from * WIDTH, copy, 0, (to - from) * WIDTH);
      for (int node = first; node < end; node++) {

        if (awake[node] && visitor.visit(node, this)) {
          System.arraycopy(visitor.row, 0, copy, (node - first) * WIDTH, WIDTH);
          changed.add(node);
        }
      }
    }

    void wake(int node) {
      int apart = (node ^ from) >> blockShift;
      // Another thread may be reading that mark right now.
      if (apart != 0 && apart % ROUNDS == 0) wakeLater.add(node);
      else awake[node] = true;
    }

    void publish() {
      for (int i = 0; i < changed.size(); i++) {
        accept(changed.getInt(i), copy, (changed.getInt(i) - from) * WIDTH);
      }
      for (int i = 0; i < wakeLater.size(); i++) awake[wakeLater.getInt(i)] = true;
      changed.clear();
      wakeLater.clear();
    }
  }

  /** One thread's scratch space, and the operators. */
  private final class Visitor {
    final long[] row = new long[WIDTH];
    private final Scores scores = new Scores();
    private final int[] labels = new int[WIDTH];
    private final double[] best = new double[WIDTH];

    /** Computes {@link #row}, and returns whether it should replace the node's. */
    boolean visit(int node, Block block) {
      awake[node] = false;
      propagate(node, block);
      int size = bestAboveChance(node);
      if (size == 0) return false;
      if (size == 1) {
        best[0] = 1;
      } else {
        Operators.inflate(best, size, parameters.inflation());
        size = Operators.cutOff(labels, best, size, parameters.cutoff());
      }
      if (shift(node, size) <= MIN_SHIFT) return false;
      for (int i = 0; i < WIDTH; i++) row[i] = i < size ? entry(labels[i], best[i]) : 0;
      wakeNeighbours(node, block);
      return true;
    }

    private void propagate(int node, Block block) {
      Rows links = level.rows();
      int[] keys = links.keys(node);
      double[] weights = links.values(node);
      scores.reset((int) Math.min((long) links.size(node) * WIDTH, level.movable()));
      for (int e = links.start(node), end = links.end(node); e < end; e++) {
        int sender = Graph.neighbour(keys[e]);
        if (!shareLabels(node, sender)) continue;
        boolean near = sender >= block.from && sender < block.to;
        long[] source = near ? block.copy : rows;
        int at = (near ? sender - block.from : sender) * WIDTH;
        for (int last = at + WIDTH; at < last && source[at] != 0; at++) {
          scores.add(label(source[at]), weights[e] * probability(source[at]));
        }
      }
    }

    /** Keeps the best labels that score above the null model, best first. */
    private int bestAboveChance(int node) {
      Volumes degrees = level.degrees();
      int size = 0;
      for (int i = 0; i < scores.size(); i++) {
        if (size == WIDTH && scores.value(i) < best[WIDTH - 1]) continue;
        int label = scores.key(i);
        double own = probabilityOf(node, label);
        double score =
            scores.value(i)
                - level.expected(
                    node,
                    volumes.out(label) - own * degrees.out(node),
                    volumes.in(label) - own * degrees.in(node));
        if (score <= 0) continue;
        int at = size;
        for (;
            at > 0 && (score > best[at - 1] || (score == best[at - 1] && label < labels[at - 1]));
            at--) {
          if (at < WIDTH) {
            best[at] = best[at - 1];
            labels[at] = labels[at - 1];
          }
        }
        if (at < WIDTH) {
          best[at] = score;
          labels[at] = label;
          size = Math.min(WIDTH, size + 1);
        }
      }
      return size;
    }

    /** The L1 distance between the node's row and the new one. */
    private double shift(int node, int size) {
      double shared = 0;
      for (int i = 0; i < size; i++) {
        double before = probabilityOf(node, labels[i]);
        shared += before < best[i] ? before : best[i];
      }
      return 2 * (1 - shared);
    }

    private void wakeNeighbours(int node, Block block) {
      Rows links = level.rows();
      int[] keys = links.keys(node);
      for (int e = links.start(node), end = links.end(node); e < end; e++) {
        int neighbour = Graph.neighbour(keys[e]);
        if (shareLabels(node, neighbour)) block.wake(neighbour);
      }
    }
  }

  private boolean shareLabels(int node, int other) {
    return other < level.movable() && (community == null || community[node] == community[other]);
  }

  private double probabilityOf(int node, int label) {
    for (int at = node * WIDTH, end = at + WIDTH; at < end; at++) {
      if (label(rows[at]) == label) return probability(rows[at]);
    }
    return 0;
  }

  private static long entry(int label, double probability) {
    return ((long) label << 32) | Float.floatToRawIntBits((float) probability);
  }

  private static int label(long entry) {
    return (int) (entry >>> 32);
  }

  private static double probability(long entry) {
    return Float.intBitsToFloat((int) entry);
  }
}

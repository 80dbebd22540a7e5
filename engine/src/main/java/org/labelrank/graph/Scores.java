package org.labelrank.graph;

import java.util.Arrays;
import org.labelrank.work.Workers;

/**
 * Sums values by int key and lists them in order of first use.
 *
 * <p>The innermost loop of every operator runs through it. Unlike a general map it is sized and
 * cleared per use, at a cost that follows that use, so it stays in cache on any graph.
 */
public final class Scores {
  /** Keys are stored plus this, so that 0 marks a free cell and -1 is a key too. */
  private static final int OFFSET = 2;

  private int[] keys = new int[0];
  private double[] values = new double[0];
  private int[] used = new int[0];
  private int shift;
  private int size;

  /** Empties it and makes room for this many distinct keys. */
  public void reset(int most) {
    for (int i = 0; i < size; i++) {
      keys[used[i]] = 0;
      values[used[i]] = 0;
    }
    size = 0;
    int bits = Math.max(9, 33 - Integer.numberOfLeadingZeros(most));
    shift = 32 - bits;
    if (keys.length < 1 << bits) {
      keys = new int[1 << bits];
      values = new double[keys.length];
      used = new int[keys.length / 2 + 1];
    }
  }

  // Whether a key is new is a coin toss, so no branch depends on it.
  public void add(int key, double value) {
    int cell = cell(key + OFFSET);
    used[size] = cell;
    size += (keys[cell] - 1) >>> 31;
    keys[cell] = key + OFFSET;
    values[cell] += value;
  }

  public double get(int key) {
    return values[cell(key + OFFSET)];
  }

  private int cell(int stored) {
    int cell = (stored * 0x9E3779B9) >>> shift;
    while ((long) keys[cell] * (keys[cell] ^ stored) != 0) cell = (cell + 1) & (-1 >>> shift);
    return cell;
  }

  public int size() {
    return size;
  }

  public int key(int i) {
    return keys[used[i]] - OFFSET;
  }

  public double value(int i) {
    return values[used[i]];
  }

  /** One instance for each of so many threads. */
  public static Scores[] perWorker(Workers workers) {
    Scores[] scores = new Scores[workers.threads()];
    Arrays.setAll(scores, i -> new Scores());
    return scores;
  }
}

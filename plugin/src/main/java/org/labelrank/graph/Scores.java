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
  private int[] table = new int[0];
  private int[] keys = new int[0];
  private int[] cells = new int[0];
  private double[] values = new double[0];
  private int shift;
  private int size;

  /** Empties it and makes room for this many distinct keys. */
  public void reset(int most) {
    for (int i = 0; i < size; i++) table[cells[i]] = 0;
    size = 0;
    int bits = Math.max(8, 33 - Integer.numberOfLeadingZeros(most));
    shift = 32 - bits;
    if (table.length < 1 << bits) {
      table = new int[1 << bits];
      keys = new int[table.length / 2];
      cells = new int[keys.length];
      values = new double[keys.length];
    }
  }

  public void add(int key, double value) {
    int cell = cell(key);
    int at = table[cell];
    if (at != 0) {
      values[at - 1] += value;
    } else {
      keys[size] = key;
      values[size] = value;
      cells[size] = cell;
      table[cell] = ++size;
    }
  }

  public double get(int key) {
    int at = table[cell(key)];
    return at == 0 ? 0 : values[at - 1];
  }

  private int cell(int key) {
    int cell = (key * 0x9E3779B9) >>> shift;
    while (table[cell] != 0 && keys[table[cell] - 1] != key) cell = (cell + 1) & (-1 >>> shift);
    return cell;
  }

  public int size() {
    return size;
  }

  public int key(int i) {
    return keys[i];
  }

  public double value(int i) {
    return values[i];
  }

  /** One instance for each of so many threads. */
  public static Scores[] perWorker(Workers workers) {
    Scores[] scores = new Scores[workers.threads()];
    Arrays.setAll(scores, i -> new Scores());
    return scores;
  }
}

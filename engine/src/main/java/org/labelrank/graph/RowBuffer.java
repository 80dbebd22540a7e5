package org.labelrank.graph;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.labelrank.work.Control;

/** Collects consecutive rows of a level on one thread, and hands them over page by page. */
public final class RowBuffer {
  private static final int PAGE = 16_384;

  private final Rows rows;
  private final IntArrayList starts = new IntArrayList();
  private int[] keys = new int[0];
  private double[] weights = new double[0];
  private int size;
  private int first;

  public RowBuffer(Rows rows) {
    this.rows = rows;
  }

  /** Starts the row after the last one, or any row after a {@link #finish}. */
  public void begin(int row, int mostLinks) {
    if (size >= PAGE) finish();
    if (starts.isEmpty()) first = row;
    starts.add(size);
    keys = IntArrays.grow(keys, size + mostLinks, size);
    weights = DoubleArrays.grow(weights, size + mostLinks, size);
  }

  public void addIf(boolean wanted, int neighbour, double weight) {
    keys[size] = Graph.key(neighbour, false);
    weights[size] = weight;
    size += wanted ? 1 : 0;
  }

  public Rows finish() {
    int[] sizes = new int[starts.size()];
    starts.add(size);
    Arrays.setAll(sizes, i -> starts.getInt(i + 1) - starts.getInt(i));
    if (sizes.length > 0)
      rows.adopt(first, sizes, Arrays.copyOf(keys, size), Arrays.copyOf(weights, size));
    starts.clear();
    size = 0;
    return rows;
  }

  /**
   * Completes rows in which each link stands once, at its lower end. Rows from {@code count} on
   * stay empty.
   */
  public static Rows bothEnds(Rows lower, int count, Control control) {
    int[] sizes = new int[count];
    for (int row = 0; row < count; row++) {
      sizes[row] += lower.size(row);
      for (int e = lower.start(row), end = lower.end(row); e < end; e++) {
        int other = Graph.neighbour(lower.keys(row)[e]);
        if (other < count) sizes[other]++;
      }
    }
    Rows rows = new Rows(count);
    for (int row = 0; row < count; row++) rows.resize(row, sizes[row]);
    Arrays.fill(sizes, 0);
    for (int row = 0; row < count; row++) {
      if (row % 4096 == 0) control.check();
      for (int e = lower.start(row), end = lower.end(row); e < end; e++) {
        int key = lower.keys(row)[e];
        int other = Graph.neighbour(key);
        rows.write(row, sizes[row]++, key, lower.values(row)[e]);
        if (other < count)
          rows.write(other, sizes[other]++, Graph.key(row, false), lower.values(row)[e]);
      }
    }
    return rows;
  }
}

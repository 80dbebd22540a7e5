package org.labelrank.graph;

import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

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
}

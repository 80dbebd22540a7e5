package org.labelrank.graph;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The numbers that users have on nodes, in columns. NaN is no value. */
public final class NodeValues {
  private double[][] columns = new double[0][];

  private int summed;

  /**
   * So many columns, from the first, are added up by community. The others only tell values apart.
   */
  public int summed() {
    return Math.min(summed, width());
  }

  public void setSummed(int columnCount) {
    summed = columnCount;
  }

  public int width() {
    return columns.length;
  }

  public double get(int node, int column) {
    return column < columns.length && node < columns[column].length
        ? columns[column][node]
        : Double.NaN;
  }

  public DoubleList of(int node) {
    return width() == 0
        ? DoubleList.of()
        : DoubleArrayList.toList(
            IntStream.range(0, width()).mapToDouble(column -> get(node, column)));
  }

  /** {@code nodes} is how many nodes to make room for, if there is none. */
  public void set(int node, DoubleList values, int nodes) {
    if (values.size() > width()) columns = new double[values.size()][0];
    for (int c = 0; c < width(); c++) {
      int length = columns[c].length;
      if (node >= length) {
        columns[c] = Arrays.copyOf(columns[c], node < nodes ? nodes : Capacity.above(node));
        Arrays.fill(columns[c], length, columns[c].length, Double.NaN);
      }
      columns[c][node] = c < values.size() ? values.getDouble(c) : Double.NaN;
    }
  }

  long bytes() {
    return Arrays.stream(columns).mapToLong(column -> 8L * column.length).sum();
  }
}

package org.labelrank.graph;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values that users have on nodes, in columns. Null is no value, and none is NaN. */
public final class NodeValues {
  private final List<Column> columns = new ArrayList<>(0);
  private int tallied;

  /** Figures read so many columns, from the first. The others only tell values apart. */
  public int tallied() {
    return Math.min(tallied, width());
  }

  public void setTallied(int columnCount) {
    tallied = columnCount;
  }

  public int width() {
    return columns.size();
  }

  public @Nullable Object get(int node, int column) {
    return column < width() ? columns.get(column).get(node) : null;
  }

  /** Of a column of doubles. NaN is no value. */
  public double number(int node, int column) {
    return column < width() ? columns.get(column).number(node) : Double.NaN;
  }

  public List<@Nullable Object> of(int node) {
    if (width() == 0) return List.of();
    List<@Nullable Object> values = new ArrayList<>(width());
    for (Column column : columns) values.add(column.get(node));
    return values;
  }

  /** {@code nodes} is how many nodes to make room for, if there is none. */
  public void set(int node, List<@Nullable Object> values, int nodes) {
    while (width() < values.size()) columns.add(new Column());
    for (int c = 0; c < width(); c++)
      columns.get(c).set(node, c < values.size() ? values.get(c) : null, nodes);
  }

  public long bytes() {
    return columns.stream().mapToLong(Column::bytes).sum();
  }
}

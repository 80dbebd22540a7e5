package org.labelrank.rank;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;

/** Rows that one thread has computed, one after the other, until they are handed over. */
final class RowBuffer {
  private final IntArrayList sizes = new IntArrayList();
  private final IntArrayList keys = new IntArrayList();
  private final DoubleArrayList values = new DoubleArrayList();

  /** Adds a level's row from weights by neighbour. */
  void addLinks(Scores links) {
    sizes.add(links.size());
    for (int i = 0; i < links.size(); i++) {
      keys.add(Graph.key(links.key(i), false));
      values.add(links.value(i));
    }
  }

  /** Makes these the rows from {@code first} on. */
  void moveTo(Rows rows, int first) {
    rows.adopt(first, sizes.toIntArray(), keys.toIntArray(), values.toDoubleArray());
  }
}

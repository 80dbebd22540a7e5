package org.labelrank.classic;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;

/**
 * Computes new label rows for some nodes from the rows as they stand, and holds them until every
 * batch of the iteration is done. One thread uses it at a time.
 */
final class RowBatch {
  /** No row is longer. Each neighbour of a hub reads its row, which would cost degree squared. */
  static final int MAX_ROW = 1024;

  /** A row may be this long, or as long as its start row. This keeps ties in linear memory. */
  static final int MIN_ROW_LIMIT = 128;

  private static final int SHORT_ROW = 24;

  private final Graph graph;
  private final LabelRows current;
  private final ClassicSettings parameters;

  private final Scores scores = new Scores();
  private int[] labels = new int[0];
  private double[] row = new double[0];
  private int senders;

  /** Per finished row: node, size, the size of C(i), and 1 if C(i) changed. */
  private final IntArrayList heads = new IntArrayList();

  private final IntArrayList newLabels = new IntArrayList();
  private final DoubleArrayList newRows = new DoubleArrayList();

  RowBatch(Graph graph, LabelRows current, ClassicSettings parameters) {
    this.graph = graph;
    this.current = current;
    this.parameters = parameters;
  }

  /** The start row: each sender's own label, and the node's, in proportion to the weights. */
  void start(int node) {
    Rows links = graph.rows();
    double selfLoop = selfLoop(node);
    scores.reset(senders + 1);
    if (selfLoop > 0) scores.add(current.ownLabel(node), selfLoop);
    int[] keys = links.keys(node);
    for (int e = links.start(node), end = links.end(node); e < end; e++) {
      if (Graph.incoming(keys[e]))
        scores.add(current.ownLabel(Graph.neighbour(keys[e])), links.values(node)[e]);
    }
    int size = takeScores();
    Operators.normalise(row, size);
    keep(node, size);
  }

  /** Propagation, inflation and cutoff. */
  void update(int node) {
    Operators.propagate(graph, current, node, selfLoop(node), scores);
    int size = takeScores();
    Operators.inflate(row, size, parameters.inflation());
    keep(node, Operators.cutOff(labels, row, size, parameters.cutoff()));
  }

  /** Also counts the senders. */
  private double selfLoop(int node) {
    Rows links = graph.rows();
    int[] keys = links.keys(node);
    double[] weights = links.values(node);
    double sum = 0;
    double max = 0;
    senders = 0;
    for (int e = links.start(node), end = links.end(node); e < end; e++) {
      if (Graph.incoming(keys[e])) {
        sum += weights[e];
        max = Math.max(max, weights[e]);
        senders++;
      }
    }
    return senders == 0 ? 1 : parameters.selfLoopWeight(sum, max, senders);
  }

  private int takeScores() {
    int size = scores.size();
    labels = IntArrays.grow(labels, size, 0);
    row = DoubleArrays.grow(row, size, 0);
    for (int i = 0; i < size; i++) {
      labels[i] = scores.key(i);
      row[i] = scores.value(i);
    }
    return size;
  }

  /**
   * Orders the row, C(i) first, cuts it to its limit, and holds it unless the node has it already.
   */
  private void keep(int node, int size) {
    double tied = Operators.max(row, size) * (1 - Operators.TIE);
    if (size <= SHORT_ROW) insertionSort(size, tied);
    else it.unimi.dsi.fastutil.Arrays.quickSort(0, size, (a, b) -> compare(a, b, tied), this::swap);
    int kept = Math.min(size, Math.min(MAX_ROW, Math.max(MIN_ROW_LIMIT, senders + 1)));
    if (current.hasRow(node, labels, row, kept)) return;
    int tops = 0;
    while (tops < kept && row[tops] >= tied) tops++;
    heads.add(node);
    heads.add(kept);
    heads.add(tops);
    heads.add(current.hasTops(node, labels, tops) ? 0 : 1);
    newLabels.addElements(newLabels.size(), labels, 0, kept);
    newRows.addElements(newRows.size(), row, 0, kept);
  }

  // Most rows have a few labels, and the library's sort would spend its time calling back.
  private void insertionSort(int size, double tied) {
    for (int i = 1; i < size; i++) {
      for (int at = i; at > 0 && compare(at - 1, at, tied) > 0; at--) swap(at - 1, at);
    }
  }

  private int compare(int a, int b, double tied) {
    if (row[a] == row[b] || (row[a] >= tied && row[b] >= tied))
      return Integer.compare(labels[a], labels[b]);
    return row[a] > row[b] ? -1 : 1;
  }

  private void swap(int a, int b) {
    IntArrays.swap(labels, a, b);
    DoubleArrays.swap(row, a, b);
  }

  long bytes() {
    return 4L * heads.size() + 12L * newLabels.size();
  }

  interface Changed {
    /** {@code otherTops} is whether C(i) changed too. */
    void accept(int node, boolean otherTops);
  }

  /** Puts the new rows in place, and names their nodes. */
  void publish(Changed changed) {
    int from = 0;
    for (int h = 0; h < heads.size(); h += 4) {
      current.set(
          heads.getInt(h),
          newLabels.elements(),
          newRows.elements(),
          from,
          heads.getInt(h + 1),
          heads.getInt(h + 2));
      from += heads.getInt(h + 1);
      changed.accept(heads.getInt(h), heads.getInt(h + 3) == 1);
    }
    heads.clear();
    newLabels.clear();
    newRows.clear();
  }
}

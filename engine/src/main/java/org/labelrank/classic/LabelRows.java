package org.labelrank.classic;

import java.util.Arrays;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.Rows;

/**
 * The paper's matrix P: for each node, a short row of label probabilities.
 *
 * <p>A row starts with C(i), its most probable labels, in ascending order. Every node owns one
 * label. Labels are never used again, so a new node cannot inherit a removed node's community.
 */
final class LabelRows {
  private static final int TIED = Integer.MIN_VALUE;

  private final Rows rows = new Rows(0);

  /**
   * By node: its label if it is certain, the complement of its one top label if not, or TIED. That
   * answers most questions about a neighbour with one read from memory, where its row takes three.
   */
  private int[] briefs = new int[0];

  private int[] tops = new int[0];
  private int[] ownLabels = new int[0];
  private int labelCount;

  Rows rows() {
    return rows;
  }

  /** Gives the node a label that was never used. */
  void admit(int node) {
    if (node >= tops.length) {
      tops = Arrays.copyOf(tops, Capacity.above(node));
      ownLabels = Arrays.copyOf(ownLabels, tops.length);
      briefs = Arrays.copyOf(briefs, tops.length);
    }
    rows.ensureRows(node + 1);
    ownLabels[node] = labelCount;
    labelCount = Math.incrementExact(labelCount);
  }

  /** All labels are below this. */
  int labelCount() {
    return labelCount;
  }

  int ownLabel(int node) {
    return ownLabels[node];
  }

  /** The most probable label; the smallest of those that are tied. */
  int topLabel(int node) {
    return rows.keys(node)[rows.start(node)];
  }

  /** The node's only label, or a negative number if it has several. */
  int certainLabel(int node) {
    return briefs[node];
  }

  void set(int node, int[] labels, double[] probabilities, int from, int size, int topCount) {
    rows.set(node, labels, probabilities, from, size);
    tops[node] = topCount;
    briefs[node] = topCount > 1 ? TIED : size == 1 ? labels[from] : ~labels[from];
  }

  /** Whether C(i) is the first {@code count} of these labels. */
  boolean hasTops(int node, int[] labels, int count) {
    int start = rows.start(node);
    return rows.size(node) > 0
        && tops[node] == count
        && Arrays.equals(rows.keys(node), start, start + count, labels, 0, count);
  }

  /** Whether the node has exactly this row. */
  boolean hasRow(int node, int[] labels, double[] probabilities, int size) {
    int start = rows.start(node);
    int end = rows.end(node);
    return Arrays.equals(rows.values(node), start, end, probabilities, 0, size)
        && Arrays.equals(rows.keys(node), start, end, labels, 0, size);
  }

  private int onlyTop(int node) {
    return briefs[node] ^ (briefs[node] >> 31);
  }

  void setCertain(int node, int label) {
    set(node, new int[] {label}, new double[] {1}, 0, 1, 1);
  }

  /** Whether C(i) is a subset of C(j). */
  boolean topsWithin(int i, int j) {
    if (briefs[j] != TIED) return onlyTop(i) == onlyTop(j);
    if (tops[i] > tops[j]) return false;
    int[] mine = rows.keys(i);
    int[] theirs = rows.keys(j);
    int at = rows.start(j);
    int end = at + tops[j];
    for (int e = rows.start(i), last = e + tops[i]; e < last; e++, at++) {
      if (at < end && theirs[at] == mine[e]) continue;
      at = Arrays.binarySearch(theirs, at, end, mine[e]);
      if (at < 0) return false;
    }
    return true;
  }

  long bytes() {
    return rows.bytes() + 12L * tops.length;
  }
}

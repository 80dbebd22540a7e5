package org.labelrank.partition;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import org.labelrank.graph.Capacity;

/**
 * By node that has moved: where it was. It takes memory only for the pages that hold such a node.
 */
final class Origins {
  static final int UNMOVED = -2;
  private static final int PAGE = 256;
  private static final int[] EMPTY = new int[0];

  private int[][] pages = new int[0][];

  int get(int node) {
    int page = node / PAGE;
    return page >= pages.length || pages[page].length == 0 ? UNMOVED : pages[page][node % PAGE];
  }

  void set(int node, int community) {
    int page = node / PAGE;
    if (page >= pages.length) {
      int before = pages.length;
      pages = Arrays.copyOf(pages, Capacity.above(page));
      Arrays.fill(pages, before, pages.length, EMPTY);
    }
    if (pages[page].length == 0) {
      pages[page] = new int[PAGE];
      Arrays.fill(pages[page], UNMOVED);
    }
    pages[page][node % PAGE] = community;
  }

  /** These must be all the nodes that were set. */
  void clear(IntList nodes) {
    for (int i = 0; i < nodes.size(); i++) pages[nodes.getInt(i) / PAGE] = EMPTY;
  }
}

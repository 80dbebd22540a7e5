package org.labelrank.graph;

import java.util.Arrays;

/** Numbered lists of nodes, each node in at most one, linked through flat arrays. */
public final class MemberLists {
  /** After the last member. */
  public static final int END = -1;

  private int[] next = new int[0];
  private int[] previous = new int[0];
  private int[] heads = new int[0];
  private int[] sizes = new int[0];

  /** Makes room for this many nodes. */
  public void resizeNodes(int capacity) {
    next = Arrays.copyOf(next, capacity);
    previous = Arrays.copyOf(previous, capacity);
  }

  /** Makes room for this many lists. */
  public void ensureLists(int count) {
    if (count > heads.length) resizeLists(Capacity.above(count));
  }

  /** Those that it leaves no room for must be empty. */
  public void resizeLists(int capacity) {
    heads = Arrays.copyOf(heads, capacity);
    sizes = Arrays.copyOf(sizes, heads.length);
  }

  public int size(int list) {
    return sizes[list];
  }

  /** The member that was added last, or END. */
  public int first(int list) {
    return sizes[list] == 0 ? END : heads[list];
  }

  public int next(int node) {
    return next[node];
  }

  public int[] sorted(int list) {
    int[] members = new int[sizes[list]];
    for (int i = 0, node = first(list); node != END; node = next[node]) members[i++] = node;
    Arrays.sort(members);
    return members;
  }

  /** The node must be in no list. */
  public void add(int list, int node) {
    next[node] = first(list);
    previous[node] = END;
    if (next[node] != END) previous[next[node]] = node;
    heads[list] = node;
    sizes[list]++;
  }

  /** The node must be in this list. */
  public void remove(int list, int node) {
    if (previous[node] == END) heads[list] = next[node];
    else next[previous[node]] = next[node];
    if (next[node] != END) previous[next[node]] = previous[node];
    sizes[list]--;
  }

  public void clear() {
    Arrays.fill(sizes, 0);
  }

  public long bytes() {
    return 8L * (next.length + heads.length);
  }
}

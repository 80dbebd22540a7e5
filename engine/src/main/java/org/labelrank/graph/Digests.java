package org.labelrank.graph;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;

/** Hashes of what users watch on nodes and on the relationships between two nodes. 0 is nothing. */
public final class Digests {
  private int[] ofNodes = new int[0];
  private final Long2IntOpenHashMap ofLinks = new Long2IntOpenHashMap(0);

  public int of(int node) {
    return node < ofNodes.length ? ofNodes[node] : 0;
  }

  public int of(int a, int b) {
    return ofLinks.isEmpty() ? 0 : ofLinks.get(pair(a, b));
  }

  public void set(int node, int digest) {
    if (digest == of(node)) return;
    if (node >= ofNodes.length) ofNodes = Arrays.copyOf(ofNodes, Capacity.above(node));
    ofNodes[node] = digest;
  }

  public void set(int a, int b, int digest) {
    if (digest != 0) ofLinks.put(pair(a, b), digest);
    else if (!ofLinks.isEmpty()) ofLinks.remove(pair(a, b));
  }

  /** For the threads of a load. */
  public synchronized void add(int a, int b, int digest) {
    set(a, b, of(a, b) + digest);
  }

  long bytes() {
    return 4L * ofNodes.length + 24L * ofLinks.size();
  }

  private static long pair(int a, int b) {
    return (long) Math.min(a, b) << 32 | Math.max(a, b);
  }
}

package org.labelrank.read;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Remembers when each node's relationships were last read.
 *
 * <p>Neo4j reads without locks, and relinks a node's relationships when the node turns dense, so a
 * read during that commit can miss some. The listener asks here whether a commit overlapped a read,
 * and if so has the node read again. The table is small and lossy.
 */
public final class ChainReads {
  private static final int SLOTS = 4096;

  /** A node with more was dense already, and reading it again would be costly. */
  private static final int DENSE = 1000;

  private final AtomicLongArray nodesAndTimes = new AtomicLongArray(2 * SLOTS);
  private volatile long current = -1;

  void begin(long node) {
    current = node;
  }

  void end(long node, int relationships) {
    if (relationships < DENSE) {
      nodesAndTimes.set(slot(node) + 1, System.nanoTime());
      nodesAndTimes.set(slot(node), node + 1);
    }
    current = -1;
  }

  /** Whether the node was being read at any time since {@code nanos}. */
  public boolean readSince(long node, long nanos) {
    return current == node
        || (nodesAndTimes.get(slot(node)) == node + 1
            && nodesAndTimes.get(slot(node) + 1) - nanos >= 0);
  }

  private static int slot(long node) {
    return 2 * ((int) HashCommon.mix(node) & (SLOTS - 1));
  }
}

package org.labelrank.mirror;

import static org.labelrank.tracking.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;

/**
 * Which node stands for which community. An entry may be of a write that failed, so readers check
 * the node's stamp.
 */
final class Directory {
  static final long ABSENT = -1;

  private final Long2LongOpenHashMap nodes = new Long2LongOpenHashMap(0);
  private final Long2LongOpenHashMap ids = new Long2LongOpenHashMap(0);

  Directory() {
    nodes.defaultReturnValue(ABSENT);
    ids.defaultReturnValue(NO_ID);
  }

  synchronized long node(long id) {
    return nodes.get(id);
  }

  synchronized long id(long node) {
    return ids.get(node);
  }

  synchronized void put(long id, long node) {
    remove(id);
    remove(ids.get(node));
    nodes.put(id, node);
    ids.put(node, id);
  }

  synchronized void remove(long id) {
    ids.remove(nodes.remove(id));
  }

  synchronized long bytes() {
    return 64L * nodes.size();
  }
}

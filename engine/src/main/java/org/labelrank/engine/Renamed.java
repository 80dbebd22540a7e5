package org.labelrank.engine;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;

/**
 * The nodes of one level whose id changed in a version, or came into view or out of it.
 *
 * @param formerIds for each node, the id that it carried before, or NO_ID
 */
record Renamed(IntList nodes, LongList formerIds) {
  Renamed(int expected) {
    this(new IntArrayList(expected), new LongArrayList(expected));
  }

  void add(int node, long formerId) {
    nodes.add(node);
    formerIds.add(formerId);
  }

  Long2LongMap formerIdsByNode() {
    return new Long2LongOpenHashMap(
        nodes.intStream().asLongStream().toArray(), formerIds.toLongArray());
  }
}

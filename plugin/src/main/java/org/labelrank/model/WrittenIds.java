package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.CommunityTable;
import org.labelrank.kernel.Internals;
import org.labelrank.read.StoredIds;
import org.neo4j.graphdb.Node;

/** Which value a model has given to which node, kept to recognise nodes that have since left. */
public record WrittenIds(long[] nodes, long[] ids, LongSet leavers) {
  public static final WrittenIds NONE =
      new WrittenIds(new long[0], new long[0], new LongOpenHashSet());

  public static WrittenIds of(@Nullable Model model) {
    if (model == null || model.inbox().scope.coversAllNodes()) return NONE;
    long[] nodes = model.view().nodes().toArray();
    long[] ids = Arrays.stream(nodes).map(node -> model.view().idOf(node, 0)).toArray();
    LongArrays.radixSort(nodes, ids);
    return new WrittenIds(nodes, ids, LongOpenHashSet.toSet(model.publisher().backlog.leavers()));
  }

  /** The value must match too, as the node's id may have passed to another node. */
  boolean wrote(Node node, String property) {
    int at = Arrays.binarySearch(nodes, Internals.id(node));
    return leavers.contains(Internals.id(node))
        || (at >= 0
            && ids[at] != CommunityTable.NO_ID
            && ids[at] == StoredIds.written(node, property));
  }
}

package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Standing;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.read.StoredIds;
import org.labelrank.write.Roster;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * How the nodes differ from the log of moves, after writes that no update followed.
 *
 * @param before by node id, where the log has those nodes that now stand elsewhere
 * @param deleted those of them that are gone, or whose node id is another node's
 * @param leavers the nodes outside the scope that still carry a value of the model
 */
record Unseen(Long2ObjectMap<Standing> before, LongSet deleted, LongList leavers) {
  static final Unseen NOTHING = new Unseen(Long2ObjectMaps.emptyMap(), LongSet.of(), LongList.of());

  /** {@code kept} are the nodes whose values were the user's when the log was saved. */
  static Unseen find(
      Transaction tx, Roster roster, View view, LongSet replaced, LongSet kept, String property) {
    Unseen unseen =
        new Unseen(
            roster.differences(view, replaced), new LongOpenHashSet(replaced), new LongArrayList());
    LongStream.concat(unseen.before.keySet().longStream(), roster.unwritten().longStream())
        .filter(node -> !view.contains(node))
        .forEach(
            id -> {
              Long value = valueOf(tx, id, property);
              if (value != null && kept.contains(id)) return;
              if (value == null || !roster.vouchesFor(id, value)) unseen.deleted.add(id);
              else if (roster.wrote(id, value)) unseen.leavers.add(id);
            });
    return unseen;
  }

  /** Null if the node is gone. */
  private static @Nullable Long valueOf(Transaction tx, long id, String property) {
    try {
      Node node = Internals.node(tx, id);
      return node == null ? null : StoredIds.written(node, property);
    } catch (NotFoundException e) {
      return null;
    }
  }
}

package org.labelrank.recovery;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.stream.LongStream;
import org.labelrank.engine.Former;
import org.labelrank.engine.View;

/**
 * How the nodes differ from the log of moves, after writes that no update followed.
 *
 * @param before by node id, where the log has those nodes that now stand elsewhere
 * @param deleted those of them that are gone, or whose node id is another node's
 * @param leavers the nodes outside the scope that still carry a value of the model
 */
public record Unseen(Long2ObjectMap<Former> before, LongSet deleted, LongList leavers) {
  public static final Unseen NOTHING =
      new Unseen(Long2ObjectMaps.emptyMap(), LongSet.of(), LongList.of());

  /** {@code kept} are the nodes whose values were the user's when the log was saved. */
  static Unseen find(
      Roster roster, View view, LongSet replaced, LongSet kept, Recovery.Values values) {
    Unseen unseen =
        new Unseen(
            roster.differences(view, replaced), new LongOpenHashSet(replaced), new LongArrayList());
    LongStream.concat(unseen.before.keySet().longStream(), roster.unwritten().longStream())
        .filter(node -> !view.contains(node))
        .forEach(
            id -> {
              Long value = values.of(id);
              if (value != null && kept.contains(id)) return;
              if (value == null || !roster.vouchesFor(id, value)) unseen.deleted.add(id);
              else if (roster.wrote(id, value)) unseen.leavers.add(id);
            });
    return unseen;
  }
}

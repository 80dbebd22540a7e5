package org.labelrank.recovery;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.stream.LongStream;
import org.labelrank.engine.Former;
import org.labelrank.engine.Move;
import org.labelrank.engine.Moves;
import org.labelrank.engine.View;

/**
 * How the nodes differ from the journal, after writes that no update followed.
 *
 * @param before by identity, where the journal has those members that now stand elsewhere
 * @param deleted the ids of their nodes that are gone, or that other nodes have now
 * @param leavers the nodes outside the scope that still carry a value of the model
 * @param renumbered some node id in the journal is no longer that of the member that it stands for
 */
public record Unseen(
    Long2ObjectMap<Former> before, LongSet deleted, LongList leavers, boolean renumbered) {
  public static final Unseen NOTHING =
      new Unseen(Long2ObjectMaps.emptyMap(), LongSet.of(), LongList.of(), false);

  /** {@code kept} are the nodes whose values were the user's when the journal was saved. */
  static Unseen find(
      Roster roster, View view, Recognition found, LongSet kept, Recovery.Values values) {
    Unseen unseen =
        new Unseen(
            roster.differences(view, found.replaced()),
            new LongOpenHashSet(found.replaced()),
            new LongArrayList(),
            found.anyRenumbered());
    LongStream.concat(unseen.before.keySet().longStream(), roster.unwritten().longStream())
        .filter(member -> view.nodeOf(member) == View.NOBODY)
        .forEach(
            member -> {
              long id = roster.nodeOf(member);
              Long value = values.of(id);
              if (value != null && kept.contains(id)) return;
              if (value == null || !roster.vouchesFor(member, value)) unseen.deleted.add(id);
              else if (roster.wrote(member, value) && !view.contains(id)) unseen.leavers.add(id);
            });
    return unseen;
  }

  /** The differences as moves to where the members stand in the view. */
  public List<Move> moves(View view) {
    Moves moves = new Moves(view, deleted::contains);
    before.forEach(moves::add);
    return moves.list();
  }
}

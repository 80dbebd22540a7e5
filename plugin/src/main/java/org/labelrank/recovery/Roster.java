package org.labelrank.recovery;

import static org.labelrank.engine.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.labelrank.engine.Former;
import org.labelrank.engine.Move;
import org.labelrank.engine.Standing;
import org.labelrank.engine.View;
import org.labelrank.journal.Journal;

/**
 * Where each node stands according to the log of moves. A load holds one while it compares that
 * with the nodes. It is empty if the log cannot tell, as after an import.
 */
public final class Roster implements Journal.Follower {
  private final Long2ObjectOpenHashMap<Standing> standings = new Long2ObjectOpenHashMap<>();

  /** Hashes of a node and an id that it may still carry, since a write came late or not at all. */
  private final LongSet formerValues = new LongOpenHashSet();

  private final LongSet unwritten = new LongLinkedOpenHashSet();

  /** A detect had not written all nodes, so their values say nothing. */
  private final boolean detecting;

  public Roster(boolean detecting) {
    this.detecting = detecting;
    standings.defaultReturnValue(Standing.ABSENT);
  }

  @Override
  public void follow(Move move, boolean written) {
    move.nodes()
        .forEach(
            node -> {
              if (move.to().isAbsent()) standings.remove(node);
              else standings.put(node, move.to());
              if (move.deleted()) {
                unwritten.remove(node);
                return;
              }
              // A node without a value may be a new one under an old node id, unless its first
              // write was due.
              if (!written || !move.from().isAbsent())
                formerValues.add(hash(node, move.from().communityId()));
              if (!written) unwritten.add(node);
            });
  }

  Standing of(long node) {
    return standings.get(node);
  }

  /** The nodes whose latest move may not have been written. */
  public LongSet unwritten() {
    return unwritten;
  }

  /**
   * Whether a node with this node id and this community id, or NO_ID, is the one that the log
   * means.
   */
  boolean vouchesFor(long node, long value) {
    return of(node).isAbsent()
        ? unwritten.contains(node) && carried(node, value)
        : detecting || carried(node, value);
  }

  /** Whether the model has given the node this value. */
  public boolean wrote(long node, long value) {
    return value != NO_ID
        && (!of(node).isAbsent() || unwritten.contains(node))
        && carried(node, value);
  }

  private boolean carried(long node, long value) {
    return value == of(node).communityId() || formerValues.contains(hash(node, value));
  }

  /**
   * Where those nodes stood that stand elsewhere in the view, or that are among {@code replaced}.
   */
  Long2ObjectMap<Former> differences(View view, LongSet replaced) {
    Long2ObjectMap<Former> differences = new Long2ObjectLinkedOpenHashMap<>();
    standings
        .keySet()
        .longStream()
        .filter(node -> !view.contains(node))
        .sorted()
        .forEach(node -> differences.put(node, new Former(node, of(node))));
    view.nodes()
        .filter(node -> replaced.contains(node) || !view.standing(node).equals(of(node)))
        .forEach(node -> differences.put(node, new Former(node, of(node))));
    return differences;
  }

  private static long hash(long node, long value) {
    return HashCommon.murmurHash3(node) + value;
  }
}

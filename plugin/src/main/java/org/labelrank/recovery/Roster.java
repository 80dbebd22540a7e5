package org.labelrank.recovery;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.function.LongUnaryOperator;
import org.labelrank.engine.Former;
import org.labelrank.engine.Move;
import org.labelrank.engine.Standing;
import org.labelrank.engine.Traits;
import org.labelrank.engine.View;
import org.labelrank.journal.Journal;

/**
 * Where each member stands according to the journal, by its identity. A load holds one while it
 * compares that with the nodes. It is empty if the journal cannot tell, as after an import.
 */
public final class Roster implements Journal.Follower {
  private Standings standings = new Standings();

  /** By key: the node that held it. */
  private final Long2LongMap nodes = new Long2LongOpenHashMap(0);

  /** The other way round. It is filled when first needed. */
  private final Long2LongMap keys = new Long2LongOpenHashMap(0);

  /**
   * Hashes of a member and an id that its node may still carry, since a write came late or not at
   * all.
   */
  private final LongSet formerValues = new LongOpenHashSet();

  private final LongSet unwritten = new LongLinkedOpenHashSet();

  /** A detect had not written all nodes, so their values say nothing. */
  private final boolean detecting;

  private boolean atHome = true;

  public Roster(boolean detecting) {
    this.detecting = detecting;
  }

  @Override
  public void follow(Move move, boolean written) {
    for (int i = 0; i < move.nodes().size(); i++) {
      long member = move.identities().getLong(i);
      standings.put(member, move.to());
      if (move.deleted()) unwritten.remove(member);
      else if (!written) unwritten.add(member);
      if (Traits.isKey(member) && (lists(member) || unwritten.contains(member)))
        nodes.put(member, move.nodes().getLong(i));
      else nodes.remove(member);
      // A node without a value may be a new one under an old node id, unless its first write was
      // due.
      if (!move.deleted() && (!written || !move.from().isAbsent()))
        formerValues.add(hash(member, move.from().communityId()));
    }
  }

  /** For a copy of the database. Returns whether the nodes that it forgets were no members. */
  public boolean keepOnlyKeys() {
    atHome = false;

    unwritten.removeIf((long each) -> !Traits.isKey(each));
    return standings.keepOnlyKeys();
  }

  /** Whether the stored node ids mean the nodes of this database. */
  boolean isAtHome() {
    return atHome;
  }

  /** For another {@code keyProperty}. A member that is given NOBODY stays as it is. */
  void rename(LongUnaryOperator identities) {
    Standings renamed = new Standings();
    LongList members = new LongArrayList();
    standings.forEachMember(members::add);
    for (long member : members) {
      long now = identities.applyAsLong(member);
      if (now != View.NOBODY) renamed.put(now, of(member));
      else if (renamed.of(member).isAbsent()) renamed.put(member, of(member));
      if (Traits.isKey(now)) nodes.put(now, nodeOf(member));
    }
    standings = renamed;
  }

  Standing of(long member) {
    return standings.of(member);
  }

  boolean lists(long member) {
    return !of(member).isAbsent();
  }

  /** The node that the member had, or NOBODY. */
  long nodeOf(long member) {
    return Traits.isKey(member) ? nodes.getOrDefault(member, View.NOBODY) : member;
  }

  /** The member that had this node id. */
  long memberAt(long node) {
    if (keys.isEmpty()) nodes.forEach((key, held) -> keys.put(held, key));
    return keys.getOrDefault(node, node);
  }

  /** The members whose latest move may not have been written. */
  LongSet unwritten() {
    return unwritten;
  }

  /** Whether a node with this community id, or NO_ID, can be the one that the member had. */
  boolean vouchesFor(long member, long value) {
    return lists(member)
        ? detecting || carried(member, value)
        : unwritten.contains(member) && carried(member, value);
  }

  /** Whether the model has given the member this value. */
  boolean wrote(long member, long value) {
    return value != NO_ID
        && (lists(member) || unwritten.contains(member))
        && carried(member, value);
  }

  private boolean carried(long member, long value) {
    return value == of(member).communityId() || formerValues.contains(hash(member, value));
  }

  /**
   * Where those members stood that stand elsewhere in the view, or that are among {@code replaced}.
   */
  Long2ObjectMap<Former> differences(View view, LongSet replaced) {
    Long2ObjectMap<Former> differences = new Long2ObjectLinkedOpenHashMap<>();
    LongList gone = new LongArrayList();
    standings.forEachMember(
        member -> {
          if (view.nodeOf(member) == View.NOBODY) gone.add(member);
        });
    gone.longStream()
        .sorted()
        .forEach(member -> differences.put(member, new Former(nodeOf(member), of(member))));
    view.nodes()
        .forEach(
            node -> {
              long member = view.identity(node);
              if (replaced.contains(member) || !view.standing(node).equals(of(member)))
                differences.put(member, new Former(node, of(member)));
            });
    return differences;
  }

  private static long hash(long member, long value) {
    return HashCommon.murmurHash3(member) + value;
  }
}

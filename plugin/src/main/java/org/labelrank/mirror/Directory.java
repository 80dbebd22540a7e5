package org.labelrank.mirror;

import static org.labelrank.api.CommunityTable.NO_ID;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Internals;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * Which node stands for which community. It does so until it is deleted, whatever is removed from
 * it.
 */
final class Directory {
  static final long ABSENT = -1;

  @GuardedBy("this")
  private final Long2LongOpenHashMap nodes = new Long2LongOpenHashMap(0);

  @GuardedBy("this")
  private final Long2LongOpenHashMap ids = new Long2LongOpenHashMap(0);

  /**
   * The nodes of ended communities. The model goes on watching them, since a user may save their
   * old properties back.
   */
  @GuardedBy("this")
  private final LongSet retired = new LongOpenHashSet(0);

  /** By ended id that may come back: its retired node. */
  @GuardedBy("this")
  private final Long2LongMap kept = new Long2LongOpenHashMap(0);

  private final String model;
  private final LongPredicate mayBeDeleted;

  /** {@code mayBeDeleted} names the node ids that may have passed to other nodes. */
  Directory(String model, LongPredicate mayBeDeleted) {
    this.model = model;
    this.mayBeDeleted = mayBeDeleted;
    nodes.defaultReturnValue(ABSENT);
    ids.defaultReturnValue(NO_ID);
  }

  /** The community's node, or null. */
  @Nullable Node find(Transaction tx, long id) {
    long known = node(id);
    Node node = known == ABSENT ? null : Internals.node(tx, known);
    if (node == null || !mayBeDeleted.test(known)) return node;
    Stamp stamp = Stamp.of(node, model);
    try {
      return (stamp == null ? Stamp.isWiped(node) : stamp.id() == id) ? node : null;
    } catch (NotFoundException e) {
      return null;
    }
  }

  /** The community that the node with this id stands for, or NO_ID. */
  long stands(Transaction tx, long node) {
    long id = id(node);
    return id == NO_ID || find(tx, id) == null ? NO_ID : id;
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

  synchronized void setRetired(long node, boolean isRetired) {
    if (isRetired) retired.add(node);
    else retired.remove(node);
  }

  /** The id may come back to this retired node. */
  synchronized void keep(long id, long node) {
    kept.put(id, node);
  }

  /** Has the id's retired node stand for it again, if it has no other. */
  synchronized void reclaim(Transaction tx, long id, long generation) {
    if (!kept.containsKey(id)) return;
    long node = kept.remove(id);
    Stamp stamp = Stamp.of(Internals.node(tx, node), model);
    if (node(id) == ABSENT && stamp != null && stamp.id() == id && stamp.generation() == generation)
      put(id, node);
  }

  synchronized boolean watches(long node) {
    return ids.containsKey(node) || retired.contains(node);
  }

  synchronized long bytes() {
    return 64L * nodes.size() + 16L * retired.size() + 32L * kept.size();
  }
}

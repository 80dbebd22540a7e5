package org.labelrank.procedures;

import it.unimi.dsi.fastutil.longs.Long2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Traits;
import org.labelrank.kernel.Internals;
import org.labelrank.live.TenantGate;
import org.labelrank.model.ChangeFeed;
import org.labelrank.model.Past;
import org.labelrank.options.Options;
import org.labelrank.values.Key;
import org.neo4j.graphdb.Node;

/**
 * The members that a call on the past names under {@code nodes} and {@code keys}. They need not
 * exist any longer.
 *
 * @param living by identity, the nodes that were given
 * @param keys by identity
 * @param deleted the node ids in element ids that no node has
 */
record Asked(Long2LongMap living, Long2ObjectMap<Key> keys, LongSet deleted)
    implements Past.Interest.Members {
  /** Null if the call has neither key. */
  static @Nullable Asked of(Procedures call, Options options, TenantGate gate) {
    if (options.get("nodes") == null && options.get("keys") == null) return null;
    MemberKeys members = call.keys(options);
    Asked asked =
        new Asked(
            new Long2LongLinkedOpenHashMap(),
            new Long2ObjectLinkedOpenHashMap<>(),
            new LongLinkedOpenHashSet());
    members.given(options, gate).forEach(key -> asked.keys.put(key.identity(), key));
    for (Object given : options.list("nodes")) {
      long id = given instanceof String text ? Internals.nodeId(call.db, text) : -1;
      if (id < 0) id = call.nodeId(options, "nodes", given);
      Node node = Internals.node(call.tx, id);
      Key key = node == null || members.of(node) == null ? null : members.read(node);
      if (node == null) asked.deleted.add(id);
      else asked.living.put(key == null ? id : key.identity(), id);
    }
    return asked;
  }

  @Override
  public boolean include(long node, long identity) {
    return living.containsKey(identity) || keys.containsKey(identity) || deleted.contains(node);
  }

  /**
   * Whether the change is that of an earlier node, whose node id has passed to one that was given.
   * {@code found} is its node today.
   */
  boolean isOfAStranger(ChangeFeed.Change change, @Nullable Node found) {
    return found == null
        && !Traits.isKey(change.identity())
        && living.containsKey(change.identity());
  }
}

package org.labelrank.engine;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Nodes that went the same way in one version.
 *
 * @param deleted the nodes are gone, and their node ids may belong to others by now
 * @param identities for each of the nodes, its key if it held one, and otherwise its node id
 */
public record Move(
    Standing from, Standing to, boolean deleted, LongList nodes, LongList identities) {
  /** Of nodes that have no keys. */
  public Move(Standing from, Standing to, boolean deleted, LongList nodes) {
    this(from, to, deleted, nodes, nodes);
  }

  /** Without nodes so far. */
  static Move empty(Standing from, Standing to, boolean deleted) {
    return new Move(from, to, deleted, new LongArrayList(1), new LongArrayList(1));
  }

  void add(long node, long identity) {
    nodes.add(node);
    identities.add(identity);
  }

  public boolean hasKeys() {
    for (int i = 0; i < identities.size(); i++) {
      if (Traits.isKey(identities.getLong(i))) return true;
    }
    return false;
  }

  /** Whether users see it as a change: they follow members only. */
  public boolean isChange() {
    return !from.memberIds().equals(to.memberIds());
  }

  /** How it changes the community's size for each node: by 1, -1 or 0. */
  public int gain(long communityId) {
    return (to.memberIds().contains(communityId) ? 1 : 0)
        - (from.memberIds().contains(communityId) ? 1 : 0);
  }

  public @Nullable Object tenant() {
    return to.isAbsent() ? from.tenant() : to.tenant();
  }

  /** With the nodes from one index up to another. */
  public Move part(int start, int end) {
    if (start == 0 && end == nodes.size()) return this;
    return new Move(from, to, deleted, nodes.subList(start, end), identities.subList(start, end));
  }

  /** Without the members whose identity passes the test. */
  public Move without(LongPredicate test) {
    Move rest = empty(from, to, deleted);
    for (int i = 0; i < nodes.size(); i++) {
      if (!test.test(identities.getLong(i))) rest.add(nodes.getLong(i), identities.getLong(i));
    }
    return rest;
  }
}

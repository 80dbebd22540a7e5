package org.labelrank.engine;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import org.jspecify.annotations.Nullable;

/**
 * Where a node stands, as far as users can see.
 *
 * @param ids the ids that it carries, coarsest first
 * @param member whether it counts in the size of its communities
 */
public record Standing(LongList ids, @Nullable Object tenant, boolean member) {
  /** Of a node that is outside the graph, or whose community is too small to be shown. */
  public static final Standing ABSENT = new Standing(LongList.of(), null, false);

  public static Standing of(long[] ids, @Nullable Object tenant, boolean member) {
    return ids.length == 0 ? ABSENT : new Standing(LongArrayList.wrap(ids), tenant, member);
  }

  public boolean isAbsent() {
    return ids.isEmpty();
  }

  /** The id of level 0, or NO_ID. */
  public long communityId() {
    return isAbsent() ? NO_ID : ids.getLong(0);
  }

  /** The one of this level, or NO_ID. */
  public long memberId(int level) {
    return member && level >= 0 && level < ids.size() ? ids.getLong(level) : NO_ID;
  }

  /** The communities that have the node as a member. */
  public LongList memberIds() {
    return member ? ids : LongList.of();
  }
}

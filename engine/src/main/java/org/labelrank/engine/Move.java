package org.labelrank.engine;

import it.unimi.dsi.fastutil.longs.LongList;
import org.jspecify.annotations.Nullable;

/**
 * Nodes that went the same way in one version.
 *
 * @param deleted the nodes are gone, and their node ids may belong to others by now
 */
public record Move(Standing from, Standing to, boolean deleted, LongList nodes) {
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

  public Move of(LongList others) {
    return new Move(from, to, deleted, others);
  }
}

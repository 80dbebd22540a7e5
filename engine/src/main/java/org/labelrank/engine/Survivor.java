package org.labelrank.engine;

import static org.labelrank.engine.CommunityTable.NO_ID;

import java.util.Collection;
import java.util.Comparator;

/** Which community keeps its id in a merge. Updates and previews both go by it. */
public enum Survivor {
  /** The one that brings the most members. */
  LARGEST,
  /** The one that was created in the earliest version, and among those the largest. */
  OLDEST;

  /**
   * Whether one side takes the id from a side that brings at least as much. Age does not help one
   * without members, or one whose id no caller has seen.
   */
  boolean prefers(CommunityTable.Row side, CommunityTable.Row larger, LevelIds level) {
    return this == OLDEST
        && side.created() < larger.created()
        && side.counted() > 0
        && (level.wasEverShown(side) || !level.wasEverShown(larger));
  }

  /** The id that lasts when these communities of one level merge whole, or NO_ID. */
  long among(Collection<Long> ids, LevelIds level) {
    return ids.stream()
        .map(id -> level.row(level.find(id)))
        .sorted(
            Comparator.comparingInt((CommunityTable.Row row) -> -row.counted())
                .thenComparingInt(row -> -row.size())
                .thenComparingLong(CommunityTable.Row::id))
        .reduce((larger, side) -> prefers(side, larger, level) ? side : larger)
        .map(CommunityTable.Row::id)
        .orElse(NO_ID);
  }
}

package org.labelrank.api;

import static org.labelrank.api.CommunityTable.NO_ID;

import java.util.Comparator;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Which community keeps its id in a merge. Updates and previews both go by it. */
public enum Survivor {
  /** The one that brings the most members. */
  LARGEST,
  /** The one that was created in the earliest version, and among those the largest. */
  OLDEST;

  /**
   * Whether one side takes the id from a side that brings at least as much. Age does not help one
   * without members, or one whose id no caller has {@code seen}.
   */
  public boolean prefers(
      CommunityTable.Row side, CommunityTable.Row larger, Predicate<CommunityTable.Row> seen) {
    return this == OLDEST
        && side.created() < larger.created()
        && side.counted() > 0
        && (seen.test(side) || !seen.test(larger));
  }

  /** The id that lasts when these communities of one level merge whole, or NO_ID. */
  public long among(Stream<CommunityTable.Row> sides, Predicate<CommunityTable.Row> seen) {
    return sides
        .sorted(
            Comparator.comparingInt((CommunityTable.Row row) -> -row.counted())
                .thenComparingInt(row -> -row.size())
                .thenComparingLong(CommunityTable.Row::id))
        .reduce((larger, side) -> prefers(side, larger, seen) ? side : larger)
        .map(CommunityTable.Row::id)
        .orElse(NO_ID);
  }
}

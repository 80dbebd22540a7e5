package org.labelrank.model;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.labelrank.api.CommunityTable;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Move;
import org.labelrank.engine.View;

/**
 * What a plan does to the ids that users know. Each list has a count for each level, coarsest
 * first.
 *
 * @param movedNodes the members that have an id, and would have another or none
 * @param members how many had an id before
 */
public record Impact(List<Long> movedNodes, List<Long> endedIds, List<Long> newIds, long members) {
  public static Impact none(int levels) {
    List<Long> zeros = Collections.nCopies(levels, 0L);
    return new Impact(zeros, zeros, zeros, 0);
  }

  /**
   * The ids that a model shows before a search.
   *
   * @param earlierLevels by level afterwards: the one that it goes on from, or -1
   */
  record Before(int[] earlierLevels, List<LongSet> ids, long members) {
    static Before of(Checkpoint start, int minSize, int levels) {
      int[] earlier =
          IntStream.range(0, levels).map(level -> start.predecessor(level, levels)).toArray();
      return new Before(
          earlier,
          Arrays.stream(earlier)
              .<LongSet>mapToObj(
                  level ->
                      level < 0
                          ? LongSet.of()
                          : LongOpenHashSet.toSet(
                              start.levels().get(level).communities().stream()
                                  .filter(row -> row.counted() >= minSize)
                                  .mapToLong(CommunityTable.Row::id)))
              .toList(),
          start.summary().shownNodes());
    }

    Impact against(View after, List<Move> moves) {
      Impact impact = new Impact(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), members);
      for (int level = 0; level < earlierLevels.length; level++) {
        long lasting =
            ids.get(level).isEmpty()
                ? 0
                : after.communities(level).filter(ids.get(level)::contains).count();
        long moved = 0;
        for (Move move : moves) {
          long was = move.from().memberId(earlierLevels[level]);
          if (was != NO_ID && was != move.to().memberId(level)) moved += move.nodes().size();
        }
        impact.movedNodes.add(moved);
        impact.endedIds.add(ids.get(level).size() - lasting);
        impact.newIds.add(after.summary(level).communityCount() - lasting);
      }
      return impact;
    }
  }

  /** Says that more than this share would move, if that is so. */
  public Optional<String> excess(double maxMoved) {
    long most = Collections.max(movedNodes);
    return maxMoved == 1 || most <= maxMoved * members * (1 + 1e-12)
        ? Optional.empty()
        : Optional.of(
            most
                + " of "
                + members
                + " members would get another id at level "
                + movedNodes.indexOf(most)
                + ", but 'maxMoved' allows a share of "
                + maxMoved
                + ".");
  }
}

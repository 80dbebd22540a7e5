package org.labelrank.api;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongMaps;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * The ids that a detect is asked to give.
 *
 * @param byLevel for each level that is seeded, by place: the node's seed, or NO_ID
 * @param turnovers by seed that no community has: the turnover to go on from
 */
public record SeedIds(Map<Integer, LongList> byLevel, Long2LongMap turnovers) {
  public static final SeedIds NO_SEEDS = new SeedIds(Map.of(), Long2LongMaps.EMPTY_MAP);

  public SeedIds with(Long2LongMap earlierTurnovers) {
    return new SeedIds(byLevel, earlierTurnovers);
  }

  public boolean cover(int level) {
    return byLevel.containsKey(level);
  }

  /** With repeats. */
  public LongStream at(int level) {
    return byLevel.getOrDefault(level, LongList.of()).longStream().filter(seed -> seed != NO_ID);
  }
}

package org.labelrank.engine;

import static org.labelrank.engine.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongMaps;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Map;
import java.util.stream.LongStream;
import org.labelrank.partition.Partition;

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

  boolean cover(int level) {
    return byLevel.containsKey(level);
  }

  /** With repeats. */
  LongStream at(int level) {
    return byLevel.getOrDefault(level, LongList.of()).longStream().filter(seed -> seed != NO_ID);
  }

  /**
   * Puts the nodes of each seed of level 0 together, for the search to start from. Others stay
   * where they are.
   */
  void group(LevelIds ids) {
    LongList seeds = byLevel.getOrDefault(0, LongList.of());
    Partition partition = ids.partition();
    Long2IntMap opened = new Long2IntOpenHashMap();
    for (int node = 0; node < seeds.size(); node++) {
      long seed = seeds.getLong(node);
      if (seed == NO_ID) continue;
      partition.move(
          node,
          ids.find(seed) != NONE
              ? ids.find(seed)
              : opened.computeIfAbsent(seed, first -> partition.open()));
    }
  }
}

package org.labelrank.ids;

import static java.util.Objects.requireNonNullElse;
import static org.labelrank.api.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import org.labelrank.api.End;
import org.labelrank.api.SeedIds;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;

/**
 * Gives one level's seeds to the communities that a detect has found. Those are numbered as in the
 * {@link Succession}.
 */
public final class Seeding {
  private final Succession succession;
  private final Fates fates;
  private final Long2LongMap turnovers;

  /** Ascending. A seed's place here is its number. */
  private final long[] seeds;

  private final int[] sizes;
  private final SharedMembers shared = new SharedMembers();
  private final long[] pairs;
  private final BitSet given = new BitSet();

  public Seeding(Succession succession, Fates fates, SeedIds all, int level) {
    this.succession = succession;
    this.fates = fates;
    turnovers = all.turnovers();
    seeds = LongOpenHashSet.toSet(all.at(level)).longStream().sorted().toArray();
    sizes = new int[seeds.length];
    LongList byNode = all.byLevel().getOrDefault(level, LongList.of());
    for (int node = 0; node < byNode.size(); node++) {
      if (byNode.getLong(node) == NO_ID) continue;
      int seed = Arrays.binarySearch(seeds, byNode.getLong(node));
      sizes[seed]++;
      shared.add(seed, succession.placeOf(succession.partition().of(node)), 1);
    }
    pairs = shared.largestFirst(Long::compare);
  }

  /**
   * A seed may go to a smaller side, if the larger one has another to keep. The present ids come
   * second.
   */
  public void give() {
    SeedMatching matching =
        new SeedMatching(shared, pairs, Math.max(seeds.length, succession.count()));
    for (int t = 0; t < succession.count(); t++) {
      if (matching.seedOf(t) != NONE) give(matching.seedOf(t), t);
    }
    succession.keepMostIds();
  }

  private void give(int seed, int t) {
    given.set(seed);
    long id = seeds[seed];
    if (succession.holderOf(id) != NONE) {
      succession.pass(succession.placeOf(succession.holderOf(id)), t);
      return;
    }
    End end = requireNonNullElse(fates.revive(id), End.of(id, NO_ID));
    long strangers =
        (long) succession.size(t) + sizes[seed] - 2L * shared.count(SharedMembers.pair(seed, t));
    succession.revive(t, id, end, Math.max(end.turnover(), turnovers.get(id)) + strangers);
  }

  /**
   * Once all communities have ids: a seed that none of them has counts as merged into the one that
   * took most of it.
   */
  public void endTheRest() {
    for (long pair : pairs) {
      int seed = SharedMembers.from(pair);
      long id = seeds[seed];
      if (given.get(seed)
          || 2L * shared.count(pair) < sizes[seed]
          || succession.holderOf(id) != NONE
          || fates.mergedInto(id) != NO_ID) continue;
      fates.end(End.of(id, succession.id(SharedMembers.to(pair))));
    }
  }

  /**
   * Puts the nodes of each seed of level 0 together, for the search to start from. Others stay
   * where they are.
   */
  public static void group(SeedIds all, LevelIds ids) {
    LongList seeds = all.byLevel().getOrDefault(0, LongList.of());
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

package org.labelrank.engine;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToLongFunction;
import org.labelrank.alerts.Marks;
import org.labelrank.api.AlertRule;
import org.labelrank.api.CommunityTable;
import org.labelrank.graph.Tenants;

/** The level, size and ancestors of each community of a whole checkpoint. */
public final class Ancestry {
  private final List<CommunityTable> tables;

  /** By id: the level, and the row in its table. */
  private final Long2LongOpenHashMap places = new Long2LongOpenHashMap();

  private final Checkpoint checkpoint;

  public Ancestry(Checkpoint checkpoint) {
    this.checkpoint = checkpoint;
    tables = checkpoint.levels().stream().map(Checkpoint.Level::communities).toList();
    places.defaultReturnValue(-1);
    for (int level = 0; level < tables.size(); level++) {
      for (int row = 0; row < tables.get(level).rows(); row++)
        places.put(tables.get(level).id(row), (long) level << 32 | row);
    }
  }

  /** Or -1, if the id is unknown. */
  public int level(long id) {
    return (int) (places.get(id) >> 32);
  }

  /** Or 0, if the id is unknown. */
  public int size(long id) {
    return level(id) < 0 ? 0 : row(id).size();
  }

  /** Whether its nodes carry its id, as in {@link LevelIds#isWritten}. */
  public boolean isWritten(long id, int minSize) {
    return level(id) >= 0 && (minSize == 1 || row(id).counted() >= minSize);
  }

  /** The ids by level, and NO_ID below this one's. An unknown id stands at level 0. */
  public long[] of(long id) {
    long[] ids = new long[tables.size()];
    Arrays.fill(ids, NO_ID);
    for (int level = level(id); level > 0; level--) {
      ids[level] = id;
      id = row(id).parent();
    }
    ids[0] = id;
    return ids;
  }

  /**
   * As {@link #spread}, for a graph whose nodes may have changed tenants. Those start without ids.
   */
  long[][] spread(long[] finest, Tenants tenants) {
    for (int node = 0; tenants.divided() && node < finest.length; node++) {
      if (level(finest[node]) < 0
          || !Objects.equals(row(finest[node]).tenant(), tenants.keyOf(node))) finest[node] = NO_ID;
    }
    return spread(finest);
  }

  /** From each node's finest known id to its ids by level, then node. */
  public long[][] spread(long[] finest) {
    if (tables.size() == 1) return new long[][] {finest};
    long[][] ids = new long[tables.size()][finest.length];
    for (int node = 0; node < finest.length; node++) {
      long[] line = of(finest[node]);
      for (int level = 0; level < line.length; level++) ids[level][node] = line[level];
    }
    return ids;
  }

  /** By place: the node's {@link Marks} under these rules, from its finest id. */
  List<Map<String, Long>> marks(
      long[] finest, IntToLongFunction identity, Collection<AlertRule> rules) {
    Map<Map<String, Long>, Map<String, Long>> shared = new HashMap<>();
    List<Map<String, Long>> byNode = new ArrayList<>(finest.length);
    for (int node = 0; node < finest.length; node++) {
      long[] line = of(finest[node]);
      Map<String, Long> marks = new HashMap<>();
      for (AlertRule rule : rules) {
        long id = line[rule.level()];
        if (level(id) < 0) continue;
        Map<String, Long> own =
            checkpoint.levels().get(rule.level()).nodeMarks().get(identity.applyAsLong(node));
        Map<String, Long> under = new HashMap<>(own != null ? own : row(id).marks());
        Marks.keepOnly(under, List.of(rule.name()));
        marks.putAll(under);
      }
      byNode.add(shared.computeIfAbsent(marks, same -> same));
    }
    return byNode;
  }

  private CommunityTable.Row row(long id) {
    return tables.get(level(id)).get((int) places.get(id));
  }
}

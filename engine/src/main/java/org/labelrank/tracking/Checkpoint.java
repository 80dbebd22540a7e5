package org.labelrank.tracking;

import it.unimi.dsi.fastutil.longs.Long2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a model must remember beyond the ids on the nodes: all of it, or what is new since the
 * checkpoint before.
 *
 * @param retired ids that have ended
 */
public record Checkpoint(
    Summary summary,
    long nextId,
    CommunityTable communities,
    long[] retired,
    Series.Slice<Event> events,
    Series.Slice<Summary> history) {
  /** Before the first detect. */
  public static Checkpoint empty() {
    return new Checkpoint(
        Summary.NONE,
        0,
        new CommunityTable(),
        new long[0],
        new Series.Slice<>(List.of(), 0),
        new Series.Slice<>(List.of(), 0));
  }

  /** This whole checkpoint with later partial ones applied. */
  public Checkpoint followedBy(List<Checkpoint> partial) {
    Map<Long, CommunityTable.Row> updates = new LinkedHashMap<>();
    LongOpenHashSet ended = new LongOpenHashSet();
    Checkpoint last = this;
    Series.Slice<Event> allEvents = events;
    Series.Slice<Summary> allHistory = history;
    for (Checkpoint part : partial) {
      for (int row = 0; row < part.communities.rows(); row++)
        updates.put(part.communities.id(row), part.communities.get(row));
      for (long id : part.retired) ended.add(id);
      allEvents = allEvents.then(part.events);
      allHistory = allHistory.then(part.history);
      last = part;
    }
    CommunityTable table = new CommunityTable();
    for (int row = 0; row < communities.rows(); row++) {
      long id = communities.id(row);
      if (!ended.contains(id) && !updates.containsKey(id)) table.add(communities.get(row));
    }
    for (CommunityTable.Row row : updates.values()) {
      if (!ended.contains(row.id())) table.add(row);
    }
    return new Checkpoint(last.summary, last.nextId, table, new long[0], allEvents, allHistory);
  }

  /** The same log, with the communities that these ids of nodes describe. */
  public Checkpoint seededWith(long[] ids) {
    Long2IntLinkedOpenHashMap sizes = new Long2IntLinkedOpenHashMap();
    for (long id : ids) {
      if (id != CommunityTable.NO_ID) sizes.addTo(id, 1);
    }
    CommunityTable table = new CommunityTable();
    long version = summary.version() + 1;
    long next = nextId;
    for (Long2IntMap.Entry seed : sizes.long2IntEntrySet()) {
      table.add(
          new CommunityTable.Row(
              seed.getLongKey(),
              version,
              version,
              seed.getIntValue(),
              0,
              seed.getIntValue() >= Succession.NOTABLE,
              -1));
      next = Math.max(next, seed.getLongKey() + 1);
    }
    return new Checkpoint(summary, next, table, new long[0], events, history);
  }
}

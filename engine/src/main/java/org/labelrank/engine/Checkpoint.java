package org.labelrank.engine;

import static org.labelrank.engine.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.Long2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a model must remember beyond the ids on the nodes: all of it, or what is new since the
 * checkpoint before.
 *
 * @param levels coarsest first
 */
public record Checkpoint(
    long nextId, List<Level> levels, Drift drift, Series.Slice<Alert> alerts, Ends ends) {
  public Checkpoint(long nextId, List<Level> levels) {
    this(nextId, levels, Drift.NONE, new Series.Slice<>(List.of(), 0), Ends.NONE);
  }

  /**
   * The graph's weight at classic's last run over all nodes, and how much of it has changed since.
   */
  public record Drift(double weight, double changed) {
    public static final Drift NONE = new Drift(0, 0);
  }

  /** For a detect that issues no id below this one. */
  public Checkpoint withIdsFrom(long least) {
    return with(Math.max(nextId, least), levels);
  }

  private Checkpoint with(long next, List<Level> others) {
    return new Checkpoint(next, others, drift, alerts, ends);
  }

  /** With other identities for its members. It forgets those that are given NOBODY. */
  public Checkpoint renaming(LongUnaryOperator identities) {
    return new Checkpoint(
        nextId,
        levels.stream().map(level -> level.renaming(identities)).toList(),
        drift,
        new Series.Slice<>(
            alerts.entries().stream().map(alert -> alert.renaming(identities)).toList(),
            alerts.floor()),
        ends.map(end -> end.renaming(identities)));
  }

  /** With tables of its own, from which an engine can start. */
  public Checkpoint copy() {
    return with(
        nextId,
        levels.stream()
            .map(
                level ->
                    new Level(
                        level.summary,
                        CommunityTable.of(level.communities.stream()),
                        level.retired,
                        level.events,
                        level.history,
                        level.nodeMarks))
            .toList());
  }

  /**
   * One level's part.
   *
   * @param retired ids that have ended
   * @param nodeMarks by identity, the {@link Marks} that differ from its community's; null where
   *     they no longer do
   */
  public record Level(
      Summary summary,
      CommunityTable communities,
      long[] retired,
      Series.Slice<Event> events,
      Series.Slice<Summary> history,
      Map<Long, @Nullable Map<String, Long>> nodeMarks) {
    static Level empty() {
      return new Level(
          Summary.NONE,
          new CommunityTable(),
          new long[0],
          new Series.Slice<>(List.of(), 0),
          new Series.Slice<>(List.of(), 0),
          new HashMap<>());
    }

    private Level renaming(LongUnaryOperator identities) {
      Map<Long, @Nullable Map<String, Long>> renamed = new HashMap<>();
      nodeMarks.forEach(
          (member, marks) -> {
            if (marks != null) renamed.put(identities.applyAsLong(member), marks);
          });
      renamed.remove(View.NOBODY);
      return new Level(summary, communities, retired, events, history, renamed);
    }

    private Level with(CommunityTable table) {
      return new Level(summary, table, new long[0], events, history, new HashMap<>());
    }
  }

  /** Before the first detect. */
  public static Checkpoint empty(int levels) {
    return new Checkpoint(0, Stream.generate(Level::empty).limit(levels).toList());
  }

  /**
   * Before a first detect that must issue later ids and versions than these.
   *
   * @param turnovers by id that a seed may bring back
   */
  public static Checkpoint after(long nextId, long version, Long2LongMap turnovers) {
    Level empty = Level.empty();
    return new Checkpoint(
        nextId,
        List.of(
            new Level(
                new Summary(version, 0, 0, 0, 0, 0, Summary.NONE.sizes()),
                CommunityTable.of(
                    turnovers
                        .keySet()
                        .longStream()
                        .mapToObj(
                            id -> CommunityTable.Row.seed(id, version, 1, turnovers.get(id)))),
                empty.retired,
                empty.events,
                empty.history,
                empty.nodeMarks)));
  }

  /** Level 0's. */
  public Summary summary() {
    return levels.get(0).summary;
  }

  /** The level that goes on as this one of {@code count}, or -1. The groups stay the last. */
  public int predecessor(int level, int count) {
    int last = levels.size() - 1;
    return level == 0 ? 0 : level == count - 1 ? (last > 0 ? last : -1) : level < last ? level : -1;
  }

  /** For a detect with so many levels. */
  public Checkpoint withLevels(int count) {
    List<Integer> earlier =
        IntStream.range(0, count).map(level -> predecessor(level, count)).boxed().toList();
    return new Checkpoint(
        nextId,
        earlier.stream().map(was -> was < 0 ? Level.empty() : levels.get(was)).toList(),
        drift,
        alerts,
        ends.map(end -> end.at(earlier.indexOf(end.level()))));
  }

  /** The same logs, with the communities that these seeds describe. No other level keeps a seed. */
  public Checkpoint seededWith(long[] ids) {
    Long2IntLinkedOpenHashMap sizes = new Long2IntLinkedOpenHashMap();
    for (long id : ids) {
      if (id != NO_ID) sizes.addTo(id, 1);
    }
    long version = summary().version() + 1;
    Long2LongOpenHashMap turnovers = new Long2LongOpenHashMap();
    levels.get(0).communities.stream().forEach(row -> turnovers.put(row.id(), row.turnover()));
    List<Level> seeded = new ArrayList<>();
    seeded.add(
        levels
            .get(0)
            .with(
                CommunityTable.of(
                    sizes.long2IntEntrySet().stream()
                        .map(
                            seed ->
                                CommunityTable.Row.seed(
                                    seed.getLongKey(),
                                    version,
                                    seed.getIntValue(),
                                    turnovers.get(seed.getLongKey()))))));
    for (Level level : levels.subList(1, levels.size()))
      seeded.add(
          level.with(
              CommunityTable.of(
                  level.communities.stream().filter(row -> !sizes.containsKey(row.id())))));
    return with(Math.max(nextId, sizes.keySet().longStream().max().orElse(-1) + 1), seeded);
  }
}

package org.labelrank.engine;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Alert;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.Ends;
import org.labelrank.api.Event;
import org.labelrank.api.SeedIds;
import org.labelrank.api.Series;
import org.labelrank.api.Summary;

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
    return with(nextId, levels.stream().map(level -> level.only(any -> true)).toList());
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
      return empty(Summary.NONE);
    }

    private static Level empty(Summary summary) {
      return new Level(
          summary,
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

    /** With a table of its own, of the communities whose id passes the test. */
    private Level only(LongPredicate test) {
      return new Level(
          summary,
          CommunityTable.of(communities.stream().filter(row -> test.test(row.id()))),
          retired,
          events,
          history,
          nodeMarks);
    }
  }

  /** Before the first detect. */
  public static Checkpoint empty(int levels) {
    return new Checkpoint(0, Stream.generate(Level::empty).limit(levels).toList());
  }

  /** Before a first detect that must issue later ids and versions than these. */
  public static Checkpoint after(long nextId, long version) {
    return new Checkpoint(
        nextId, List.of(Level.empty(new Summary(version, 0, 0, 0, 0, 0, Summary.NONE.sizes()))));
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

  /**
   * For a detect with these seeds. It issues none of them, and no community keeps an id that is
   * another level's seed.
   */
  Checkpoint yieldingTo(SeedIds seeds) {
    if (seeds.byLevel().isEmpty()) return this;
    Long2IntMap levelOf = new Long2IntOpenHashMap();
    seeds
        .byLevel()
        .keySet()
        .forEach(level -> seeds.at(level).forEach(seed -> levelOf.put(seed, level.intValue())));
    return with(
        Math.max(nextId, levelOf.keySet().longStream().max().orElse(-1) + 1),
        IntStream.range(0, levels.size())
            .mapToObj(at -> levels.get(at).only(id -> levelOf.getOrDefault(id, at) == at))
            .toList());
  }
}

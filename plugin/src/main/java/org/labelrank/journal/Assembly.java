package org.labelrank.journal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Alert;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.End;
import org.labelrank.api.Ends;
import org.labelrank.api.Event;
import org.labelrank.api.Series;
import org.labelrank.api.Summary;
import org.labelrank.config.Definition;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Footprint;
import org.labelrank.engine.Move;
import org.labelrank.engine.Standing;
import org.labelrank.write.Ownership;

/**
 * Adds up the items of a checkpoint and of the records after it. Anything unsound throws an
 * unchecked exception, and no count allocates more than the bytes after it allow.
 */
final class Assembly {
  private final List<Level> levels;
  private final Deque<Alert> alerts = new ArrayDeque<>();

  /** They stay encoded until an engine takes them in. */
  private final List<byte[]> ends = new ArrayList<>();

  private long endCount;
  private final Ownership ownership = new Ownership();
  private final Deletions deletions = new Deletions();
  private final Journal.Follower roster;
  private final long written;
  private final BiConsumer<Item, byte[]> items = Item.joining(this::addWhole);
  private long rosterBytes;

  private static final class Level {
    final CommunityTable.Builder rows = new CommunityTable.Builder();
    final Deque<Event> events = new ArrayDeque<>();
    final Deque<Summary> history = new ArrayDeque<>();
    final Map<Long, @Nullable Map<String, Long>> marks = new HashMap<>();

    void end(Totals.Level totals) {
      if (history.isEmpty() || history.getLast().version() < totals.summary().version())
        history.add(totals.summary());
      while (!history.isEmpty() && history.getFirst().version() <= totals.historyFloor())
        history.removeFirst();
      // Some events of the floor's own version may be kept.
      while (!events.isEmpty() && events.getFirst().version() < totals.eventFloor())
        events.removeFirst();
    }

    Checkpoint.Level build(Totals.Level totals) {
      return new Checkpoint.Level(
          totals.summary(),
          rows.build(),
          new long[0],
          new Series.Slice<>(List.copyOf(events), totals.eventFloor()),
          new Series.Slice<>(List.copyOf(history), totals.historyFloor()),
          marks);
    }
  }

  /** The moves before the position {@code written} have reached their nodes. */
  Assembly(int levelCount, long written, Journal.Follower roster) {
    levels = Stream.generate(Level::new).limit(levelCount).toList();
    this.written = written;
    this.roster = roster;
  }

  void add(Item item, byte[] content) {
    items.accept(item, content);
  }

  private void addWhole(Item item, ByteReader in) {
    switch (item) {
      case MOVES -> {
        MoveBatch batch = MoveBatch.read(in);
        deletions.follow(batch);
        follow(batch);
      }
      case END -> end(Totals.read(in));
      case ENDS -> {
        in.integer();
        ends.add(in.rest());
        endCount += readEnds(in.rest(), levels.size()).size();
      }
      case JUMPS, KEYS -> {}
      default -> {
        for (int which = in.integer(); in.hasMore(); ) addEntry(item, which, in);
      }
    }
  }

  private void addEntry(Item list, int which, ByteReader in) {
    switch (list) {
      case RETIRED -> levels.get(which).rows.remove(in.delta(0));
      case ROWS -> levels.get(which).rows.put(Fields.readRow(in));
      case EVENTS -> levels.get(which).events.add(Fields.readEvent(in));
      case HISTORY -> levels.get(which).history.add(Fields.readSummary(in));
      case MARKS ->
          levels.get(which).marks.put(in.delta(0), in.flag() ? Fields.readMarks(in) : null);
      case ALERTS -> alerts.add(Fields.readAlert(in));

      case OWNERSHIP -> ownership.maps().get(which).put(in.delta(0), in.delta(1));
      case STANDINGS -> follow(Fields.readMove(in, Standing.ABSENT, false), true);
      case DELETIONS -> deletions.put(which, in.number(), in.delta(0));
      default -> throw new IllegalArgumentException("an item is no list");
    }
  }

  private static Ends ends(List<byte[]> items, int levels, long forgottenBelow) {
    return new Ends(
        () -> items.stream().flatMap(item -> readEnds(item, levels).stream()), forgottenBelow);
  }

  private static List<End> readEnds(byte[] entries, int levels) {
    List<End> read = new ArrayList<>();
    for (ByteReader in = new ByteReader(entries); in.hasMore(); )
      read.add(Fields.readEnd(in, levels));
    return read;
  }

  /** For a batch that the checkpoint has taken into account, this is all there is to do. */
  void follow(MoveBatch batch) {
    for (Move move : batch.moves()) follow(move, batch.position() < written);
  }

  private void follow(Move move, boolean reached) {
    rosterBytes += 80 + (move.hasKeys() ? 170L : 40L) * move.nodes().size();
    roster.follow(move, reached);
  }

  private void end(Totals totals) {
    for (int level = 0; level < levels.size(); level++)
      levels.get(level).end(totals.levels().get(level));
    while (!alerts.isEmpty() && alerts.getFirst().sequence() <= totals.alertFloor())
      alerts.removeFirst();
  }

  /** About how much heap it has taken so far. */
  long bytes() {
    return rosterBytes
        + 2 * ownership.bytes()
        + deletions.bytes()
        + 2 * Footprint.MERGE_BYTES * endCount
        + 200L * alerts.size()
        + levels.stream()
            .mapToLong(
                level ->
                    level.rows.bytes() + 200L * level.events.size() + 150L * level.marks.size())
            .sum();
  }

  Contents finish(Totals totals, Definition definition) {
    ownership.saved();
    Contents contents =
        new Contents(
            new Checkpoint(
                totals.nextId(),
                IntStream.range(0, totals.levels().size())
                    .mapToObj(level -> levels.get(level).build(totals.levels().get(level)))
                    .toList(),
                totals.drift(),
                new Series.Slice<>(List.copyOf(alerts), totals.alertFloor()),
                ends(ends, levels.size(), totals.forgottenBelow())),
            ownership,
            deletions);
    contents.check(definition);
    return contents;
  }
}

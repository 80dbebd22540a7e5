package org.labelrank.journal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Move;
import org.labelrank.values.Key;
import org.labelrank.write.Ownership;
import org.labelrank.write.SavedMap;

/**
 * What one record adds to a journal.
 *
 * @param state in a checkpoint all of it, and otherwise what is new, as with the ownership
 * @param whole null unless it is a checkpoint
 */
public record Entry(
    List<MoveBatch> moves,
    Checkpoint state,
    Ownership ownership,
    WriteProgress progress,
    @Nullable Whole whole) {
  /**
   * What only a checkpoint has.
   *
   * @param standings they put every node where it stands; null if that is not known
   * @param keys those of the nodes in the standings
   */
  public record Whole(@Nullable Stream<Move> standings, Stream<Key> keys, Deletions deletions) {
    /** Without the graph, it is not known where the nodes stand. */
    public Whole(Deletions deletions) {
      this(null, Stream.empty(), deletions);
    }
  }

  /** Writes all but the moves and the end. */
  public void writeState(Appender out) {
    for (int level = 0; level < state.levels().size(); level++)
      write(out, level, state.levels().get(level));
    out.list(Item.ALERTS, 0, state.alerts().entries().stream(), Fields::write);
    out.list(Item.ENDS, 0, state.ends().all().get(), Fields::write);
    for (int which = 0; which < ownership.maps().size(); which++) {
      SavedMap map = ownership.maps().get(which);
      out.list(
          Item.OWNERSHIP,
          which,
          (whole != null ? map.keys() : map.unsavedKeys()).longStream().boxed(),
          (bytes, key) -> bytes.delta(0, key).delta(1, map.get(key)));
    }
    if (whole == null) return;
    if (whole.standings != null) out.standings(whole.standings);
    out.list(Item.KEYS, 0, whole.keys, Fields::write);
    for (int which = 0; which < 2; which++) {
      long[] pairs = whole.deletions.pairs(which);
      out.list(
          Item.DELETIONS,
          which,
          IntStream.range(0, pairs.length / 2).boxed(),
          (bytes, i) -> bytes.number(pairs[2 * i]).delta(0, pairs[2 * i + 1]));
    }
  }

  private static void write(Appender out, int at, Checkpoint.Level level) {
    out.list(
        Item.RETIRED,
        at,
        Arrays.stream(level.retired()).boxed(),
        (bytes, id) -> bytes.delta(0, id));
    out.list(Item.ROWS, at, level.communities().stream(), Fields::write);
    out.list(Item.EVENTS, at, level.events().entries().stream(), Fields::write);
    // The latest point of the history is the summary in the record's end.
    out.list(
        Item.HISTORY,
        at,
        level.history().entries().stream()
            .filter(point -> point.version() != level.summary().version()),
        Fields::write);
    out.list(
        Item.MARKS,
        at,
        level.nodeMarks().keySet().stream(),
        (bytes, node) -> {
          Map<String, Long> marks = level.nodeMarks().get(node);
          bytes.delta(0, node).flag(marks != null);
          if (marks != null) Fields.writeMarks(bytes, marks);
        });
  }
}

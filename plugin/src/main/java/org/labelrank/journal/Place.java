package org.labelrank.journal;

import java.util.List;

/**
 * Where a segment stands in its journal, and what it holds. A position is given out once, to a
 * segment or to a batch of moves.
 *
 * @param after the {@code through} of the segment before it
 * @param through its own position, which is above those of its batches
 * @param ends whether a record ends with it
 * @param before the number of the last change before it
 * @param last the number of its last change, or {@code before}
 * @param length how many bytes its items have
 * @param moves how many of those bytes are moves
 */
public record Place(
    long after, long through, boolean ends, long before, long last, int length, int moves) {
  /** For one segment that takes the place of these, with so many bytes. */
  static Place spanning(List<Segment> run, int length, boolean movesOnly) {
    Place first = run.get(0).place();
    Place end = run.get(run.size() - 1).place();
    return new Place(
        first.after,
        end.through,
        end.ends,
        first.before,
        end.last,
        length,
        movesOnly ? length : run.stream().mapToInt(segment -> segment.place().moves).sum());
  }

  ByteWriter write(ByteWriter out) {
    return out.number(after)
        .number(through - after)
        .flag(ends)
        .number(before)
        .number(last - before)
        .number(moves);
  }

  static Place read(NodeData data) {
    ByteReader in = data.front();
    long after = in.number();
    long through = after + in.number();
    boolean ends = in.flag();
    long before = in.number();
    Place place =
        new Place(after, through, ends, before, before + in.number(), data.length(), in.integer());
    if (through <= after || place.last < before)
      throw new IllegalArgumentException("a segment runs backwards");
    return place;
  }
}

package org.labelrank.journal;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The segments that count, oldest first: the newest that ends a record, and all that lead up to it
 * without a gap. So a record that a stop has cut short does not count.
 *
 * @param garbage the journal's other nodes, which wait to be deleted
 * @param next a position above those of all its nodes
 */
public record Chain(List<Segment> segments, LongList garbage, long next) {
  static final Chain EMPTY = new Chain(List.of(), LongList.of(), 1);

  static Chain of(Segment.Found found) {
    return endingAt(
        found.segments().stream()
            .map(Segment::place)
            .filter(Place::ends)
            .mapToLong(Place::through)
            .max()
            .orElse(0),
        found);
  }

  static Chain endingAt(long through, Segment.Found found) {
    Map<Long, Segment> byEnd = new HashMap<>();
    found.segments().forEach(segment -> byEnd.put(segment.place().through(), segment));
    List<Segment> segments = new ArrayList<>();
    for (Segment each = byEnd.get(through); each != null; each = byEnd.get(each.place().after()))
      segments.add(each);
    Collections.reverse(segments);
    LongSet garbage = new LongLinkedOpenHashSet(found.others());
    found.segments().forEach(segment -> garbage.add(segment.node()));
    segments.forEach(segment -> garbage.remove(segment.node()));
    return new Chain(
        segments, new LongArrayList(garbage), byEnd.keySet().stream().reduce(0L, Math::max) + 1);
  }

  /**
   * For segments that stand for those of an older format. All nodes that were found are garbage.
   */
  public static Chain translated(List<Segment> segments, Segment.Found found) {
    Chain none = endingAt(0, found);
    return new Chain(
        segments,
        none.garbage,
        Math.max(none.next, segments.get(segments.size() - 1).place().through() + 1));
  }

  /** The position of the last segment, or 0. */
  long through() {
    return segments.isEmpty() ? 0 : segments.get(segments.size() - 1).place().through();
  }

  /** Whether it has all that came after this position, and that is at least one record. */
  boolean reaches(long position) {
    return through() > position && segments.get(0).place().after() <= position;
  }

  /** It costs only those, however many older ones there are. */
  List<Segment> after(long position) {
    int from = segments.size();
    while (from > 0 && segments.get(from - 1).place().after() >= position) from--;
    return segments.subList(from, segments.size());
  }

  /** The segment with the change after this one, if the chain has it. */
  Optional<Segment> holdingChangeAfter(long number) {
    return segments.stream()
        .filter(segment -> segment.place().before() <= number && number < segment.place().last())
        .findFirst();
  }

  /** With others in place of the segments from one index up to another. */
  Chain replacing(int from, int to, List<Segment> others) {
    List<Segment> all = new ArrayList<>(segments.subList(0, from));
    all.addAll(others);
    all.addAll(segments.subList(to, segments.size()));
    return new Chain(all, garbage, next);
  }

  /** So many of the oldest segments become garbage. */
  Chain dropping(int count) {
    return count == 0
        ? this
        : replacing(0, count, List.of()).discarding(segments.subList(0, count));
  }

  Chain discarding(List<Segment> unused) {
    LongList more = new LongArrayList(garbage);
    unused.forEach(segment -> more.add(segment.node()));
    return withGarbage(more);
  }

  Chain withGarbage(LongList nodes) {
    return new Chain(segments, nodes, next);
  }
}

package org.labelrank.journal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.labelrank.config.Upkeep;
import org.labelrank.values.Moment;
import org.labelrank.values.Span;
import org.neo4j.graphdb.GraphDatabaseService;

/** Raises a journal's floor as changes come, and as they grow old. One thread uses it. */
final class Retention {
  /** A batch without its moves. */
  private record Outline(long before, Moment moment, long time, long position) {}

  private final GraphDatabaseService db;

  /** The batches around the floor, by their last change, so that a segment is read once. */
  private final NavigableMap<Long, Outline> near = new TreeMap<>();

  Retention(GraphDatabaseService db) {
    this.db = db;
  }

  /**
   * The floor at this time, once the journal has these batches too and so ends with the change
   * {@code last}.
   */
  Floor floor(Journal journal, List<MoveBatch> added, long last, Upkeep upkeep, long now) {
    Span retention = upkeep.changeRetention();
    Floor floor = journal.numbering().floor();
    while (floor.number() < last - upkeep.changeLimit()) {
      Map.Entry<Long, Outline> oldest = batchWithChangeAfter(floor.number(), journal, added);
      Outline batch = oldest.getValue();
      boolean young = retention != null && retention.after(batch.time, 1) > now;
      long number =
          Math.min(oldest.getKey(), last - (young ? Upkeep.MAX_CHANGES : upkeep.changeLimit()));
      if (number <= floor.number()) break;
      floor = new Floor(number, batch.moment, batch.position);
    }
    return floor;
  }

  /**
   * Whether changes have been too old for a hundredth of the retention. Sooner, it is not worth a
   * record.
   */
  boolean hasExpired(Journal journal, long now) {
    Upkeep upkeep = journal.header().definition().upkeep();
    Span retention = upkeep.changeRetention();
    Numbering numbering = journal.numbering();
    if (retention == null || numbering.floor().number() >= numbering.last() - upkeep.changeLimit())
      return false;
    long time =
        batchWithChangeAfter(numbering.floor().number(), journal, List.of()).getValue().time;
    return retention.after(time, 1) + retention.after(0, 1) / 100 <= now;
  }

  private Map.Entry<Long, Outline> batchWithChangeAfter(
      long number, Journal journal, List<MoveBatch> added) {
    Map.Entry<Long, Outline> found = near.higherEntry(number);
    if (found != null && found.getValue().before <= number) return found;
    near.clear();
    if (number >= journal.numbering().last()) {
      added.forEach(this::remember);
    } else {
      Segment segment = journal.chain().holdingChangeAfter(number).orElseThrow();
      try {
        MoveBatch.readAll(segment.read(db)).forEach(this::remember);
      } catch (Gone e) {
        // A save must not fail for this, and a version that is too high only refuses more.
        near.put(
            segment.place().last(),
            new Outline(
                segment.place().before(),
                journal.totals().moment(),
                0,
                journal.numbering().floor().position()));
      }
    }
    return requireNonNull(near.higherEntry(number));
  }

  private void remember(MoveBatch batch) {
    if (batch.last() > batch.before())
      near.put(
          batch.last(),
          new Outline(batch.before(), batch.moment(), batch.time(), batch.position()));
  }

  /** For batches that were not stored after all. Others may get their numbers. */
  void forget() {
    near.clear();
  }
}

package org.labelrank.journal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.labelrank.config.Upkeep;
import org.neo4j.graphdb.GraphDatabaseService;

/** Raises a journal's floor as changes come. One thread uses it. */
final class Retention {
  /** A batch without its moves. */
  private record Outline(long before, long version, long position) {}

  private final GraphDatabaseService db;

  /** The batches around the floor, by their last change, so that a segment is read once. */
  private final NavigableMap<Long, Outline> near = new TreeMap<>();

  Retention(GraphDatabaseService db) {
    this.db = db;
  }

  /** The floor, once the journal has these batches too and so ends with the change {@code last}. */
  Floor floor(Journal journal, List<MoveBatch> added, long last, Upkeep upkeep) {
    long number = last - upkeep.changeLimit();
    if (number <= journal.numbering().floor().number()) return journal.numbering().floor();
    Outline batch = batchWithChangeAfter(number - 1, journal, added).getValue();
    return new Floor(number, batch.version, batch.position);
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
                journal.totals().version(),
                journal.numbering().floor().position()));
      }
    }
    return requireNonNull(near.higherEntry(number));
  }

  private void remember(MoveBatch batch) {
    if (batch.last() > batch.before())
      near.put(batch.last(), new Outline(batch.before(), batch.version(), batch.position()));
  }

  /** For batches that were not stored after all. Others may get their numbers. */
  void forget() {
    near.clear();
  }
}

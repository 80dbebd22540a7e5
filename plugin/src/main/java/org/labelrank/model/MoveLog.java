package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.labelrank.engine.Move;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.Standing;
import org.labelrank.engine.View;
import org.labelrank.journal.Deletions;
import org.labelrank.journal.Entry;
import org.labelrank.journal.JournalWriter;
import org.labelrank.journal.MoveBatch;
import org.labelrank.recovery.Unseen;
import org.labelrank.values.Key;
import org.labelrank.work.Control;

/**
 * The moves that wait for the next record, and what the journal's moves tell of nodes that are
 * gone. The updater's thread changes it, and any thread may ask about a node.
 */
final class MoveLog {
  final Deletions deletions;
  private final JournalWriter writer;
  private final KeySearch keys;
  private List<MoveBatch> unsaved = new ArrayList<>();

  /** What the next update must log beside its own moves. */
  private volatile Unseen unseen;

  MoveLog(KeySearch keys, Deletions deletions, Unseen unseen) {
    this.keys = keys;
    writer = keys.writer();
    this.deletions = deletions;
    this.unseen = unseen;
  }

  List<MoveBatch> unsaved() {
    return unsaved;
  }

  void saved() {
    unsaved = new ArrayList<>();
    deletions.sweep(writer.journal().numbering().floor().position());
  }

  boolean expectsMoves() {
    return !unseen.before().isEmpty();
  }

  /**
   * Logs the moves of a version. {@code deleted} are the nodes that commits have deleted since the
   * last.
   */
  void add(Outcome outcome, LongSet deleted, View view, Control control) {
    List<Move> moves = new ArrayList<>();
    LongList outside = LongArrayList.toList(deleted.longStream().filter(deletions::hasDeparted));
    if (!outside.isEmpty()) moves.add(new Move(Standing.ABSENT, Standing.ABSENT, true, outside));
    moves.addAll(
        outcome.moves(
            unseen.before(), node -> deleted.contains(node) || unseen.deleted().contains(node)));
    add(moves, view, control);
  }

  /** Logs moves that include the unseen ones. */
  void add(List<Move> moves, View view, Control control) {
    Long2ObjectMap<Key> found = new Long2ObjectOpenHashMap<>(0);
    if (!moves.isEmpty())
      keys.keysOf(moves::stream, control).forEach(key -> found.put(key.identity(), key));
    long last =
        unsaved.isEmpty()
            ? writer.journal().numbering().last()
            : unsaved.get(unsaved.size() - 1).last();
    for (MoveBatch batch : MoveBatch.divide(moves, view.summary(0), last, writer::position)) {
      for (Move move : batch.moves())
        move.identities()
            .longStream()
            .filter(found::containsKey)
            .forEach(each -> batch.keys().put(each, found.get(each)));
      deletions.follow(batch);
      unsaved.add(batch);
    }
    unseen = Unseen.NOTHING;
  }

  /** For a checkpoint. */
  Entry.Whole whole(View view, Control control) {
    return new Entry.Whole(standings(view), keys.keysOf(() -> standings(view), control), deletions);
  }

  /**
   * Where all nodes stand by the moves that are logged. Until a load's first update, the view can
   * differ.
   */
  private Stream<Move> standings(View view) {
    if (!expectsMoves()) return view.standings();
    return Stream.concat(
        view.standings().map(move -> move.without(unseen.before()::containsKey)),
        unseen.before().long2ObjectEntrySet().stream()
            .filter(member -> !member.getValue().standing().isAbsent())
            .map(
                member ->
                    new Move(
                        Standing.ABSENT,
                        member.getValue().standing(),
                        false,
                        LongList.of(member.getValue().node()),
                        LongList.of(member.getLongKey()))));
  }

  boolean wasDeletedUnseen(long node) {
    return unseen.deleted().contains(node);
  }

  /** Whether the keyless node of a move in the batch at this position is known to be deleted. */
  boolean isDeleted(long node, Move move, long position) {
    return wasDeletedUnseen(node) || deletions.isDeleted(node, move, position);
  }
}

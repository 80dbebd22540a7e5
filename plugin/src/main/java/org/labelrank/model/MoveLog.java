package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Move;
import org.labelrank.engine.Moves;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.Standing;
import org.labelrank.engine.View;
import org.labelrank.journal.LogHead;
import org.labelrank.journal.LogStore;
import org.labelrank.recovery.Roster;
import org.labelrank.recovery.Unseen;
import org.neo4j.graphdb.GraphDatabaseService;

/**
 * Adds the moves of each version to a model's log. The updater's thread changes it, and any thread
 * may read it.
 */
public final class MoveLog {
  private final Deletions deletions;
  private volatile LogStore store;

  /** What the next update must log beside its own moves. */
  private volatile Unseen unseen = Unseen.NOTHING;

  MoveLog(LogStore store, Deletions deletions) {
    this.store = store;
    this.deletions = deletions;
  }

  /**
   * Reads the stored log, and fills the roster from it. Null if the log cannot tell where the nodes
   * stand.
   */
  static @Nullable MoveLog open(GraphDatabaseService db, LogStore stored, Roster roster) {
    LogHead head = stored.head();
    Deletions deletions = new Deletions();
    try {
      stored.scan(
          db,
          0,
          batch -> {
            deletions.follow(batch);
            if (batch.position() < head.neededFrom()) return;
            for (Move move : batch.moves())
              roster.follow(move, batch.restates() || batch.position() < head.written());
          });
    } catch (LogStore.Gone e) {
      return null;
    }
    return head.hasBase() ? new MoveLog(stored, deletions) : null;
  }

  /**
   * For a follower: this log, with what its leader has stored since. Null if it must be opened
   * anew.
   */
  @Nullable MoveLog caughtUp(GraphDatabaseService db, LogStore stored) {
    if (stored.head().origin() != store.head().origin()
        || stored.oldest() > deletions.next()
        || !store.unsaved().isEmpty()) return null;
    try {
      stored.scan(db, deletions.next(), deletions::follow);
    } catch (LogStore.Gone e) {
      return null;
    }
    deletions.sweep(stored.oldest());
    return new MoveLog(stored, deletions);
  }

  public LogStore store() {
    return store;
  }

  void become(LogStore next) {
    store = next;
    deletions.sweep(next.oldest());
  }

  void expect(Unseen found) {
    unseen = found;
  }

  boolean expectsMoves() {
    return !unseen.before().isEmpty();
  }

  boolean expectsMoveOf(long node) {
    return unseen.before().containsKey(node);
  }

  /** Whether the log names the node, though it has no ids any longer. */
  boolean hasDeparted(long node) {
    return deletions.hasDeparted(node);
  }

  /**
   * Logs the moves of a version. {@code deleted} are the nodes that commits have deleted since the
   * last.
   */
  void add(Outcome outcome, LongSet deleted, View view) {
    List<Move> moves = new ArrayList<>();
    LongList outside = LongArrayList.toList(deleted.longStream().filter(deletions::hasDeparted));
    if (!outside.isEmpty()) moves.add(new Move(Standing.ABSENT, Standing.ABSENT, true, outside));
    moves.addAll(
        outcome.moves(
            unseen.before(), node -> deleted.contains(node) || unseen.deleted().contains(node)));
    add(moves, view);
  }

  /** Logs how a repeated detect has moved the nodes. */
  void add(Unseen found, View view) {
    Moves moves = new Moves();
    found
        .before()
        .forEach(
            (node, from) ->
                moves.add(node, from, view.standing(node), found.deleted().contains(node)));
    add(moves.list(), view);
  }

  private void add(List<Move> moves, View view) {
    int earlier = store.unsaved().size();
    LogStore next = store.with(moves, view.summary(0)).restatedIfDue(view);
    next.unsaved().subList(earlier, next.unsaved().size()).forEach(deletions::follow);
    store = next;
    unseen = Unseen.NOTHING;
  }

  /**
   * Has the log tell where all nodes stand, if it does not. After a load, the first update does
   * that.
   */
  void restate(View view) {
    if (!expectsMoves()) add(List.of(), view);
  }

  /** Whether the node of a move in the batch at this position is known to be deleted. */
  boolean isDeleted(long node, Move move, long position) {
    return unseen.deleted().contains(node) || deletions.isDeleted(node, move, position);
  }

  long bytes() {
    return deletions.bytes();
  }
}

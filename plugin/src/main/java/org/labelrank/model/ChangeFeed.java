package org.labelrank.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Series;
import org.labelrank.engine.Lineage.Turn;
import org.labelrank.engine.Move;
import org.labelrank.engine.Traits;
import org.labelrank.engine.View;
import org.labelrank.journal.Floor;
import org.labelrank.journal.Gone;
import org.labelrank.journal.Journal;
import org.labelrank.journal.MoveBatch;
import org.labelrank.journal.Numbering;
import org.labelrank.kernel.Internals;
import org.labelrank.read.Inbox;
import org.labelrank.values.Key;
import org.labelrank.values.Moment;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/** The saved changes of a model at one moment. Any thread may read them, with no lock. */
public final class ChangeFeed {
  /** One member's change of ids. */
  public record Change(long sequence, MoveBatch batch, Move move, long node, long identity) {
    /** The value of its key, if it has one that is known. */
    public @Nullable Object key() {
      Key key = batch.keys().get(identity);
      return key == null ? null : key.value();
    }
  }

  private final GraphDatabaseService db;
  private final MoveLog log;
  private final Journal journal;
  private final Inbox inbox;
  private final View view;
  private final long issued;

  ChangeFeed(GraphDatabaseService db, MoveLog log, Journal journal, Inbox inbox, View view) {
    this.view = view;
    issued = view.issuedVersion();
    this.db = db;
    this.log = log;
    this.journal = journal;
    this.inbox = inbox;
  }

  public Numbering numbering() {
    return journal.numbering();
  }

  /** All changes after this moment are kept. */
  public Moment start() {
    return numbering().floor().number() > 0
        ? numbering().floor().moment()
        : new Moment(Math.max(1, numbering().floor().version()), journal.header().createdAt());
  }

  /** {@code key} is the one that named the moment. */
  public Past past(Moment moment, String key, Past.Interest interest, Control control) {
    Past.check(journal, moment, key, issued);
    return new Past(db, journal, moment, interest, control);
  }

  /** Whether all changes after the moment are kept. */
  public boolean reaches(Moment moment) {
    return !moment.isBefore(numbering().floor().moment());
  }

  /** The number of the last change that was made by then. */
  public long lastChangeBy(Moment moment) {
    return journal.lastChangeBy(db, moment);
  }

  /** The latest version with changes that was made by then, as far as those are kept. */
  public long versionBy(Moment moment) {
    long number = lastChangeBy(moment);
    if (number > numbering().floor().number())
      return journal.changesAfter(db, number - 1).findFirst().orElseThrow(Gone::new).version();
    return moment.isBefore(start()) ? 0 : start().version();
  }

  /**
   * Whether a commit that the model has yet to follow has deleted the node, so that its id may be
   * another's.
   */
  public boolean wasDeleted(long node) {
    return inbox.wasDeleted(node) || log.wasDeletedUnseen(node);
  }

  /**
   * The changes after this number that are of interest. The journal is read as the iterator goes.
   */
  public Iterator<Change> after(long number, Past.Interest interest, Control control) {
    return journal
        .changesAfter(db, number)
        .flatMap(
            batch -> {
              control.check();
              return changes(batch, number, interest.moves()).stream()
                  .filter(change -> interest.members().include(change.node, change.identity));
            })
        .iterator();
  }

  private List<Change> changes(MoveBatch batch, long after, Predicate<Move> test) {
    List<Change> changes = new ArrayList<>();
    long before = batch.before();
    for (Move move : batch.changes()) {
      for (long i = test.test(move) ? Math.max(0, after - before) : Long.MAX_VALUE;
          i < move.nodes().size();
          i++)
        changes.add(
            new Change(
                numbering().changes().cursorOf(before + i + 1),
                batch,
                move,
                move.nodes().getLong((int) i),
                move.identities().getLong((int) i)));
      before += move.nodes().size();
    }
    return changes;
  }

  /**
   * Null once the node is deleted, even if another has its node id. {@code property} holds the
   * model's ids.
   */
  public @Nullable Node node(Transaction tx, Change change, String property) {
    if (Traits.isKey(change.identity)) return holder(tx, change);
    Node node = Internals.node(tx, change.node);
    // In this order, since an update logs a deletion before the inbox forgets it.
    if (node == null
        || inbox.wasDeleted(change.node)
        || log.isDeleted(change.node, change.move, change.batch.position())) return null;
    try {
      // An inbox that has overflowed knows no deletions, but a new node has no id yet.
      return inbox.hasOverflowed() && !node.hasProperty(property) ? null : node;
    } catch (NotFoundException e) {
      return null;
    }
  }

  /** The node that has the key now. One that has left the scope is looked for where it was. */
  private @Nullable Node holder(Transaction tx, Change change) {
    long member = view.nodeOf(change.identity);
    try {
      Node node =
          change.move.deleted()
              ? null
              : Internals.node(tx, member == View.NOBODY ? change.node : member);
      Object value = node == null ? null : inbox.scope.projection().keyProperty().read(node);
      return value != null && new Key(change.move.tenant(), value).identity() == change.identity
          ? node
          : null;
    } catch (NotFoundException e) {
      return null;
    }
  }

  /**
   * The retained versions in which the members of a community changed. {@code size} is its size
   * now.
   */
  public Series.Slice<Turn> history(long id, long size, Predicate<Move> test, Control control) {
    Floor floor = numbering().floor();
    NavigableMap<Long, Turn> turns = new TreeMap<>();
    journal
        .changesAfter(db, floor.number())
        .forEach(
            batch -> {
              control.check();

              for (Move move : batch.changes()) {
                long gain = test.test(move) ? (long) move.gain(id) * move.nodes().size() : 0;
                if (gain != 0)
                  turns.merge(
                      batch.version(),
                      new Turn(
                          batch.version(), batch.time(), 0, Math.max(0, gain), Math.max(0, -gain)),
                      (a, b) ->
                          new Turn(
                              a.version(),
                              a.time(),
                              0,
                              a.joined() + b.joined(),
                              a.left() + b.left()));
              }
            });

    List<Turn> newestFirst = new ArrayList<>();
    long after = size;
    // The version of the last change that was dropped may be there in part.
    for (Turn turn : turns.tailMap(floor.version(), false).descendingMap().values()) {
      newestFirst.add(new Turn(turn.version(), turn.time(), after, turn.joined(), turn.left()));
      after += turn.left() - turn.joined();
    }
    Collections.reverse(newestFirst);
    return new Series.Slice<>(newestFirst, floor.version());
  }
}

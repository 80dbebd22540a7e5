package org.labelrank.journal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;

/** One try to add a record to a journal. Each full segment gets a transaction of its own. */
final class Append {
  /** Another transaction is in the way. */
  private static final class Held extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final GraphDatabaseService db;
  private final Journal old;
  private final LongSupplier positions;
  private final Control control;
  private final List<Segment> stored = new ArrayList<>();
  private Head head;
  private @Nullable Journal result;

  Append(GraphDatabaseService db, Journal old, LongSupplier positions, Control control) {
    this.db = db;
    this.old = old;
    this.positions = positions;
    this.control = control;
    head = old.head();
  }

  /** Null if another transaction is in the way. {@code numbering} is the one after the record. */
  @Nullable Journal run(
      Header header, Entry entry, Numbering numbering, JournalWriter.Committer committer) {
    Entry.Whole whole = entry.whole();
    Chain kept =
        head.isOld()
            ? old.chain().replacing(0, old.chain().segments().size(), List.of())
            : old.chain();
    long after = kept.segments().isEmpty() ? positions.getAsLong() : kept.through();
    Appender out = new Appender(after, old.numbering().last(), positions, this::storeAlone);
    long checkpoint;
    try {
      if (head.isOld()) copyMoves(out);
      entry.moves().forEach(out::moves);
      checkpoint = whole == null ? head.checkpoint() : out.cut();
      writeJumps(out, 0, old.numbering().changes(), numbering.changes(), whole != null);
      writeJumps(out, 1, old.numbering().alerts(), numbering.alerts(), whole != null);
      entry.writeState(out);
    } catch (Held e) {
      return null;
    }
    boolean rewritesHead = whole != null || !header.equals(head.header());
    boolean committed =
        committer.commit(
            (own, allWritten) -> {
              Head next = claimHead(own);
              if (rewritesHead && !own.tryLock(next.node())) return false;
              if (rewritesHead)
                next =
                    Head.write(
                        db,
                        next.verified(own.tx()),
                        header,
                        checkpoint,
                        whole == null ? next.length() : out.length(),
                        whole == null || whole.standings() != null);
              long through = positions.getAsLong();
              Totals totals =
                  Totals.of(
                      entry.state(),
                      old.totals().lastAlert(),
                      entry.progress(),
                      allWritten ? through + 1 : old.totals().written());
              List<Segment> added = new ArrayList<>(stored);
              out.end(
                  through,
                  totals,
                  numbering.floor(),
                  (place, items) -> added.add(Segment.create(own, head.name(), place, items)));
              int end = kept.segments().size();
              result = new Journal(next, kept.replacing(end, end, added), totals, numbering);
              return true;
            });
    return committed ? result : null;
  }

  /** The journal as it was, with what this try has left behind. */
  Journal abandon() {
    return old.with(head).with(old.chain().discarding(stored));
  }

  /** The nodes of an older format go once this checkpoint is stored. */
  private void copyMoves(Appender out) {
    for (Segment segment : old.chain().segments()) {
      for (MoveBatch batch : MoveBatch.readAll(segment.read(db))) {
        if (batch.last() > old.numbering().floor().number()
            || batch.position() >= old.totals().written()) out.moves(batch);
      }
    }
  }

  private static void writeJumps(
      Appender out, int which, Cursors before, Cursors now, boolean all) {
    out.list(
        Item.JUMPS,
        which,
        now.jumps().stream().skip(all ? 0 : now.jumps().size() - (now.equals(before) ? 0L : 1L)),
        (bytes, jump) -> bytes.number(jump.number()).number(jump.cursor()));
  }

  private void storeAlone(Place place, byte[] items) {
    control.check();
    Map.Entry<Head, Segment> done =
        OwnTransaction.attemptFor(
            db, own -> Map.entry(claimHead(own), Segment.create(own, head.name(), place, items)));
    if (done == null) throw new Held();
    head = done.getKey();
    stored.add(done.getValue());
  }

  /** Checks that the model is still this one. A new one gets its node with its first segment. */
  private Head claimHead(OwnTransaction own) {
    if (head.node() != Head.NO_NODE) {
      head.verified(own.tx());
      return head;
    }
    if (ModelNodes.names(own.tx()).contains(head.name())) throw new Superseded();
    Node node = ModelNodes.create(own, ModelNodes.MODEL, head.name());
    Head.markUnfinished(node);
    return Head.unfinished(head.header(), Internals.id(node));
  }
}

package org.labelrank.journal;

import static java.util.Objects.requireNonNullElse;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Fault;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.RunningQueries;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;

/** Deletes what a journal no longer needs, and gathers its small segments. */
final class Tidying {
  private Tidying() {}

  /** One bounded step. Returns the same journal if there is nothing to do, or that must wait. */
  static Journal step(GraphDatabaseService db, Journal journal, Gathering how) {
    Chain chain = journal.chain();
    int obsolete = 0;
    while (isObsolete(journal, chain.segments().get(obsolete))) obsolete++;
    if (obsolete > 0) return journal.with(chain.dropping(obsolete));
    Journal emptied =
        chain.garbage().isEmpty() ? null : attempt(db, journal, own -> deleteGarbage(own, journal));
    if (emptied != null) return emptied;
    List<Segment> run =
        how.choose(
            chain.segments(),
            journal.head().checkpoint(),
            journal.totals().written(),
            Appender.full);
    return run.isEmpty()
        ? journal
        : requireNonNullElse(attempt(db, journal, own -> gather(own, journal, run)), journal);
  }

  private static boolean isObsolete(Journal journal, Segment segment) {
    return segment.place().through() <= journal.head().checkpoint()
        && segment.place().last() <= journal.numbering().floor().number()
        && !journal.hasUnwritten(segment);
  }

  /**
   * A trigger or a memory limit that refuses the change only puts it off. So does a query that may
   * have found the segments, since it would fail on one that is deleted.
   */
  private static @Nullable Journal attempt(
      GraphDatabaseService db,
      Journal journal,
      Function<OwnTransaction, @Nullable Journal> change) {
    try {
      return OwnTransaction.attemptFor(
          db,
          own -> {
            if (RunningQueries.anyChangesAllNodes(db)) return null;
            journal.head().verified(own.tx());
            Journal next = change.apply(own);
            // One may have started meanwhile.
            return RunningQueries.anyChangesAllNodes(db) ? null : next;
          });
    } catch (RuntimeException e) {
      if (Fault.of(e) != Fault.CONTENT) throw e;
      return null;
    }
  }

  private static @Nullable Journal deleteGarbage(OwnTransaction own, Journal journal) {
    // If a user has deleted such a node, a new segment may have its node id.
    LongSet inUse =
        LongOpenHashSet.toSet(journal.chain().segments().stream().mapToLong(Segment::node));
    LongList left = new LongArrayList();
    long deleted = 0;
    for (long id : journal.chain().garbage().toLongArray()) {
      boolean due = deleted <= ModelNodes.MAX_DELETED;
      Node node =
          due ? ModelNodes.find(own.tx(), id, ModelNodes.SNAPSHOT, journal.head().name()) : null;
      if (inUse.contains(id) || (due && node == null)) continue;
      if (node != null && own.tryLockForDelete(id)) deleted += ModelNodes.detachDelete(node);
      else left.add(id);
    }
    return left.size() == journal.chain().garbage().size()
        ? null
        : journal.with(journal.chain().withGarbage(left));
  }

  private static @Nullable Journal gather(OwnTransaction own, Journal journal, List<Segment> run) {
    Chain chain = journal.chain();
    int from = chain.segments().indexOf(run.get(0));
    boolean movesOnly = run.get(0).place().after() < journal.head().checkpoint();
    ByteWriter out = new ByteWriter();
    for (int i = 0; i < run.size(); i++) {
      byte[] items = run.get(i).items().read(own.tx());
      // What comes before a segment that is lost can no longer be reached.
      if (items == null) return journal.with(chain.dropping(from + i + 1));
      Item.forEach(
          items,
          (item, content) -> {
            if (!movesOnly
                || (item == Item.MOVES
                    && isNeeded(journal, MoveBatch.read(new ByteReader(content)))))
              item.write(out, content);
          });
    }
    if (!run.stream().allMatch(segment -> tryDelete(own, segment.node()))) return null;
    Segment gathered =
        Segment.create(
            own, journal.head().name(), Place.spanning(run, out.size(), movesOnly), out.bytes());
    return journal.with(chain.replacing(from, from + run.size(), List.of(gathered)));
  }

  /** Nodes that are no members move without a change, which nothing needs once it is written. */
  private static boolean isNeeded(Journal journal, MoveBatch batch) {
    return batch.last() > batch.before() || batch.position() >= journal.totals().written();
  }

  private static boolean tryDelete(OwnTransaction own, long id) {
    Node node = own.tryLockForDelete(id) ? Internals.node(own.tx(), id) : null;
    if (node != null) ModelNodes.detachDelete(node);
    return node != null;
  }
}

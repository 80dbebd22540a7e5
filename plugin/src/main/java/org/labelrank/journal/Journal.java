package org.labelrank.journal;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterators;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.engine.Move;
import org.labelrank.kernel.Transactions;
import org.labelrank.values.Key;
import org.labelrank.values.Moment;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * A stored model at one moment: a checkpoint, the records after it, and the older moves that are
 * still kept. It holds their places and not their bytes. It is immutable, so any thread may read it
 * while a {@link JournalWriter} makes the next.
 */
public record Journal(Head head, Chain chain, Totals totals, Numbering numbering) {
  private static final int ATTEMPTS = 5;

  /** Takes the moves that tell where each node stands. */
  public interface Follower {
    /** {@code written} says that the move is known to have reached its nodes. */
    void follow(Move move, boolean written);
  }

  /**
   * Checks the segments that a load needs, and keeps only their counters. Throws {@link
   * Unreadable}.
   */
  public static Journal read(Transaction tx, Head head) {
    Segment.Found found = Segment.findAll(tx, head.name());
    Chain chain = Chain.of(found);
    if (found.anyDamaged()) throw Unreadable.corrupt(head.name(), OwnNames.SNAPSHOT);
    if (!chain.reaches(head.checkpoint()))
      throw Unreadable.damaged(
          head.name(),
          "it has "
              + found.segments().size()
              + " "
              + OwnNames.SNAPSHOT
              + " nodes, and needs others");
    List<List<Cursors.Jump>> jumps = List.of(new ArrayList<>(), new ArrayList<>());
    ByteWriter end = new ByteWriter();
    for (Segment segment : chain.after(head.checkpoint())) {
      byte[] items = segment.items().read(tx);
      if (items == null) throw Unreadable.corrupt(head.name(), OwnNames.SNAPSHOT);
      Item.forEach(
          items,
          (item, content) -> {
            if (item == Item.END) end.clear().raw(content);
            if (item != Item.JUMPS) return;
            ByteReader in = new ByteReader(content);
            for (int which = in.integer(); in.hasMore(); )
              jumps.get(which).add(new Cursors.Jump(in.number(), in.number()));
          });
    }
    ByteReader in = new ByteReader(end.bytes());
    Totals totals = Totals.read(in);
    if (totals.levels().size() != head.header().definition().levels()
        || jumps.stream().anyMatch(List::isEmpty))
      throw Unreadable.damaged(head.name(), "its nodes do not belong together");
    long last = chain.segments().get(chain.segments().size() - 1).place().last();
    return new Journal(
            head,
            chain,
            totals,
            new Numbering(
                Floor.read(in), last, new Cursors(jumps.get(0)), new Cursors(jumps.get(1))))
        .with(chain);
  }

  public Header header() {
    return head.header();
  }

  /** With the floor above all changes that the chain lacks. */
  Journal with(Chain other) {
    long start =
        other.segments().isEmpty() ? numbering.last() : other.segments().get(0).place().before();
    Floor floor = numbering.floor();
    return new Journal(
        head,
        other,
        totals,
        start <= floor.number()
            ? numbering
            : numbering.from(new Floor(start, totals.moment(), floor.position())));
  }

  Journal with(Head other) {
    return new Journal(other, chain, totals, numbering);
  }

  /** For a copy of the database. */
  public Journal copied() {
    return with(head.copied());
  }

  /** Whether the next record must be a checkpoint. */
  public boolean lacksCheckpoint() {
    return head.isOld() || !head.hasRoster() || !chain.reaches(head.checkpoint());
  }

  /**
   * Reads the checkpoint and the records after it. Throws {@link Gone} if the writer has moved on,
   * and {@link Unreadable}.
   */
  public Contents replay(GraphDatabaseService db, Follower roster, Control control) {
    Assembly assembly = new Assembly(totals.levels().size(), totals.written(), roster);
    for (int at = 0; at < chain.segments().size(); at++) {
      Segment segment = chain.segments().get(at);
      boolean current = segment.place().after() >= head.checkpoint();
      if (!current && !hasUnwritten(segment)) continue;
      byte[] items = Transactions.<byte @Nullable []>read(db, segment.items()::read);
      if (items == null && current) throw new Gone();
      if (items == null) continue;
      decode(
          () -> {
            if (current) Item.forEach(items, assembly::add);
            else MoveBatch.readAll(items).forEach(assembly::follow);
            return items;
          });
      control.progress("reading the journal", (double) at / chain.segments().size());
      control.check();
      control.need(assembly.bytes());
    }
    return decode(() -> assembly.finish(totals, header().definition()));
  }

  /**
   * Passes on the keys in the checkpoint and in the records after it, as far as those are still
   * there.
   */
  public void forKeys(GraphDatabaseService db, Consumer<Key> action, Control control) {
    BiConsumer<Item, byte[]> keys =
        Item.joining(
            (item, in) -> {
              if (item == Item.MOVES) MoveBatch.read(in).keys().values().forEach(action);
              if (item != Item.KEYS) return;
              for (in.integer(); in.hasMore(); ) action.accept(Fields.readKey(in));
            });
    for (Segment segment :
        chain.reaches(head.checkpoint()) ? chain.after(head.checkpoint()) : List.<Segment>of()) {
      control.check();
      byte[] items = Transactions.<byte @Nullable []>read(db, segment.items()::read);
      if (items == null) return;
      Item.forEach(items, keys);
    }
  }

  private <T> T decode(Supplier<T> reading) {
    return Unreadable.unlessSound(head.name(), reading);
  }

  /** Whether a load would look for moves that have not reached their nodes. */
  public boolean hasUnwritten() {
    for (int at = chain.segments().size() - 1;
        at >= 0 && chain.segments().get(at).place().through() >= totals.written();
        at--) {
      if (hasUnwritten(chain.segments().get(at))) return true;
    }
    return false;
  }

  boolean hasUnwritten(Segment segment) {
    return segment.place().moves() > 0 && segment.place().through() >= totals.written();
  }

  /**
   * The batches that have changes after this number. They are read as the stream is, which throws
   * {@link Gone} if they have been dropped by then.
   */
  public Stream<MoveBatch> changesAfter(GraphDatabaseService db, long number) {
    Iterator<List<MoveBatch>> segments =
        new Iterator<>() {
          private Chain known = chain;
          private long read = number;

          @Override
          public boolean hasNext() {
            return read < numbering.last();
          }

          @Override
          public List<MoveBatch> next() {
            for (int attempt = 1; ; attempt++) {
              try {
                long from = read;
                Segment segment = known.holdingChangeAfter(from).orElseThrow(Gone::new);
                List<MoveBatch> batches = MoveBatch.readAll(segment.read(db));
                batches.removeIf(
                    batch ->
                        batch.last() <= Math.max(from, batch.before())
                            || batch.before() >= numbering.last());
                read = segment.place().last();
                return batches;
              } catch (Gone e) {
                // The writer has gathered the segment. A read takes no lock, so it can meet that
                // half way.
                if (attempt == ATTEMPTS) throw e;
                LockSupport.parkNanos((attempt - 1) * 5_000_000L);
                known = Transactions.read(db, Journal.this::presentChain);
              }
            }
          }
        };
    return StreamSupport.stream(Spliterators.spliteratorUnknownSize(segments, 0), false)
        .flatMap(List::stream);
  }

  /**
   * The number of the last change that was made by this moment, or the floor's. It reads a few
   * segments, however many there are.
   */
  public long lastChangeBy(GraphDatabaseService db, Moment moment) {
    long floor = numbering.floor().number();
    long[] starts =
        chain.segments().stream()
            .map(Segment::place)
            .filter(place -> place.last() > Math.max(floor, place.before()))
            .mapToLong(place -> Math.max(floor, place.before()))
            .toArray();
    int low = 0;
    for (int high = starts.length - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (moment.isBefore(
          changesAfter(db, starts[middle]).findFirst().orElseThrow(Gone::new).moment()))
        high = middle - 1;
      else low = middle;
    }
    return changesAfter(db, starts.length == 0 ? floor : starts[low])
        .filter(batch -> moment.isBefore(batch.moment()))
        .findFirst()
        .map(batch -> Math.max(floor, batch.before()))
        .orElse(numbering.last());
  }

  /** Empty if another model has taken the name. */
  private Chain presentChain(Transaction tx) {
    Chain present = Chain.of(Segment.findAll(tx, head.name()));
    try {
      for (Node node : ModelNodes.find(tx, ModelNodes.MODEL, head.name())) {
        if (Head.readHeader(node).createdAt() == header().createdAt()) return present;
      }
    } catch (RuntimeException ignored) {
      // A model that cannot be read has no changes to give.
    }
    return Chain.EMPTY;
  }
}

package org.labelrank.journal;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.labelrank.engine.Move;

/** Packs the items of a record into segments, and hands on each as soon as it is full. */
public final class Appender {
  /** A segment takes no further item once it has so many bytes. Tests lower it. */
  static volatile int full = 128 << 10;

  private final LongSupplier positions;
  private final BiConsumer<Place, byte[]> sink;
  private ByteWriter items = new ByteWriter();
  private long after;
  private long before;
  private long last;
  private int moves;
  private long length;

  /** The record follows the segment at the position {@code after}, and the change {@code last}. */
  public Appender(long after, long last, LongSupplier positions, BiConsumer<Place, byte[]> sink) {
    this.after = after;
    this.last = last;
    before = last;
    this.positions = positions;
    this.sink = sink;
  }

  /** A record's moves come before its other items. */
  public void moves(MoveBatch batch) {
    if (items.size() >= full) cut();
    if (moves == 0) before = batch.before();
    last = batch.last();
    int start = items.size();
    Item.MOVES.write(items, batch.bytes());
    moves += items.size() - start;
  }

  /** Lists where nodes stand. */
  public void standings(Stream<Move> standings) {
    Stream<Move> divided =
        standings.mapMulti(
            (move, pieces) -> {
              for (int from = 0; from < move.nodes().size(); from += MoveBatch.MAX_NODES)
                pieces.accept(
                    move.part(from, Math.min(move.nodes().size(), from + MoveBatch.MAX_NODES)));
            });
    list(Item.STANDINGS, 0, divided, Fields::writeMove);
  }

  /** Adds the entries as several short items, or as none. */
  <T> void list(Item kind, int which, Stream<T> entries, BiConsumer<ByteWriter, T> write) {
    ByteWriter content = new ByteWriter();
    entries.forEachOrdered(
        entry -> {
          write.accept(content.size() == 0 ? content.number(which) : content, entry);
          if (content.size() >= full / 8) add(kind, content.take());
        });
    if (content.size() > 0) add(kind, content.take());
  }

  private void add(Item kind, byte[] content) {
    int part = full / 2;
    for (int from = 0; from < content.length; from += part) {
      if (items.size() >= full) cut();
      int to = Math.min(content.length, from + part);
      (to < content.length ? Item.PART : kind).write(items, Arrays.copyOfRange(content, from, to));
      length += to - from;
    }
  }

  /** Ends the segment unless it is empty, and returns the position that the next one follows. */
  public long cut() {
    if (items.size() == 0) return after;
    Place place = place(positions.getAsLong(), false, items.size());
    sink.accept(place, items.take());
    after = place.through();
    before = last;
    moves = 0;
    return after;
  }

  /** How many bytes it has taken, apart from moves. */
  long length() {
    return length;
  }

  /** Hands on the record's last segment. It may be called again, if that was not stored. */
  public void end(long through, Totals totals, Floor floor, BiConsumer<Place, byte[]> store) {
    ByteWriter all = new ByteWriter().raw(items.bytes());
    Item.END.write(all, floor.write(totals.write(new ByteWriter())).bytes());
    store.accept(place(through, true, all.size()), all.bytes());
  }

  private Place place(long through, boolean ends, int bytes) {
    return new Place(after, through, ends, before, last, bytes, moves);
  }
}

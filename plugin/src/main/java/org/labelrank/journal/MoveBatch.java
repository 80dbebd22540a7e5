package org.labelrank.journal;

import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.labelrank.api.Summary;
import org.labelrank.engine.Move;
import org.labelrank.values.Key;
import org.labelrank.values.Moment;

/**
 * Some of the moves of one version.
 *
 * @param position see {@link Place}
 * @param before the number of the last change before it
 * @param keys by identity, the keys of its members, as far as they are known
 */
public record MoveBatch(
    long position,
    long before,
    long version,
    long time,
    List<Move> moves,
    Long2ObjectMap<Key> keys) {
  /** Bounds what a reader decodes to get at one change. */
  static final int MAX_NODES = 1024;

  /** Without moves so far. */
  public MoveBatch(long position, long before, long version, long time) {
    this(position, before, version, time, new ArrayList<>(), new Long2ObjectLinkedOpenHashMap<>(0));
  }

  /** The moves of a version, as batches that follow the change with this number. */
  public static List<MoveBatch> divide(
      List<Move> moves, Summary version, long before, LongSupplier positions) {
    List<MoveBatch> batches = new ArrayList<>();
    int room = 0;
    for (Move move : moves) {
      for (int from = 0, to; from < move.nodes().size(); from = to) {
        if (room == 0) {
          long last = batches.isEmpty() ? before : batches.get(batches.size() - 1).last();
          batches.add(
              new MoveBatch(positions.getAsLong(), last, version.version(), version.time()));
          room = MAX_NODES;
        }
        to = Math.min(move.nodes().size(), from + room);
        batches.get(batches.size() - 1).moves.add(move.part(from, to));
        room -= to - from;
      }
    }
    return batches;
  }

  public Moment moment() {
    return new Moment(version, time);
  }

  /** The moves that users see. Each of their nodes has the next number. */
  public List<Move> changes() {
    return moves.stream().filter(Move::isChange).toList();
  }

  /** The number of its last change, or {@link #before} if it has none. */
  public long last() {
    long last = before;
    for (Move move : moves) last += move.isChange() ? move.nodes().size() : 0;
    return last;
  }

  byte[] bytes() {
    ByteWriter out = new ByteWriter().number(position).number(before).number(version).number(time);
    return out.list(
            moves,
            move -> {
              Fields.write(out, move.from());
              Fields.writeMove(out.flag(move.deleted()), move);
            })
        .list(keys.values(), key -> Fields.write(out, key))
        .bytes();
  }

  static MoveBatch read(ByteReader in) {
    MoveBatch batch = new MoveBatch(in.number(), in.number(), in.number(), in.number());
    batch.moves.addAll(in.list(() -> Fields.readMove(in, Fields.readStanding(in), in.flag())));
    for (Key key : in.list(() -> Fields.readKey(in))) batch.keys.put(key.identity(), key);
    return batch;
  }

  /** Those among a segment's items. */
  static List<MoveBatch> readAll(byte[] items) {
    List<MoveBatch> batches = new ArrayList<>();
    Item.forEach(
        items,
        (item, content) -> {
          if (item == Item.MOVES) batches.add(read(new ByteReader(content)));
        });
    return batches;
  }
}

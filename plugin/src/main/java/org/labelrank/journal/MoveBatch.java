package org.labelrank.journal;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import org.labelrank.engine.Move;
import org.labelrank.engine.Standing;

/**
 * One entry of the log of moves: some of the moves of one version.
 *
 * @param position its place among all batches
 * @param before the sequence of the last change before it
 * @param restates it is part of a list of where all nodes stand, and holds no changes
 */
public record MoveBatch(
    long position, long before, long version, long time, boolean restates, List<Move> moves) {
  /** Bounds what a reader decodes to get at one change. */
  private static final int MAX_NODES = 4096;

  /**
   * The moves as batches that follow each other, starting with this one's position and sequence.
   */
  List<MoveBatch> divide() {
    List<MoveBatch> batches = new ArrayList<>();
    MoveBatch open = new MoveBatch(position, before, version, time, restates, new ArrayList<>());
    int room = MAX_NODES;
    for (Move move : moves) {
      for (int from = 0, to; from < move.nodes().size(); from = to) {
        if (room == 0) {
          batches.add(open);
          open =
              new MoveBatch(
                  open.position + 1, open.last(), version, time, restates, new ArrayList<>());
          room = MAX_NODES;
        }
        to = Math.min(move.nodes().size(), from + room);
        open.moves.add(move.of(move.nodes().subList(from, to)));
        room -= to - from;
      }
    }
    batches.add(open);
    return batches;
  }

  /** The moves that users see. Each of their nodes has the next sequence. */
  public List<Move> changes() {
    return restates ? List.of() : moves.stream().filter(Move::isChange).toList();
  }

  /** The sequence of its last change, or {@link #before} if it has none. */
  public long last() {
    return before + countNodes(changes());
  }

  static int countNodes(List<Move> moves) {
    return moves.stream().mapToInt(move -> move.nodes().size()).sum();
  }

  void write(ByteWriter out) {
    out.number(position)
        .number(before)
        .number(version)
        .number(time)
        .flag(restates)
        .number(moves.size());
    for (Move move : moves) {
      write(out, move.from());
      write(out, move.to());
      out.flag(move.deleted()).numbers(move.nodes().toLongArray());
    }
  }

  private static void write(ByteWriter out, Standing standing) {
    out.numbers(standing.ids().toLongArray());
    if (!standing.isAbsent()) ValueFormat.write(out.flag(standing.member()), standing.tenant());
  }

  static List<MoveBatch> readAll(byte[] bytes) {
    List<MoveBatch> batches = new ArrayList<>();
    for (ByteReader in = new ByteReader(bytes); in.hasMore(); ) batches.add(read(in));
    return batches;
  }

  private static MoveBatch read(ByteReader in) {
    return new MoveBatch(
        in.number(),
        in.number(),
        in.number(),
        in.number(),
        in.flag(),
        in.list(
            () ->
                new Move(
                    readStanding(in),
                    readStanding(in),
                    in.flag(),
                    LongArrayList.wrap(in.numbers()))));
  }

  private static Standing readStanding(ByteReader in) {
    long[] ids = in.numbers();
    if (ids.length == 0) return Standing.ABSENT;
    boolean member = in.flag();
    return Standing.of(ids, ValueFormat.read(in), member);
  }
}

package org.labelrank.legacy;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.engine.Move;
import org.labelrank.engine.Standing;
import org.labelrank.journal.Appender;
import org.labelrank.journal.ByteReader;
import org.labelrank.journal.ByteWriter;
import org.labelrank.journal.Cursors;
import org.labelrank.journal.Deletions;
import org.labelrank.journal.Floor;
import org.labelrank.journal.Gone;
import org.labelrank.journal.Head;
import org.labelrank.journal.ModelNodes;
import org.labelrank.journal.MoveBatch;
import org.labelrank.journal.NodeData;
import org.labelrank.journal.Numbering;
import org.labelrank.journal.Place;
import org.labelrank.journal.Segment;
import org.labelrank.journal.ValueFormat;
import org.labelrank.kernel.Internals;
import org.labelrank.values.Moment;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * Format 4's log of moves, as segments that are translated whenever they are read. The model node
 * has its counters and its newest batches, and snapshot nodes have the older ones. Now and then,
 * batches restate where all nodes stand.
 *
 * @param restatement the position after which the segment with the latest restatement starts
 * @param through the position of the last segment
 */
record OldLog(
    List<Segment> segments,
    Numbering numbering,
    Deletions deletions,
    long restatement,
    long through,
    long written,
    boolean hasRoster) {
  private record Batch(MoveBatch moves, boolean restates) {}

  /**
   * The stored counters. Sequences and positions both started at the clock, and count from {@code
   * zero} here.
   *
   * @param origin a batch before this position is left from an earlier log
   * @param base where the latest restatement starts; negative if there is none
   */
  private record Counters(
      long zero,
      long floor,
      long last,
      long origin,
      long next,
      long written,
      long base,
      long firstVersion) {
    static Counters read(ByteReader in) {
      long[] near = in.numbers();
      long zero = Math.min(near[0], near[2]);
      long firstVersion = in.number();
      in.number();
      return new Counters(
          zero,
          near[0] - zero,
          near[1] - zero,
          near[2] - zero,
          near[3] - zero,
          near[4] - zero,
          near[5] - zero,
          firstVersion);
    }
  }

  /**
   * A log that was copied or damaged, or that an earlier format lacks, is empty and has no roster.
   */
  static OldLog read(Transaction tx, Node model, Header header) {
    try {
      ByteReader in = new ByteReader(NodeData.unseal(NodeData.text(model, OwnNames.LOG)));
      boolean atHome = in.integer() == model.getElementId().hashCode();
      Counters counters = Counters.read(in);
      byte[] tail = in.rest();
      List<Segment.Items> pieces = older(tx, header.definition().name(), counters);
      pieces.add(any -> tail);
      if (atHome && counters.base >= 0)
        return translate(tx, pieces, counters, Numbering.of(header).alerts());
    } catch (IllegalArgumentException
        | IndexOutOfBoundsException
        | BufferUnderflowException
        | ArithmeticException
        | Gone ignored) {
      // The model itself does not need it.
    }
    return new OldLog(List.of(), Numbering.of(header), new Deletions(), 0, 0, 0, false);
  }

  /** The bytes of the snapshot nodes that belong to this log, oldest first. */
  private static List<Segment.Items> older(Transaction tx, String name, Counters counters) {
    Map<Long, Segment.Items> byPosition = new TreeMap<>();
    for (Node node : ModelNodes.find(tx, ModelNodes.SNAPSHOT, name)) {
      String place = NodeData.text(node, OwnNames.LOG);
      long position =
          place.isEmpty() ? -1 : new ByteReader(NodeData.unseal(place)).number() - counters.zero;
      long id = Internals.id(node);
      if (position >= counters.origin && position < counters.next)
        byPosition.put(position, later -> bytes(later, id, place));
    }
    return new ArrayList<>(byPosition.values());
  }

  private static byte @Nullable [] bytes(Transaction tx, long id, String place) {
    try {
      Node node = Internals.node(tx, id);
      return node != null && NodeData.text(node, OwnNames.LOG).equals(place)
          ? NodeData.unseal(NodeData.text(node, OwnNames.DATA))
          : null;
    } catch (NotFoundException | IllegalArgumentException e) {
      return null;
    }
  }

  private static OldLog translate(
      Transaction tx, List<Segment.Items> pieces, Counters counters, Cursors alerts) {
    List<Segment> segments = new ArrayList<>();
    Deletions deletions = new Deletions();
    Floor floor = new Floor(counters.floor, Moment.START, 0);
    long restatement = 0;
    long next = -1;
    for (Segment.Items piece : pieces) {
      byte[] bytes = piece.read(tx);
      if (bytes == null) throw new Gone();
      List<Batch> batches = batches(bytes, counters.zero);
      if (batches.isEmpty()) continue;
      long after = batches.get(0).moves.position();
      if (next < 0 ? after > Math.min(counters.base, counters.written) : after != next)
        throw new Gone();
      next = after + batches.size();
      if (after <= counters.base) restatement = after;
      // The time of the log's first version was not stored, but no batch is older.
      if (segments.isEmpty() && counters.firstVersion > 1)
        floor =
            new Floor(
                counters.floor, new Moment(counters.firstVersion, batches.get(0).moves.time()), 0);
      List<MoveBatch> moves =
          batches.stream().filter(batch -> !batch.restates).map(Batch::moves).toList();
      for (MoveBatch batch : moves) {
        deletions.follow(batch);
        if (batch.before() < counters.floor && batch.last() > batch.before())
          floor = new Floor(counters.floor, batch.moment(), batch.position());
      }
      long before = batches.get(0).moves.before();
      long through = next;
      Place place =
          new Place(
              after,
              through,
              false,
              before,
              moves.isEmpty() ? before : moves.get(moves.size() - 1).last(),
              bytes.length,
              bytes.length);
      segments.add(
          new Segment(place, Head.NO_NODE, later -> items(piece.read(later), counters, through)));
    }
    if (next != counters.next) throw new Gone();
    return new OldLog(
        segments,
        new Numbering(floor, counters.last, Cursors.startingAt(0, counters.zero), alerts),
        deletions,
        restatement,
        next,
        counters.written,
        true);
  }

  /** An older leader may have added batches from the position {@code through} on. */
  private static byte @Nullable [] items(byte @Nullable [] bytes, Counters counters, long through) {
    if (bytes == null) return null;
    ByteWriter items = new ByteWriter();
    Appender out = new Appender(0, 0, () -> 0, (place, piece) -> items.raw(piece));
    for (Batch batch : batches(bytes, counters.zero)) {
      if (batch.moves.position() >= through) break;
      if (!batch.restates) out.moves(batch.moves);
      else if (batch.moves.position() >= counters.base) out.standings(batch.moves.moves().stream());
    }
    out.cut();
    return items.bytes();
  }

  private static List<Batch> batches(byte[] bytes, long zero) {
    List<Batch> batches = new ArrayList<>();
    for (ByteReader in = new ByteReader(bytes); in.hasMore(); ) {
      MoveBatch batch =
          new MoveBatch(in.number() - zero, in.number() - zero, in.number(), in.number());
      batches.add(new Batch(batch, in.flag()));
      for (int left = in.count(); left > 0; left--)
        batch
            .moves()
            .add(new Move(standing(in), standing(in), in.flag(), LongArrayList.wrap(in.numbers())));
    }
    return batches;
  }

  private static Standing standing(ByteReader in) {
    long[] ids = in.numbers();
    if (ids.length == 0) return Standing.ABSENT;
    boolean member = in.flag();
    return Standing.of(ids, ValueFormat.readTenant(in), member);
  }
}

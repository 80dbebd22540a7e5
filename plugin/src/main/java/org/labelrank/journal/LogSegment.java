package org.labelrank.journal;

import static java.util.Objects.requireNonNull;

import java.nio.BufferUnderflowException;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * A node that holds older batches of a log of moves.
 *
 * @param position that of its first batch
 * @param before the sequence of the last change before it
 */
record LogSegment(long node, long position, long before) {
  /** A segment takes no further batch once it has so many bytes. */
  private static final int FULL = 64 << 10;

  /** By position. One that cannot be read stands first, before every log's origin. */
  static List<LogSegment> findAll(Transaction tx, String name) {
    return ModelNodes.find(tx, ModelNodes.SNAPSHOT, name).stream()
        .filter(LogSegment::isOne)
        .map(LogSegment::of)
        .sorted(Comparator.comparingLong(LogSegment::position))
        .toList();
  }

  static boolean isOne(Node node) {
    return node.hasProperty(OwnNames.LOG);
  }

  private static LogSegment of(Node node) {
    try {
      ByteReader in = new ByteReader(ModelNodes.data(node, OwnNames.LOG));
      return new LogSegment(Internals.id(node), in.number(), in.number());
    } catch (IllegalArgumentException | BufferUnderflowException e) {
      return new LogSegment(Internals.id(node), Long.MIN_VALUE, 0);
    }
  }

  /** Null if the node is gone, or holds something else by now. */
  @Nullable Node find(Transaction tx) {
    try {
      Node found = Internals.node(tx, node);
      return found != null
              && found.hasLabel(ModelNodes.SNAPSHOT)
              && isOne(found)
              && of(found).equals(this)
          ? found
          : null;
    } catch (NotFoundException e) {
      return null;
    }
  }

  /** Null if they are gone or damaged. */
  byte @Nullable [] bytes(Transaction tx) {
    try {
      Node found = find(tx);
      return found == null ? null : ModelNodes.data(found, OwnNames.DATA);
    } catch (NotFoundException | IllegalArgumentException e) {
      return null;
    }
  }

  /** False if the node is locked. */
  boolean tryDelete(OwnTransaction own) {
    if (!own.tryLockForDelete(node)) return false;
    Node found = find(own.tx());
    if (found != null) ModelNodes.detachDelete(found);
    return true;
  }

  /** Fills up the last of the segments, and adds to the list those that the rest needs. */
  static void append(
      OwnTransaction own, String name, List<LogSegment> segments, List<MoveBatch> batches) {
    LogSegment last = segments.isEmpty() ? null : segments.get(segments.size() - 1);
    byte[] held = last != null && own.tryLock(last.node) ? last.bytes(own.tx()) : null;
    Node node = last == null || held == null || held.length >= FULL ? null : last.find(own.tx());
    ByteWriter out = node == null ? new ByteWriter() : new ByteWriter().raw(requireNonNull(held));
    for (int i = 0; i < batches.size(); i++) {
      MoveBatch batch = batches.get(i);
      if (node == null) {
        node = ModelNodes.create(own, ModelNodes.SNAPSHOT, name);
        node.setProperty(
            OwnNames.LOG,
            Format.seal(new ByteWriter().number(batch.position()).number(batch.before()).bytes()));
        segments.add(new LogSegment(Internals.id(node), batch.position(), batch.before()));
      }
      batch.write(out);
      if (out.size() < FULL && i < batches.size() - 1) continue;
      node.setProperty(OwnNames.DATA, Format.seal(out.bytes()));
      node = null;
      out = new ByteWriter();
    }
  }
}

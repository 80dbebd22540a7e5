package org.labelrank.journal;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Transactions;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/** A piece of a journal, in one node. It is never changed. */
public record Segment(Place place, long node, Items items) {
  /** Gets a segment's bytes, which stay off the heap. */
  public interface Items {
    /** Null if they are gone or damaged. */
    byte @Nullable [] read(Transaction tx);
  }

  /**
   * A model's segments, in no order.
   *
   * @param others its nodes of an older format, and the damaged ones
   */
  public record Found(List<Segment> segments, LongList others, boolean anyDamaged) {}

  public static Found findAll(Transaction tx, String name) {
    List<Segment> segments = new ArrayList<>();
    LongList others = new LongArrayList();
    boolean anyDamaged = false;
    for (Node node : ModelNodes.find(tx, ModelNodes.SNAPSHOT, name)) {
      try {
        long format = ModelNodes.format(node);
        if (format > 0 && format < ModelNodes.FORMAT) others.add(Internals.id(node));
        else segments.add(inNode(Place.read(NodeData.read(node)), Internals.id(node), name));
      } catch (NotFoundException ignored) {
        // It has just been gathered, or dropped.
      } catch (IllegalArgumentException | BufferUnderflowException | ArithmeticException e) {
        others.add(Internals.id(node));
        anyDamaged = true;
      }
    }
    return new Found(segments, others, anyDamaged);
  }

  static Segment create(OwnTransaction own, String name, Place place, byte[] items) {
    Node node = ModelNodes.create(own, ModelNodes.SNAPSHOT, name);
    NodeData.write(node, place.write(new ByteWriter()), items);
    return inNode(place, Internals.id(node), name);
  }

  private static Segment inNode(Place place, long id, String name) {
    return new Segment(
        place,
        id,
        tx -> {
          try {
            Node node = ModelNodes.find(tx, id, ModelNodes.SNAPSHOT, name);
            if (node == null) return null;
            NodeData data = NodeData.read(node);
            return Place.read(data).equals(place) ? data.body(node) : null;
          } catch (NotFoundException
              | IllegalArgumentException
              | BufferUnderflowException
              | ArithmeticException e) {
            return null;
          }
        });
  }

  /** In a transaction of its own. Throws {@link Gone} if they are gone or damaged. */
  byte[] read(GraphDatabaseService db) {
    byte[] bytes = Transactions.<byte @Nullable []>read(db, items::read);
    if (bytes == null) throw new Gone();
    return bytes;
  }
}

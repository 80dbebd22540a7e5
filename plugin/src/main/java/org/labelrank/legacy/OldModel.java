package org.labelrank.legacy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.labelrank.api.Event;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.engine.Checkpoint;
import org.labelrank.journal.Appender;
import org.labelrank.journal.ByteReader;
import org.labelrank.journal.Chain;
import org.labelrank.journal.Entry;
import org.labelrank.journal.Head;
import org.labelrank.journal.Journal;
import org.labelrank.journal.ModelNodes;
import org.labelrank.journal.NodeData;
import org.labelrank.journal.Place;
import org.labelrank.journal.Segment;
import org.labelrank.journal.Totals;
import org.labelrank.journal.Unreadable;
import org.labelrank.journal.WriteProgress;
import org.labelrank.kernel.Internals;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * A model of format 1 to 4. One snapshot node has its header and a whole checkpoint. Further ones,
 * and then the model node, have the partial checkpoints since. The model node lists the others by
 * their checksums.
 */
public final class OldModel {
  private final Node model;
  private final int format;
  private final Header header;

  /** The snapshot after its header, the further nodes, and the model node after its list. */
  private final List<ByteReader> parts = new ArrayList<>();

  /** Reads no further than the header. Unsound data throws an unchecked exception. */
  public OldModel(Transaction tx, Node model, String name) {
    this.model = model;
    format = (int) ModelNodes.format(model);
    ByteReader newest = new ByteReader(data(model, name, OwnNames.MODEL));
    List<Node> nodes = ModelNodes.find(tx, ModelNodes.SNAPSHOT, name);
    // A migration that was cut short has left segments of the present format.
    nodes.removeIf(
        node -> node.hasProperty(OwnNames.LOG) || ModelNodes.format(node) == ModelNodes.FORMAT);
    Map<Integer, byte[]> byChecksum = new HashMap<>();
    for (Node node : nodes) {
      if (ModelNodes.format(node) != format)
        throw Unreadable.damaged(name, "its nodes differ in " + OwnNames.FORMAT);
      byte[] bytes = data(node, name, OwnNames.SNAPSHOT);
      byChecksum.put(NodeData.checksum(bytes), bytes);
    }
    List<Integer> order = format == 1 ? List.of(newest.integer()) : newest.list(newest::integer);
    if (order.size() != nodes.size() || !byChecksum.keySet().equals(new HashSet<>(order)))
      throw Unreadable.damaged(
          name, "it has " + nodes.size() + " " + OwnNames.SNAPSHOT + " nodes, and needs others");
    order.forEach(part -> parts.add(new ByteReader(requireNonNull(byChecksum.get(part)))));
    parts.add(newest);
    header = OldFormat.readHeader(parts.get(0), format);
  }

  private static byte[] data(Node node, String name, String label) {
    try {
      return NodeData.unseal(NodeData.text(node, OwnNames.DATA));
    } catch (IllegalArgumentException e) {
      throw Unreadable.corrupt(name, label);
    }
  }

  public Header header() {
    return header;
  }

  /** Its log of moves, and then its checkpoints as records in memory. It can be called once. */
  public Journal journal(Transaction tx) {
    int levels = header.definition().levels();
    Ownership ownership = new Ownership();
    WriteProgress progress = OldFormat.readProgress(parts.get(parts.size() - 1), format);
    List<Checkpoint> states = new ArrayList<>();
    for (ByteReader in : parts) {
      while (in.hasMore()) {
        if (!states.isEmpty()) progress = OldFormat.readProgress(in, format);
        states.add(OldFormat.readCheckpoint(in, format, levels));
        OldFormat.readOwnership(in, format, ownership);
      }
    }
    Checkpoint last = states.get(states.size() - 1);
    if (format < 4) {
      Stream<Event> events =
          IntStream.range(0, levels)
              .boxed()
              .flatMap(
                  level ->
                      states.stream()
                          .flatMap(state -> state.levels().get(level).events().entries().stream()));
      last =
          new Checkpoint(
              last.nextId(),
              last.levels(),
              last.drift(),
              last.alerts(),
              OldFormat.endsToldBy(events, last.nextId()));
      states.set(states.size() - 1, last);
    }
    return translate(tx, states, ownership, progress, OldLog.read(tx, model, header));
  }

  private Journal translate(
      Transaction tx,
      List<Checkpoint> states,
      Ownership ownership,
      WriteProgress progress,
      OldLog log) {
    List<Segment> segments = new ArrayList<>(log.segments());
    AtomicLong position = new AtomicLong(log.through());
    long lastChange = log.numbering().last();
    Totals totals = Totals.of(Checkpoint.empty(1), 0, progress, 0);
    for (int i = 0; i < states.size(); i++) {
      boolean newest = i == states.size() - 1;
      BiConsumer<Place, byte[]> keep =
          (place, items) -> segments.add(new Segment(place, Head.NO_NODE, any -> items));
      Appender out = new Appender(position.get(), lastChange, position::incrementAndGet, keep);
      new Entry(
              List.of(),
              states.get(i),
              newest ? ownership : new Ownership(),
              progress,
              newest ? new Entry.Whole(log.deletions()) : null)
          .writeState(out);
      totals = Totals.of(states.get(i), totals.lastAlert(), progress, log.written());
      out.end(position.incrementAndGet(), totals, log.numbering().floor(), keep);
    }
    Head head =
        new Head(
            header,
            format,
            Internals.id(model),
            NodeData.text(model, OwnNames.DATA),
            log.restatement(),
            0,
            log.hasRoster(),
            true);
    return new Journal(
        head,
        Chain.translated(segments, Segment.findAll(tx, header.definition().name())),
        totals,
        log.numbering());
  }
}

package org.labelrank.journal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Ledger;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * A model's nodes as they were last read or written. Immutable: a save returns the next one.
 *
 * <p>The snapshot node holds the definition and a whole checkpoint. The model node holds a journal
 * of the partial checkpoints since, so that most saves are small. A full journal is folded into the
 * snapshot or, if that is large, set aside as a segment in a further snapshot node. Segments merge
 * as they grow, so a save costs its own size, times a logarithm over time.
 */
public final class ModelStore {
  private static final int LARGE_SNAPSHOT = 64 << 10;

  /** Each segment is at least so many times as long as the next newer one. */
  private static final int SEGMENT_RATIO = 4;

  /** The snapshot, or a segment. */
  record Part(long node, int length, int checksum) {
    static Part of(Node node, byte[] data) {
      return new Part(Internals.id(node), data.length, Format.checksum(data));
    }
  }

  private final Header header;
  private final WriteProgress progress;
  private final long format;
  private final long modelNode;
  private final List<Part> parts;

  /** The parts' checksums, the progress, then an entry for each later save. */
  private final byte[] journal;

  ModelStore(
      Header header,
      WriteProgress progress,
      long format,
      long modelNode,
      List<Part> parts,
      byte[] journal) {
    this.header = header;
    this.progress = progress;
    this.format = format;
    this.modelNode = modelNode;
    this.parts = parts;
    this.journal = journal;
  }

  public Header header() {
    return header;
  }

  /** The same nodes, for a model that is about to save another definition in them. */
  public ModelStore with(Definition other) {
    return new ModelStore(header.with(other), progress, format, modelNode, parts, journal);
  }

  public WriteProgress progress() {
    return progress;
  }

  /** Creates the nodes of a new model; null if leftovers of an old one are locked. */
  public static @Nullable ModelStore create(
      OwnTransaction own,
      Header header,
      WriteProgress progress,
      Checkpoint whole,
      Ownership ownership) {
    String name = header.definition().name();
    if (ModelNodes.names(own.tx()).contains(name)) throw new Superseded();
    if (!ModelNodes.delete(own, name)) return null;
    return writeWhole(
        ModelNodes.create(own, ModelNodes.MODEL, name),
        ModelNodes.create(own, ModelNodes.SNAPSHOT, name),
        header,
        progress,
        whole,
        ownership);
  }

  /** Saves what the engine has not saved yet; null if the nodes are locked. */
  public @Nullable ModelStore append(
      OwnTransaction own, WriteProgress now, Ledger ledger, Ownership ownership) {
    if (!own.tryLock(modelNode)) return null;
    ByteWriter out = new ByteWriter().raw(journal);
    Format.write(out, now);
    Format.write(out, ledger.checkpoint(false));
    Format.write(out, ownership, false);
    byte[] longer = out.bytes();
    int snapshot = parts.get(0).length;
    // The journal is rewritten on every save and the snapshot when it is full: this evens the two.
    boolean full = longer.length > 2048 + 12 * Math.sqrt(Math.min(snapshot, LARGE_SNAPSHOT));
    long since = parts.stream().skip(1).mapToLong(Part::length).sum() + longer.length;
    if (format != ModelNodes.FORMAT_VERSION
        || (full && (snapshot < LARGE_SNAPSHOT || since > snapshot)))
      return replace(own, header, now, ledger.checkpoint(true), ownership);
    if (full) return setAside(own, now, longer);
    verifiedModel(own.tx()).setProperty(OwnNames.DATA, Format.seal(longer));
    return new ModelStore(header, now, format, modelNode, parts, longer);
  }

  private @Nullable ModelStore setAside(OwnTransaction own, WriteProgress now, byte[] full) {
    ByteReader in = new ByteReader(full);
    in.list(in::integer);
    Format.readProgress(in, (int) format);
    byte[] segment = in.rest();
    List<Part> kept = new ArrayList<>(parts);
    while (kept.size() > 1 && kept.get(kept.size() - 1).length < SEGMENT_RATIO * segment.length) {
      Part older = kept.remove(kept.size() - 1);
      if (!own.tryLockForDelete(older.node)) return null;
      Node node = verified(own.tx(), older.node, ModelNodes.SNAPSHOT);
      segment = new ByteWriter().raw(ModelNodes.data(node, OwnNames.DATA)).raw(segment).bytes();
      ModelNodes.detachDelete(node);
    }
    kept.add(
        write(ModelNodes.create(own, ModelNodes.SNAPSHOT, header.definition().name()), segment));
    return startJournal(verifiedModel(own.tx()), header, now, kept);
  }

  /** Saves everything; null if the nodes are locked. */
  public @Nullable ModelStore replace(
      OwnTransaction own,
      Header newHeader,
      WriteProgress now,
      Checkpoint whole,
      Ownership ownership) {
    if (!tryLockAll(own)) return null;
    for (Part segment : parts.subList(1, parts.size()))
      ModelNodes.detachDelete(verified(own.tx(), segment.node, ModelNodes.SNAPSHOT));
    return writeWhole(
        verifiedModel(own.tx()),
        verified(own.tx(), parts.get(0).node, ModelNodes.SNAPSHOT),
        newHeader,
        now,
        whole,
        ownership);
  }

  /** Takes all the locks that {@link #replace} needs. */
  public boolean tryLockAll(OwnTransaction own) {
    return own.tryLock(modelNode)
        && own.tryLock(parts.get(0).node)
        && parts.stream().skip(1).allMatch(segment -> own.tryLockForDelete(segment.node));
  }

  /**
   * Gives the snapshot nodes their label back, if a user has removed it. False if one is locked.
   */
  public boolean restoreLabels(OwnTransaction own) {
    for (Part part : parts) {
      Node node = Internals.node(own.tx(), part.node);
      if (node == null
          || node.hasLabel(ModelNodes.SNAPSHOT)
          || !header.definition().name().equals(node.getProperty(OwnNames.NAME, null))
          || node.hasLabel(ModelNodes.MODEL)) continue;
      if (!own.tryLock(part.node)) return false;
      node.addLabel(ModelNodes.SNAPSHOT);
    }
    return true;
  }

  /** Marks the model as one that waits for its graph, or no longer; false if it is locked. */
  public boolean setWaiting(OwnTransaction own, boolean waiting) {
    if (!own.tryLock(modelNode)) return false;
    if (waiting) verifiedModel(own.tx()).setProperty(OwnNames.WAITING, true);
    else verifiedModel(own.tx()).removeProperty(OwnNames.WAITING);
    return true;
  }

  /** Whether another transaction holds the model node, so that a save would fail. */
  public boolean isHeld(Transaction tx) {
    return Internals.isLocked(tx, modelNode);
  }

  Node node(Transaction tx) {
    return requireNonNull(Internals.node(tx, modelNode));
  }

  public boolean isInTheSameNodeAs(ModelStore other) {
    return modelNode == other.modelNode;
  }

  /** Whether the model node still holds what this object stands for. */
  public boolean isCurrent(Transaction tx) {
    try {
      verifiedModel(tx);
      return true;
    } catch (Superseded | NotFoundException e) {
      return false;
    }
  }

  private Node verifiedModel(Transaction tx) {
    Node node = verified(tx, modelNode, ModelNodes.MODEL);
    if (!Format.seal(journal).equals(node.getProperty(OwnNames.DATA, null))) throw new Superseded();
    return node;
  }

  private Node verified(Transaction tx, long id, Label label) {
    Node node = Internals.node(tx, id);
    if (node == null
        || !node.hasLabel(label)
        || !header.definition().name().equals(node.getProperty(OwnNames.NAME, null))
        || ModelNodes.format(node) != format) {
      throw new Superseded();
    }
    return node;
  }

  private static ModelStore writeWhole(
      Node model,
      Node snapshot,
      Header header,
      WriteProgress progress,
      Checkpoint checkpoint,
      Ownership ownership) {
    ByteWriter out = new ByteWriter();
    Format.write(out, header);
    Format.write(out, checkpoint);
    Format.write(out, ownership, true);
    for (Node node : List.of(model, snapshot))
      node.setProperty(OwnNames.FORMAT, ModelNodes.FORMAT_VERSION);
    return startJournal(model, header, progress, List.of(write(snapshot, out.bytes())));
  }

  private static ModelStore startJournal(
      Node model, Header header, WriteProgress progress, List<Part> parts) {
    ByteWriter journal = new ByteWriter();
    Format.write(journal.list(parts, part -> journal.number(part.checksum)), progress);
    write(model, journal.bytes());
    return new ModelStore(
        header, progress, ModelNodes.FORMAT_VERSION, Internals.id(model), parts, journal.bytes());
  }

  private static Part write(Node node, byte[] data) {
    node.setProperty(OwnNames.DATA, Format.seal(data));
    return Part.of(node, data);
  }
}

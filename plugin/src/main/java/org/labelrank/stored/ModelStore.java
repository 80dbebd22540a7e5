package org.labelrank.stored;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.config.Options;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.tracking.Checkpoint;
import org.labelrank.tracking.Ledger;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * A model's two nodes as they were last read or written. Immutable: a save returns the next one.
 *
 * <p>The snapshot node holds the definition and a whole checkpoint. The model node holds a journal
 * of the partial checkpoints since, so that most saves are small.
 */
public final class ModelStore {

  /** All that is stored. */
  public record Contents(
      ModelStore store, Checkpoint checkpoint, Ownership ownership, boolean waiting) {}

  /** Another transaction has changed or deleted the nodes. */
  public static final class Superseded extends RuntimeException {
    Superseded() {
      super("The stored model was changed by another transaction.");
    }
  }

  private final Header header;
  private final WriteProgress progress;
  private final long modelNode;
  private final long snapshotNode;
  private final int snapshotLength;
  private final long format;

  /** The snapshot's checksum, the progress, then marks and checkpoint for each later save. */
  private final byte[] journal;

  private ModelStore(
      Header header,
      WriteProgress progress,
      long modelNode,
      long snapshotNode,
      int snapshotLength,
      long format,
      byte[] journal) {
    this.format = format;
    this.header = header;
    this.progress = progress;
    this.modelNode = modelNode;
    this.snapshotNode = snapshotNode;
    this.snapshotLength = snapshotLength;
    this.journal = journal;
  }

  public Header header() {
    return header;
  }

  public WriteProgress progress() {
    return progress;
  }

  /** Reads the model; null if there is none. Throws {@link Unreadable}. */
  public static @Nullable Contents read(Transaction tx, String name) {
    // Its writer may be between the two nodes, which a second look tells from damage.
    for (int attempt = 1; ; attempt++) {
      try {
        return readOnce(tx, name);
      } catch (Unreadable | NotFoundException e) {
        if (attempt == 3) throw e;
        LockSupport.parkNanos(20_000_000);
      }
    }
  }

  /** Those of all models that can be read. */
  public static List<Header> headers(Transaction tx) {
    List<Header> headers = new ArrayList<>();
    for (String name : ModelNodes.names(tx)) {
      try {
        Contents contents = read(tx, name);
        if (contents != null) headers.add(contents.store().header());
      } catch (Unreadable ignored) {
        // Its own updater reports that, and it writes nothing.
      }
    }
    return headers;
  }

  private static @Nullable Contents readOnce(Transaction tx, String name) {
    List<Node> models = ModelNodes.find(tx, ModelNodes.MODEL, name);
    if (models.isEmpty()) return null;
    byte[] journal = data(name, models, ModelNodes.MODEL);
    List<Node> snapshots = ModelNodes.find(tx, ModelNodes.SNAPSHOT, name);
    byte[] snapshot = data(name, snapshots, ModelNodes.SNAPSHOT);
    try {
      ByteReader whole = new ByteReader(snapshot);
      ByteReader later = new ByteReader(journal);
      if (later.integer() != Format.checksum(snapshot))
        throw new IllegalArgumentException("its two nodes do not belong together");
      Header header = Format.readHeader(whole);
      if (!header.definition().name().equals(name))
        throw new IllegalArgumentException("it was renamed");
      long format = format(models.get(0));
      if (format != format(snapshots.get(0)))
        throw new IllegalArgumentException("its two nodes differ in format");
      Checkpoint checkpoint = Format.readCheckpoint(whole, (int) format);
      Ownership ownership = new Ownership();
      Format.readOwnership(whole, (int) format, ownership);
      WriteProgress progress = Format.readProgress(later, (int) format);
      List<Checkpoint> partial = new ArrayList<>();
      while (later.hasMore()) {
        progress = Format.readProgress(later, (int) format);
        partial.add(Format.readCheckpoint(later, (int) format));
        Format.readOwnership(later, (int) format, ownership);
      }
      ModelStore store =
          new ModelStore(
              header,
              progress,
              Internals.id(models.get(0)),
              Internals.id(snapshots.get(0)),
              snapshot.length,
              format,
              journal);
      return new Contents(
          store,
          checkpoint.followedBy(partial),
          ownership,
          models.get(0).hasProperty(OwnNames.WAITING));
    } catch (RuntimeException e) {
      throw Unreadable.damaged(
          name, Objects.requireNonNullElse(e.getMessage(), "its data ends early"));
    }
  }

  private static long format(Node node) {
    return Objects.requireNonNullElse(
        Options.wholeNumber(node.getProperty(OwnNames.FORMAT, null)), 0L);
  }

  private static byte[] data(String name, List<Node> nodes, Label label) {
    if (nodes.size() != 1)
      throw Unreadable.damaged(name, "it has " + nodes.size() + " " + label.name() + " nodes");
    long format = format(nodes.get(0));
    if (format < 1)
      throw Unreadable.damaged(
          name, "its " + label.name() + " node has no valid " + OwnNames.FORMAT);
    if (format > ModelNodes.FORMAT_VERSION) throw Unreadable.newer(name, format);
    try {
      return Format.unseal(
          nodes.get(0).getProperty(OwnNames.DATA, null) instanceof String text ? text : "");
    } catch (IllegalArgumentException e) {
      throw Unreadable.damaged(
          name, OwnNames.DATA + " of its " + label.name() + " node fails its checksum");
    }
  }

  /** Creates the nodes of a new model; null if leftovers of an old one are locked. */
  public static @Nullable ModelStore create(
      OwnTransaction own,
      Header header,
      WriteProgress progress,
      Checkpoint whole,
      Ownership ownership) {
    if (ModelNodes.names(own.tx()).contains(header.definition().name())) throw new Superseded();
    if (!ModelNodes.delete(own, header.definition().name())) return null;
    Node model = own.createNode(ModelNodes.MODEL);
    Node snapshot = own.createNode(ModelNodes.SNAPSHOT);
    for (Node node : List.of(model, snapshot)) {
      node.setProperty(OwnNames.NAME, header.definition().name());
    }
    return writeWhole(model, snapshot, header, progress, whole, ownership);
  }

  /** Saves what the ledger has not saved yet; null if the nodes are locked. */
  public @Nullable ModelStore append(
      OwnTransaction own, WriteProgress newProgress, Ledger ledger, Ownership ownership) {
    ByteWriter out = new ByteWriter().raw(journal);
    Format.write(out, newProgress);
    Format.write(out, ledger.checkpoint(false));
    Format.write(out, ownership, false);
    byte[] longer = out.bytes();
    // The journal is rewritten on every save and the snapshot when it is full: this evens the two.
    if (format != ModelNodes.FORMAT_VERSION
        || longer.length > 2048 + 12 * Math.sqrt(snapshotLength))
      return replace(own, header, newProgress, ledger.checkpoint(true), ownership);
    if (!own.tryLock(modelNode)) return null;
    verifiedModel(own.tx()).setProperty(OwnNames.DATA, Format.seal(longer));
    return new ModelStore(
        header, newProgress, modelNode, snapshotNode, snapshotLength, format, longer);
  }

  /** Saves everything; null if the nodes are locked. */
  public @Nullable ModelStore replace(
      OwnTransaction own,
      Header newHeader,
      WriteProgress newProgress,
      Checkpoint whole,
      Ownership ownership) {
    if (!own.tryLock(modelNode) || !own.tryLock(snapshotNode)) return null;
    return writeWhole(
        verifiedModel(own.tx()),
        verified(own.tx(), snapshotNode, ModelNodes.SNAPSHOT),
        newHeader,
        newProgress,
        whole,
        ownership);
  }

  /**
   * WriteProgress the model as one that waits for its graph, or no longer; false if it is locked.
   */
  public boolean setWaiting(OwnTransaction own, boolean waiting) {
    if (!own.tryLock(modelNode)) return false;
    if (waiting) verifiedModel(own.tx()).setProperty(OwnNames.WAITING, true);
    else verifiedModel(own.tx()).removeProperty(OwnNames.WAITING);
    return true;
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
        || format(node) != format) {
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
    byte[] whole = out.bytes();
    ByteWriter journal = new ByteWriter().number(Format.checksum(whole));
    Format.write(journal, progress);
    snapshot.setProperty(OwnNames.DATA, Format.seal(whole));
    for (Node node : List.of(model, snapshot))
      node.setProperty(OwnNames.FORMAT, ModelNodes.FORMAT_VERSION);
    model.setProperty(OwnNames.DATA, Format.seal(journal.bytes()));
    return new ModelStore(
        header,
        progress,
        Internals.id(model),
        Internals.id(snapshot),
        whole.length,
        ModelNodes.FORMAT_VERSION,
        journal.bytes());
  }
}

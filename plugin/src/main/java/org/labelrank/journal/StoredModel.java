package org.labelrank.journal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.engine.Checkpoint;
import org.labelrank.kernel.Internals;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * All that is stored of a model.
 *
 * @param waiting it is an import that waits for its graph
 */
public record StoredModel(
    ModelStore store, Checkpoint checkpoint, Ownership ownership, LogStore log, boolean waiting) {
  /** Reads the model; null if there is none. Throws {@link Unreadable}. */
  public static @Nullable StoredModel read(Transaction tx, String name) {
    // Its writer may be between its nodes, which a second look tells from damage.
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
        StoredModel contents = read(tx, name);
        if (contents != null) headers.add(contents.store().header());
      } catch (Unreadable ignored) {
        // Its own updater reports that, and it writes nothing.
      }
    }
    return headers;
  }

  private static @Nullable StoredModel readOnce(Transaction tx, String name) {
    List<Node> models = ModelNodes.find(tx, ModelNodes.MODEL, name);
    if (models.isEmpty()) return null;
    if (models.size() > 1)
      throw Unreadable.damaged(name, "it has " + models.size() + " " + OwnNames.MODEL + " nodes");
    Node model = models.get(0);
    byte[] journal = data(name, model, OwnNames.MODEL);
    Map<Integer, byte[]> data = new HashMap<>();
    Map<Integer, ModelStore.Part> parts = new HashMap<>();
    List<Node> snapshots = ModelNodes.find(tx, ModelNodes.SNAPSHOT, name);
    snapshots.removeIf(LogSegment::isOne);
    for (Node node : snapshots) {
      byte[] bytes = data(name, node, OwnNames.SNAPSHOT);
      ModelStore.Part part = ModelStore.Part.of(node, bytes);
      data.put(part.checksum(), bytes);
      parts.put(part.checksum(), part);
      if (ModelNodes.format(node) != ModelNodes.format(model))
        throw Unreadable.damaged(name, "its nodes differ in format");
    }
    if (snapshots.isEmpty() || parts.size() < snapshots.size())
      throw Unreadable.damaged(
          name, "it has " + snapshots.size() + " " + OwnNames.SNAPSHOT + " nodes");
    int format = (int) ModelNodes.format(model);
    Decoded decoded;
    try {
      decoded = Decoded.of(format, journal, data);
    } catch (RuntimeException e) {
      throw Unreadable.damaged(
          name, Objects.requireNonNullElse(e.getMessage(), "its data ends early"));
    }
    if (!decoded.header().definition().name().equals(name))
      throw Unreadable.damaged(name, "it was renamed");
    ModelStore store =
        new ModelStore(
            decoded.header(),
            decoded.progress(),
            format,
            Internals.id(model),
            decoded.parts().stream().map(parts::get).toList(),
            journal);
    long version = decoded.checkpoint().summary().version();
    LogStore log = LogStore.read(tx, model, decoded.header(), version);
    boolean waiting = model.hasProperty(OwnNames.WAITING);
    return new StoredModel(
        store,
        decoded.checkpoint(),
        decoded.ownership(),
        waiting ? log.anew(version) : log,
        waiting);
  }

  private static byte[] data(String name, Node node, String label) {
    long format = ModelNodes.format(node);
    if (format < 1)
      throw Unreadable.damaged(name, "its " + label + " node has no valid " + OwnNames.FORMAT);
    if (format > ModelNodes.FORMAT_VERSION) throw Unreadable.newer(name, format);
    try {
      return ModelNodes.data(node, OwnNames.DATA);
    } catch (IllegalArgumentException e) {
      throw Unreadable.damaged(
          name, OwnNames.DATA + " of its " + label + " node fails its checksum");
    }
  }
}

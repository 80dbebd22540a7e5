package org.labelrank.recovery;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.config.OwnNames;
import org.labelrank.journal.Head;
import org.labelrank.journal.Journal;
import org.labelrank.journal.ModelNodes;
import org.labelrank.journal.Unreadable;
import org.labelrank.legacy.OldModel;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * What the database has under a model's name, in any format.
 *
 * @param waiting it is an import that waits for its graph
 */
public record StoredModel(Journal journal, boolean waiting) {
  /** Null if there is none, or only half of one. Throws {@link Unreadable}. */
  public static @Nullable StoredModel read(GraphDatabaseService db, Transaction tx, String name) {
    return patiently(
        () -> {
          Node node = modelNode(tx, name);
          if (node == null) return null;
          Journal journal =
              Unreadable.unlessSound(
                  name,
                  () ->
                      ModelNodes.format(node) < ModelNodes.FORMAT
                          ? new OldModel(tx, node, name).journal(tx)
                          : Journal.read(tx, fromHead(name, () -> Head.read(db, node))));
          checkName(journal.header(), name);
          boolean waiting = node.hasProperty(OwnNames.WAITING);
          return new StoredModel(waiting ? journal.copied() : journal, waiting);
        });
  }

  /** Those of all models, as far as they can be read. No segment is. */
  public static List<Header> headers(Transaction tx) {
    List<Header> headers = new ArrayList<>();
    for (String name : ModelNodes.names(tx)) {
      try {
        Header header = patiently(() -> header(tx, name));
        if (header != null) headers.add(header);
      } catch (Unreadable ignored) {
        // Its own updater reports that, and it writes nothing.
      }
    }
    return headers;
  }

  private static @Nullable Header header(Transaction tx, String name) {
    Node node = modelNode(tx, name);
    if (node == null) return null;
    return checkName(
        Unreadable.unlessSound(
            name,
            () ->
                ModelNodes.format(node) < ModelNodes.FORMAT
                    ? new OldModel(tx, node, name).header()
                    : fromHead(name, () -> Head.readHeader(node))),
        name);
  }

  /** A writer may be between its nodes, which a second look tells from damage. */
  private static <T> @Nullable T patiently(Supplier<@Nullable T> reading) {
    for (int attempt = 1; ; attempt++) {
      try {
        return reading.get();
      } catch (Unreadable | NotFoundException e) {
        if (attempt == 3) throw e;
        LockSupport.parkNanos(20_000_000);
      }
    }
  }

  private static @Nullable Node modelNode(Transaction tx, String name) {
    List<Node> models = ModelNodes.find(tx, ModelNodes.MODEL, name);
    if (models.stream().allMatch(Head::isUnfinished)) return null;
    if (models.size() > 1)
      throw Unreadable.damaged(name, "it has " + models.size() + " " + OwnNames.MODEL + " nodes");
    long format = ModelNodes.format(models.get(0));
    if (format < 1)
      throw Unreadable.damaged(
          name, "its " + OwnNames.MODEL + " node has no valid " + OwnNames.FORMAT);
    if (format > ModelNodes.FORMAT) throw Unreadable.newer(name, format);
    return models.get(0);
  }

  private static <T> T fromHead(String name, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException e) {
      throw Unreadable.corrupt(name, OwnNames.MODEL);
    }
  }

  private static Header checkName(Header header, String name) {
    if (!header.definition().name().equals(name)) throw Unreadable.damaged(name, "it was renamed");
    return header;
  }
}

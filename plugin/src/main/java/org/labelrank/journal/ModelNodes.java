package org.labelrank.journal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Scans;
import org.labelrank.options.Options;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/** Finds, creates and deletes the nodes that hold a model. */
public final class ModelNodes {
  static final long FORMAT_VERSION = 4;

  static final Label MODEL = Label.label(OwnNames.MODEL);
  static final Label SNAPSHOT = Label.label(OwnNames.SNAPSHOT);

  /** With the element id, this stands in for a lost name, so that the model can be dropped. */
  private static final String UNNAMED = "unnamed ";

  private ModelNodes() {}

  public static Set<String> names(Transaction tx) {
    Set<String> names = new TreeSet<>();
    forEach(tx, MODEL, (name, node) -> names.add(name));
    return names;
  }

  static List<Node> find(Transaction tx, Label label, String name) {
    List<Node> nodes = new ArrayList<>();
    forEach(
        tx,
        label,
        (found, node) -> {
          if (found.equals(name)) nodes.add(node);
        });
    return nodes;
  }

  /**
   * Deletes part of a long log, which would not fit in one transaction. False once the rest does.
   */
  public static boolean shortenLog(OwnTransaction own, String name) {
    List<LogSegment> segments = LogSegment.findAll(own.tx(), name);
    return segments.size() > LogStore.DELETIONS
        && segments.subList(0, LogStore.DELETIONS).stream()
            .allMatch(segment -> segment.tryDelete(own));
  }

  /** Deletes the model's nodes, and snapshots that have lost theirs. False if one is locked. */
  public static boolean delete(OwnTransaction own, String name) {
    Set<String> others = names(own.tx());
    others.remove(name);
    List<Node> nodes = find(own.tx(), MODEL, name);
    forEach(
        own.tx(),
        SNAPSHOT,
        (found, node) -> {
          boolean orphan =
              !others.contains(found)
                  && others.stream().noneMatch(other -> other.startsWith(UNNAMED));
          if (found.equals(name) || orphan) nodes.add(node);
        });
    for (Node node : nodes) {
      if (!own.tryLockForDelete(Internals.id(node))) return false;
    }
    for (Node node : nodes) {
      if (Internals.node(own.tx(), Internals.id(node)) != null) detachDelete(node);
    }
    return true;
  }

  private static void forEach(Transaction tx, Label label, BiConsumer<String, Node> action) {
    // Without a label index, finding none would take a scan.
    if (Internals.countNodes(tx, label.name()) == 0) return;
    Scans.scan(
        tx.findNodes(label),
        Control.NONE,
        node ->
            action.accept(
                node.getProperty(OwnNames.NAME, null) instanceof String name
                    ? name
                    : UNNAMED + node.getElementId(),
                node));
  }

  /** Or 0, if it has no valid one. */
  static long format(Node node) {
    return Objects.requireNonNullElse(
        Options.wholeNumber(node.getProperty(OwnNames.FORMAT, null)), 0L);
  }

  static byte[] data(Node node, String key) {
    return Format.unseal(node.getProperty(key, null) instanceof String text ? text : "");
  }

  static Node create(OwnTransaction own, Label label, String name) {
    Node node = own.createNode(label);
    node.setProperty(OwnNames.NAME, name);
    node.setProperty(OwnNames.FORMAT, FORMAT_VERSION);
    return node;
  }

  /** A query that matches all nodes may have linked to it. */
  static void detachDelete(Node node) {
    node.getRelationships().stream().toList().forEach(Relationship::delete);
    node.delete();
  }
}

package org.labelrank.journal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.LockWait;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Scans;
import org.labelrank.options.Options;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/** Finds, creates and deletes the nodes that hold a model. */
public final class ModelNodes {
  public static final long FORMAT = 5;
  public static final Label MODEL = Label.label(OwnNames.MODEL);
  public static final Label SNAPSHOT = Label.label(OwnNames.SNAPSHOT);

  /** A transaction deletes no further node once it has deleted so much text. */
  static final int MAX_DELETED = 512 << 10;

  /** With the element id, this stands in for a lost name, so that the model can be dropped. */
  private static final String UNNAMED = "unnamed ";

  private ModelNodes() {}

  public static Set<String> names(Transaction tx) {
    Set<String> names = new TreeSet<>();
    forEach(tx, MODEL, (name, node) -> names.add(name));
    return names;
  }

  public static List<Node> find(Transaction tx, Label label, String name) {
    List<Node> nodes = new ArrayList<>();
    forEach(
        tx,
        label,
        (found, node) -> {
          if (found.equals(name)) nodes.add(node);
        });
    return nodes;
  }

  /** Null if the node is gone, or is no longer such a node of this model. */
  static @Nullable Node find(Transaction tx, long id, Label label, String name) {
    Node node = Internals.node(tx, id);
    return node != null
            && node.hasLabel(label)
            && name.equals(node.getProperty(OwnNames.NAME, null))
        ? node
        : null;
  }

  /** Whether a stop has cut short the creation or the deletion of this model. */
  public static boolean isUnfinished(Transaction tx, String name) {
    List<Node> models = find(tx, MODEL, name);
    return !models.isEmpty() && models.stream().allMatch(Head::isUnfinished);
  }

  /**
   * Deletes the model's nodes, and segments that have lost their model.
   *
   * @param evenIfFinished if not, it leaves a model that someone has stored meanwhile
   */
  public static void delete(
      GraphDatabaseService db, String name, boolean evenIfFinished, Control caller) {
    AtomicBoolean done = new AtomicBoolean();
    for (LockWait wait = new LockWait(caller); ; caller.check()) {
      if (!OwnTransaction.attempt(db, own -> deleteSome(own, name, evenIfFinished, done)))
        wait.pause("The model's nodes are still there.");
      else if (done.get()) return;
    }
  }

  private static boolean deleteSome(
      OwnTransaction own, String name, boolean evenIfFinished, AtomicBoolean done) {
    // The segments come first, since another model that has one by now has its own node too.
    Map<Node, String> owners = new LinkedHashMap<>();
    forEach(own.tx(), SNAPSHOT, (owner, node) -> owners.put(node, owner));
    Set<String> others = names(own.tx());
    others.remove(name);
    boolean anyUnnamed = others.stream().anyMatch(other -> other.startsWith(UNNAMED));
    owners
        .values()
        .removeIf(owner -> !owner.equals(name) && (anyUnnamed || others.contains(owner)));
    List<Node> models = find(own.tx(), MODEL, name);
    done.set(true);
    if (!evenIfFinished && !models.stream().allMatch(Head::isUnfinished)) return true;
    List<Node> nodes = Stream.concat(owners.keySet().stream(), models.stream()).toList();
    if (!nodes.stream().allMatch(node -> own.tryLockForDelete(Internals.id(node)))) return false;
    long deleted = 0;
    for (Node node : nodes) {
      if (deleted > MAX_DELETED && owners.containsKey(node)) {
        models.forEach(Head::markUnfinished);
        done.set(false);
        break;
      }
      if (Internals.node(own.tx(), Internals.id(node)) != null) deleted += detachDelete(node);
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
  public static long format(Node node) {
    return Objects.requireNonNullElse(
        Options.wholeNumber(node.getProperty(OwnNames.FORMAT, null)), 0L);
  }

  static Node create(OwnTransaction own, Label label, String name) {
    Node node = own.createNode(label);
    node.setProperty(OwnNames.NAME, name);
    node.setProperty(OwnNames.FORMAT, FORMAT);
    return node;
  }

  /** Returns about how much text it held. A query that matches all nodes may have linked to it. */
  static long detachDelete(Node node) {
    long text = 100;
    for (Object value : node.getAllProperties().values())
      text += value instanceof String each ? each.length() : 0;
    node.getRelationships().stream().toList().forEach(Relationship::delete);
    node.delete();
    return text;
  }
}

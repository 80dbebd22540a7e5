package org.labelrank.read;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.CommunityTable;
import org.labelrank.config.Definition;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scans;
import org.labelrank.options.Options;
import org.labelrank.scope.Scope;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/** Reads community ids from node properties, and finds where a model's properties stand. */
public final class StoredIds {

  private StoredIds() {}

  /** The id that a model wrote, or {@link CommunityTable#NO_ID} for anything else. */
  public static long written(Node node, String property) {
    return id(node.getProperty(property, null));
  }

  /** The same by node id, and null if the node is gone. */
  public static @Nullable Long written(Transaction tx, long id, String property) {
    try {
      Node node = Internals.node(tx, id);
      return node == null ? null : written(node, property);
    } catch (NotFoundException e) {
      return null;
    }
  }

  // An import may store a narrower type.
  public static long id(@Nullable Object value) {
    return value instanceof Long || value instanceof Integer ? ((Number) value).longValue() : NO_ID;
  }

  public static String describe(Node node, String property) {
    return "The node with element id '"
        + node.getElementId()
        + "' has "
        + property
        + " = "
        + Options.show(node.getProperty(property, null));
  }

  /** The nodes outside a scope that carry the property and pass the test. It scans every node. */
  public static LongList leavers(
      Transaction tx, Scope scope, String property, Predicate<Node> test, Control control) {
    LongList leavers = new LongArrayList();
    if (scope.coversAllNodes()) return leavers;
    Scope.forAllNodes(
        tx,
        control,
        node -> {
          if (node.hasProperty(property) && !scope.contains(node) && test.test(node))
            leavers.add(Internals.id(node));
        });
    return leavers;
  }

  public static boolean anyWritten(
      Transaction tx, Scope scope, Definition definition, Control control) {
    return Scans.<Node>any(
        each -> scope.forNodes(tx, control, each),
        node -> written(node, definition.writeProperty()) != NO_ID);
  }

  /** The ids of the nodes in scope that pass the test. */
  public static LongList inScope(
      Transaction tx, Scope scope, Predicate<Node> test, Control control) {
    LongList ids = new LongArrayList();
    scope.forNodes(
        tx,
        control,
        node -> {
          if (test.test(node)) ids.add(Internals.id(node));
        });
    return ids;
  }
}

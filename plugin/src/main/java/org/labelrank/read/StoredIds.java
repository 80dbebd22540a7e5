package org.labelrank.read;

import static org.labelrank.engine.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.CommunityTable;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Options;
import org.labelrank.scope.Scope;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** Reads community ids from node properties, and finds where a model's properties stand. */
public final class StoredIds {

  private StoredIds() {}

  /** The id that a model wrote, or {@link CommunityTable#NO_ID} for anything else. */
  public static long written(Node node, String property) {
    return id(node.getProperty(property, null));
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

  /**
   * The nodes outside a scope that carry the property.
   *
   * @param leavers those that got it from the model
   * @param foreign whether there are others, apart from those of rival models
   */
  public record Outsiders(LongList leavers, boolean foreign) {
    public static final Outsiders NONE = new Outsiders(LongList.of(), false);
  }

  /** Scans every node of the database. */
  public static Outsiders outsiders(
      Transaction tx, Scope scope, String property, Predicate<Node> isLeaver, Control control) {
    if (scope.coversAllNodes()) return Outsiders.NONE;
    LongList leavers = new LongArrayList();
    AtomicBoolean foreign = new AtomicBoolean();
    Scope.forAllNodes(
        tx,
        control,
        node -> {
          if (!node.hasProperty(property) || scope.contains(node)) return;
          if (isLeaver.test(node)) leavers.add(Internals.id(node));
          else if (!Scope.hasAny(node, scope.conflicts().labels())) foreign.set(true);
        });
    return new Outsiders(leavers, foreign.get());
  }

  public static boolean anyWritten(
      Transaction tx, Scope scope, Definition definition, Control control) {
    AtomicBoolean found = new AtomicBoolean();
    scope.forNodes(
        tx,
        control,
        node -> {
          if (!found.get() && written(node, definition.writeProperty()) != NO_ID) found.set(true);
        });
    return found.get();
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

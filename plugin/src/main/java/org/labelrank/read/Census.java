package org.labelrank.read;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Transaction;

/** How many nodes and relationships a scope has. */
public record Census(long nodes, long relationships) {
  /** From the count store, at once. With labels, it may count too many. */
  public static Census atMost(Transaction tx, Scope scope) {
    long nodes = 0;
    long relationships = 0;
    for (String label : orAll(scope.projection().labels())) {
      nodes += Internals.countNodes(tx, label);
      for (String type : orAll(scope.projection().types()))
        relationships += Internals.countRelationships(tx, label, type);
    }
    if (scope.coversAllNodes()) {
      nodes = users(tx);
    }
    return new Census(Math.max(0, nodes), relationships);
  }

  /** All nodes but the plugin's own. */
  public static long users(Transaction tx) {
    return Internals.countNodes(tx, null)
        - OwnNames.LABELS.stream().mapToLong(own -> Internals.countNodes(tx, own)).sum();
  }

  /** With labels, this takes a scan, but no memory. */
  public static Census exact(Transaction tx, Scope scope, Control control) {
    if (scope.coversAllNodes()) return atMost(tx, scope);
    long[] counts = new long[2];
    scope.forNodes(
        tx,
        control,
        node -> {
          counts[0]++;
          long before = counts[1];
          scope.forRelationships(
              node,
              Direction.OUTGOING,
              control,
              () -> counts[1] = before,
              relationship -> {
                if (scope.contains(relationship.getEndNode())) counts[1]++;
              });
        });
    return new Census(counts[0], counts[1]);
  }

  private static List<@Nullable String> orAll(List<String> names) {
    return names.isEmpty() ? Collections.singletonList(null) : new ArrayList<>(names);
  }
}

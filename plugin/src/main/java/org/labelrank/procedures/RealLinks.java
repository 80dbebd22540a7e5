package org.labelrank.procedures;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.labelrank.config.Definition;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scans;
import org.labelrank.scope.Bundle;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/**
 * Draws what the database has between drawn nodes: relationships under their types, and link nodes.
 */
final class RealLinks {
  /** Browser turns more link nodes than these into a ball. */
  private static final int MAX_LINK_NODES = 300;

  final List<Relationship> relationships = new ArrayList<>();

  private final Transaction tx;
  private final Scope scope;
  private final Function<Node, Node> copy;
  private final Map<Node, Node> linkNodes = new LinkedHashMap<>();
  private final Set<List<Node>> joined = new HashSet<>();

  /** {@code copy} makes the drawn form of a link node. */
  RealLinks(Transaction tx, Definition definition, Function<Node, Node> copy) {
    this.tx = tx;
    this.copy = copy;
    scope = new Scope(definition.projection(), PropertyConflicts.NONE);
  }

  Collection<Node> linkNodes() {
    return linkNodes.values();
  }

  /** Between two real nodes, which are drawn as {@code a} and {@code b}. */
  void add(long realA, Node a, long realB, Node b) {
    Bundle.between(tx, scope, realA, realB)
        .forEach(
            (bundle, weight) -> {
              Node real = bundle.linkNode();
              if (real == null
                  || (linkNodes.size() >= MAX_LINK_NODES && !linkNodes.containsKey(real))) {
                relationships.add(
                    Virtual.relationship(
                        bundle.forward() ? a : b,
                        bundle.forward() ? b : a,
                        bundle.type(),
                        Map.of("weight", weight)));
                return;
              }
              try {
                join(real, realA, a);
                join(real, realB, b);
              } catch (NotFoundException ignored) {
                // It has just been deleted, so there is nothing more to draw.
              }
            });
  }

  private void join(Node real, long realEnd, Node end) {
    Node drawn = linkNodes.computeIfAbsent(real, copy);
    if (!joined.add(List.of(drawn, end))) return;
    Scans.scan(
        real.getRelationships(),
        Control.NONE,
        each -> {
          boolean incoming = Internals.startId(each) == realEnd;
          if (incoming || Internals.endId(each) == realEnd)
            relationships.add(
                Virtual.relationship(
                    incoming ? end : drawn,
                    incoming ? drawn : end,
                    each.getType().name(),
                    each.getAllProperties()));
        });
  }
}

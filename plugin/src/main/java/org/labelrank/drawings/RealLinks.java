package org.labelrank.drawings;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scans;
import org.labelrank.scope.Bundle;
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
  private final Naming naming;
  private final Map<Node, Node> linkNodes = new LinkedHashMap<>();
  private final Set<List<Node>> joined = new HashSet<>();

  RealLinks(Transaction tx, Scope scope, Naming naming) {
    this.tx = tx;
    this.scope = scope;
    this.naming = naming;
  }

  Collection<Node> linkNodes() {
    return linkNodes.values();
  }

  /** Between two real nodes, which are drawn as {@code a} and {@code b}. */
  void add(long realA, Node a, long realB, Node b) {
    Bundle.between(tx, scope, realA, realB, Integer.MAX_VALUE)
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
                Node drawn = linkNodes.computeIfAbsent(real, first -> copy(real, bundle));
                join(real, drawn, realA, a);
                join(real, drawn, realB, b);
              } catch (NotFoundException ignored) {
                // It has just been deleted, so there is nothing more to draw.
              }
            });
  }

  private Node copy(Node node, Bundle bundle) {
    Naming.Real real =
        new Naming.Real(
            Internals.id(node),
            node.getElementId(),
            List.of(bundle.type()),
            node.getAllProperties());
    Map<String, Object> properties = new TreeMap<>(real.properties());
    properties.put("elementId", real.elementId());
    String name = String.valueOf(naming.names(List.of(real)).get(real.id()));
    return Virtual.node(
        real.labels(), Captions.with(new Captions(List.of(name)).ofNode("", name, ""), properties));
  }

  private void join(Node real, Node drawn, long realEnd, Node end) {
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

package org.labelrank.scope;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Internals;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * The relationships of one type and direction between two nodes, or one link node between them.
 *
 * @param linkNode null for relationships. Otherwise {@code type} is its label
 */
public record Bundle(String type, boolean forward, @Nullable Node linkNode) {
  /**
   * Those in scope and the decisions, with their summed weights. Forward is from {@code a} to
   * {@code b}. None are read if both nodes have a greater degree than {@code maxDegree}.
   */
  public static Map<Bundle, Double> between(
      Transaction tx, Scope scope, long a, long b, int maxDegree) {
    Map<Bundle, Double> bundles = new LinkedHashMap<>();
    Node first = Internals.node(tx, a);
    Node second = Internals.node(tx, b);
    if (first == null || second == null) return bundles;
    try {
      Node near = first.getDegree() <= second.getDegree() ? first : second;
      if (near.getDegree() > maxDegree) return bundles;
      long nearId = Internals.id(near);
      new LinkWalk(tx, scope, WindowClock.millis(), Control.NONE)
          .at(
              near,
              Direction.BOTH,
              bundles::clear,
              link -> {
                if (link.otherEnd(nearId) == (nearId == a ? b : a)
                    && (link.read() ? link.weight > 0 : link.decision() != 0))
                  bundles.merge(
                      new Bundle(
                          link.kind(),
                          link.start() == a,
                          link.carrier() instanceof Node node ? node : null),
                      link.weight,
                      Double::sum);
              });
    } catch (NotFoundException ignored) {
      // Deleted meanwhile: there is nothing more to draw.
    }
    return bundles;
  }
}

package org.labelrank.scope;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.labelrank.engine.Traits;
import org.labelrank.kernel.Internals;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** A node's links as one transaction sees them, uncommitted ones included. */
public final class Neighbourhood {
  /** How many nodes that a model has not met a search passes through. */
  private static final int MAX_NEW_NODES = 10_000;

  private final Scope scope;
  private final LinkWalk walk;

  public Neighbourhood(Transaction tx, Scope scope, Control control) {
    this.scope = scope;
    walk = new LinkWalk(tx, scope, WindowClock.millis(), control);
  }

  /**
   * The weights by neighbour's id. Hubs have none, and are none.
   *
   * @param passThrough neighbours whose own links count as the node's
   */
  public Map<Long, Double> links(Node node, LongPredicate passThrough) {
    Map<Long, Double> weights = new HashMap<>();
    if (!scope.contains(node) || isHub(node)) return weights;
    List<Node> reached = new ArrayList<>(List.of(node));
    for (int i = 0; i < reached.size() && i < MAX_NEW_NODES; i++) {
      neighbours(reached.get(i), Integer.MAX_VALUE)
          .forEach(
              (other, weight) -> {
                long id = Internals.id(other);
                if (other.equals(node) || isHub(other)) return;
                if (!weights.containsKey(id) && passThrough.test(id)) reached.add(other);
                weights.merge(id, weight, Double::sum);
              });
    }
    return weights;
  }

  private boolean isHub(Node node) {
    int cap = scope.maxDegree(node.getLabels());
    return cap != Traits.ANY_DEGREE && node.getDegree() > cap && neighbours(node, cap).size() > cap;
  }

  /** It stops once it has more than so many. */
  private Map<Node, Double> neighbours(Node node, int most) {
    Map<Node, Double> weights = new HashMap<>();

    try {
      walk.inScopeAt(
          node,
          Direction.BOTH,
          weights::clear,
          (link, other) -> {
            if (!other.equals(node) && link.weight > 0)
              weights.merge(other, link.weight, Double::sum);
            if (weights.size() > most) throw new Enough();
          });
    } catch (Enough ignored) {
      // The rest of a hub's relationships could be millions.
    }
    return weights;
  }

  private static final class Enough extends RuntimeException {
    Enough() {
      super(null, null, false, false);
    }
  }
}

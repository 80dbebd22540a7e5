package org.labelrank.scope;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Traits;
import org.labelrank.kernel.Internals;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * The links of nodes as one transaction sees them, uncommitted ones included. It reads each node
 * once.
 */
public final class Neighbourhood {
  /** How many nodes that a model has not met a search passes through. */
  private static final int MAX_NEW_NODES = 10_000;

  /**
   * What a node is linked to.
   *
   * @param weights by the id of each neighbour that the search did not pass through
   * @param passed the node, and those that the search passed through
   * @param members how many of those count in sizes
   * @param values those of the passed nodes, the node's own first
   * @param hub a node whose links were left out for its {@code maxDegree}; it may be the node
   *     itself
   */
  public record Reach(
      Map<Long, Double> weights,
      LongSet passed,
      int members,
      List<List<@Nullable Object>> values,
      @Nullable Node hub) {}

  private final Scope scope;
  private final LinkWalk walk;
  private final Map<Node, Boolean> hubs = new HashMap<>();

  public Neighbourhood(Transaction tx, Scope scope, Control control) {
    this.scope = scope;
    walk = new LinkWalk(tx, scope, WindowClock.millis(), control);
  }

  /**
   * Of a node in scope. Hubs have no links, and are no neighbours.
   *
   * @param passThrough neighbours whose own links count as the node's
   */
  public Reach of(Node node, LongPredicate passThrough) {
    Map<Long, Double> weights = new HashMap<>();
    LongSet passed = new LongOpenHashSet(new long[] {Internals.id(node)});
    List<Node> leftOut = new ArrayList<>(isHub(node) ? List.of(node) : List.of());
    List<Node> reached = new ArrayList<>(List.of(node));
    for (int i = 0; i < reached.size() && i < MAX_NEW_NODES && !isHub(node); i++) {
      neighbours(reached.get(i), Integer.MAX_VALUE)
          .forEach(
              (other, weight) -> {
                long id = Internals.id(other);
                if (passed.contains(id)) return;
                if (isHub(other)) leftOut.add(other);
                else if (!passThrough.test(id)) weights.merge(id, weight, Double::sum);
                else if (passed.add(id)) reached.add(other);
              });
    }
    return new Reach(
        weights,
        passed,
        (int) reached.stream().filter(each -> scope.isMember(each.getLabels())).count(),
        reached.stream().map(each -> scope.values(each, scope.isMember(each.getLabels()))).toList(),
        leftOut.isEmpty() ? null : leftOut.get(0));
  }

  /** By neighbour: what users have decided about it and the node. */
  public Map<Long, Integer> decisions(Node node) {
    Map<Long, Integer> decisions = new HashMap<>();
    if (scope.projection().identity().types().isEmpty()) return decisions;
    walk.at(
        node,
        Direction.BOTH,
        decisions::clear,
        link -> {
          if (link.decision() != 0 && link.otherEnd(Internals.id(node)) != Internals.id(node))
            decisions.merge(link.otherEnd(Internals.id(node)), link.decision(), (a, b) -> a | b);
        });
    return decisions;
  }

  private boolean isHub(Node node) {
    int cap = scope.maxDegree(node.getLabels());
    return cap != Traits.ANY_DEGREE
        && hubs.computeIfAbsent(
            node, same -> node.getDegree() > cap && neighbours(node, cap).size() > cap);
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

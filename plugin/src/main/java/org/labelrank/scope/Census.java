package org.labelrank.scope;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.OwnNames;
import org.labelrank.config.Projection;
import org.labelrank.kernel.Internals;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * How many nodes and relationships a scope has.
 *
 * @param atHubs how many of the relationships take memory, but do not count for maxDegree
 */
public record Census(long nodes, long relationships, long atHubs) {

  /** From the count store, at once. It may count too many. */
  public static Census atMost(Transaction tx, Scope scope) {
    Projection projection = scope.projection();
    long nodes =
        scope.takesAnyLabel()
            ? users(tx)
                - projection.linkNodes().keySet().stream()
                    .mapToLong(label -> Internals.countNodes(tx, label))
                    .max()
                    .orElse(0)
            : projection.labels().stream()
                .mapToLong(label -> Internals.countNodes(tx, label))
                .sum();
    return new Census(
        Math.max(0, nodes),
        LinkSource.of(scope).stream().mapToLong(source -> source.atMost(tx)).sum(),
        0);
  }

  /** All nodes but the plugin's own. */
  public static long users(Transaction tx) {
    return Internals.countNodes(tx, null)
        - OwnNames.LABELS.stream().mapToLong(own -> Internals.countNodes(tx, own)).sum();
  }

  /** Unless the count store can tell, this takes a scan, and memory only for the hubs. */
  public static Census exact(Transaction tx, Scope scope, long now, Control control) {
    Projection projection = scope.projection();
    if (scope.coversAllNodes()
        && projection.takesWholeTypes()
        && Internals.countNodes(tx, OwnNames.COMMUNITY) == 0) return atMost(tx, scope);
    long[] counts = new long[2];
    LongSet hubs = new LongOpenHashSet();
    LinkWalk links = new LinkWalk(tx, scope, now, control);
    scope.forNodes(
        tx,
        control,
        node -> {
          counts[0]++;
          counts[1] += count(links, node, Direction.OUTGOING, (link, other) -> true);
          int cap = scope.maxDegree(node.getLabels());
          if (cap == Projection.ANY_DEGREE || node.getDegree() <= cap) return;
          LongSet neighbours = new LongOpenHashSet();
          count(
              links,
              node,
              Direction.BOTH,
              (link, other) ->
                  link.weight > 0
                      && other != Internals.id(node)
                      && neighbours.size() <= cap
                      && neighbours.add(other.longValue()));
          if (neighbours.size() > cap) hubs.add(Internals.id(node));
        });
    return new Census(counts[0], counts[1], atHubs(tx, scope, hubs, now, control));
  }

  public static long atHubs(Transaction tx, Scope scope, LongSet hubs, long now, Control control) {
    LinkWalk links = new LinkWalk(tx, scope, now, control);
    long count = 0;
    for (long id : hubs.toLongArray()) {
      Node hub = Internals.node(tx, id);
      if (hub != null)
        count +=
            count(
                links,
                hub,
                Direction.BOTH,
                (link, other) -> other >= id || !hubs.contains(other.longValue()));
    }
    return count;
  }

  /** The node's links in scope that pass the test, which also gets the other end's id. */
  private static long count(
      LinkWalk links, Node node, Direction direction, BiPredicate<Link, Long> test) {
    long[] count = {0};
    links.inScopeAt(
        node,
        direction,
        () -> count[0] = 0,
        (link, other) -> {
          if (test.test(link, Internals.id(other))) count[0]++;
        });
    return count[0];
  }

  static List<@Nullable String> orAll(List<String> names) {
    return names.isEmpty() ? Collections.singletonList(null) : new ArrayList<>(names);
  }
}

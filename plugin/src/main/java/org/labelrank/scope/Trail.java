package org.labelrank.scope;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.LinkNode;
import org.labelrank.kernel.Internals;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/** A path of real nodes and relationships. */
public record Trail(List<Node> nodes, List<Relationship> relationships) implements Path {
  /**
   * Along the links between these nodes, by the strongest relationship or link node of each. Null
   * if one of them is no longer there.
   */
  public static @Nullable Trail along(long[] ids, Transaction tx, Scope scope, Control control) {
    Trail trail = new Trail(new ArrayList<>(), new ArrayList<>());
    LinkWalk walk = new LinkWalk(tx, scope, WindowClock.millis(), control);
    try {
      for (long id : ids) {
        control.check();
        Node next = Internals.node(tx, id);
        if (next == null || (!trail.nodes.isEmpty() && !trail.cross(walk, next, scope)))
          return null;
        trail.nodes.add(next);
      }
    } catch (NotFoundException e) {
      return null;
    }
    return ids.length == 0 ? null : trail;
  }

  private boolean cross(LinkWalk walk, Node next, Scope scope) {
    Node last = endNode();
    Node near = last.getDegree() <= next.getDegree() ? last : next;
    long far = Internals.id(near.equals(last) ? next : last);
    Map<Entity, Double> strengths = new LinkedHashMap<>();
    walk.at(
        near,
        Direction.BOTH,
        strengths::clear,
        link -> {
          if (link.otherEnd(Internals.id(near)) == far && link.read() && link.weight > 0)
            strengths.put(
                link.carrier(), link.decision() != 0 ? Double.POSITIVE_INFINITY : link.weight);
        });
    if (strengths.isEmpty()) return false;
    Entity carrier = Collections.max(strengths.entrySet(), Map.Entry.comparingByValue()).getKey();
    if (carrier instanceof Relationship relationship) return relationships.add(relationship);
    Node between = (Node) carrier;
    LinkNode rule = scope.projection().linkNodes().get(new NodeLinks(scope).labelOf(between));
    nodes.add(between);
    return rule != null && addLeg(between, last, rule) && addLeg(between, next, rule);
  }

  private boolean addLeg(Node linkNode, Node end, LinkNode rule) {
    try (Stream<Relationship> all = linkNode.getRelationships().stream()) {
      return all.filter(
              each ->
                  each.getOtherNode(linkNode).equals(end)
                      && rule.side(each.getType().name(), each.getEndNode().equals(linkNode))
                          != LinkNode.Side.NEITHER)
          .findFirst()
          .map(relationships::add)
          .orElse(false);
    }
  }

  @Override
  public Node startNode() {
    return nodes.get(0);
  }

  @Override
  public Node endNode() {
    return nodes.get(nodes.size() - 1);
  }

  @Override
  public @Nullable Relationship lastRelationship() {
    return relationships.isEmpty() ? null : relationships.get(length() - 1);
  }

  @Override
  public Iterable<Relationship> reverseRelationships() {
    return reversed(relationships);
  }

  @Override
  public Iterable<Node> reverseNodes() {
    return reversed(nodes);
  }

  @Override
  public int length() {
    return relationships.size();
  }

  @Override
  public Iterator<Entity> iterator() {
    return IntStream.rangeClosed(0, 2 * length())
        .<Entity>mapToObj(i -> i % 2 == 0 ? nodes.get(i / 2) : relationships.get(i / 2))
        .iterator();
  }

  private static <T> List<T> reversed(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.reverse(copy);
    return copy;
  }
}

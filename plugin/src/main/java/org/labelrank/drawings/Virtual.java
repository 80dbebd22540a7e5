package org.labelrank.drawings;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Internals;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;

/**
 * Nodes and relationships that exist only in a result. They are proxies that answer what Cypher and
 * Bolt ask, so they fit the interfaces of any Neo4j release.
 */
final class Virtual {
  /** Negative, which is how Neo4j tells them from stored ones; -1 means "none" there. */
  private static final AtomicLong IDS = new AtomicLong(-2);

  private Virtual() {}

  static Node node(List<String> labels, Map<String, Object> properties) {
    return entity(
        Node.class,
        properties,
        (method, argument) ->
            switch (method) {
              case "getLabels" -> labels.stream().map(Label::label).toList();
              case "hasLabel" -> argument instanceof Label asked && labels.contains(asked.name());
              default -> null;
            });
  }

  static Relationship relationship(
      Node start, Node end, String type, Map<String, Object> properties) {
    return entity(
        Relationship.class,
        properties,
        (method, argument) ->
            switch (method) {
              case "getStartNode" -> start;
              case "getEndNode" -> end;
              case "getStartNodeId" -> Internals.id(start);
              case "getEndNodeId" -> Internals.id(end);
              case "getNodes" -> new Node[] {start, end};
              case "getOtherNode" -> start.equals(argument) ? end : start;
              case "getType" -> RelationshipType.withName(type);
              case "isType" ->
                  argument instanceof RelationshipType asked && asked.name().equals(type);
              default -> null;
            });
  }

  private interface Answers {
    @Nullable Object to(String method, @Nullable Object argument);
  }

  private static <T extends Entity> T entity(
      Class<T> kind, Map<String, Object> properties, Answers answers) {
    long id = IDS.getAndDecrement();
    return kind.cast(
        Proxy.newProxyInstance(
            Virtual.class.getClassLoader(),
            new Class<?>[] {kind},
            (proxy, method, arguments) -> {
              Object first = arguments == null ? null : arguments[0];
              return switch (method.getName()) {
                case "getId" -> id;
                case "getElementId", "toString" -> Long.toString(id);
                case "hashCode" -> Long.hashCode(id);
                case "equals" -> kind.isInstance(first) && Internals.id(kind.cast(first)) == id;
                case "getAllProperties" -> properties;
                case "getPropertyKeys" -> properties.keySet();
                case "hasProperty" -> properties.containsKey(first);
                case "getProperty" ->
                    properties.getOrDefault(
                        first, arguments != null && arguments.length > 1 ? arguments[1] : null);
                default ->
                    Optional.ofNullable(answers.to(method.getName(), first))
                        .orElseThrow(
                            () ->
                                new UnsupportedOperationException(
                                    "A drawing's entities are not in the database: "
                                        + method.getName()));
              };
            }));
  }
}

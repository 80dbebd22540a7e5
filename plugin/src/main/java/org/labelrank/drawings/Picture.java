package org.labelrank.drawings;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Selection;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;

/** Puts virtual entities together as the row of a drawing. */
final class Picture {
  private Picture() {}

  /** A link of a sketch, from its start to its end. Empty if one of them is not drawn. */
  static Optional<Relationship> link(
      List<@Nullable Node> nodes, Selection.Link link, boolean turned) {
    Node start = nodes.get(turned ? link.to() : link.from());
    Node end = nodes.get(turned ? link.from() : link.to());
    return start == null || end == null
        ? Optional.empty()
        : Optional.of(Virtual.relationship(start, end, "LINK", Map.of("weight", link.weight())));
  }

  /**
   * The nodes start with those of the sketch, which are null where they have been deleted since.
   */
  static GraphRow row(
      Selection.Sketch sketch, List<@Nullable Node> nodes, List<Relationship> relationships) {
    long lost =
        sketch.links().stream()
            .filter(link -> nodes.get(link.from()) == null || nodes.get(link.to()) == null)
            .count();
    return row(
        nodes.stream().filter(Objects::nonNull).toList(),
        relationships,
        sketch.links().size() - lost,
        sketch.allLinks() - lost,
        sketch.leftOut());
  }

  static GraphRow row(
      List<Node> nodes,
      List<Relationship> relationships,
      long linksDrawn,
      long linksTotal,
      long leftOut) {
    Map<String, Object> data = new HashMap<>();
    Stream.<Entity>concat(nodes.stream(), relationships.stream())
        .forEach(
            entity -> {
              Map<String, Object> properties = new TreeMap<>(entity.getAllProperties());
              properties.remove(Captions.KEY);
              data.put(entity.getElementId(), properties);
            });
    return new GraphRow(nodes, relationships, data, linksDrawn, linksTotal, leftOut);
  }
}

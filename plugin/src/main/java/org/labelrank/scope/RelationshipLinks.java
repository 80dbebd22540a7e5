package org.labelrank.scope;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.labelrank.config.Projection;
import org.labelrank.config.Weighting;
import org.labelrank.kernel.Commit;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scan;
import org.labelrank.kernel.Scans;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/** Each relationship of the types in scope is a link. */
final class RelationshipLinks implements LinkSource {
  private final Projection projection;

  /** Empty for all. */
  private final List<String> names;

  private final RelationshipType[] types;
  private final Map<String, Weighting> deciding = new HashMap<>();

  /** Otherwise no read needs to ask for a relationship's type. */
  private final boolean typeMatters;

  /** By weighting: the properties that decide whether a relationship counts, and for how much. */
  private final Map<Weighting, List<String>> properties = new LinkedHashMap<>();

  RelationshipLinks(Projection projection) {
    this.projection = projection;
    for (String type : projection.identity().types())
      deciding.put(
          type,
          projection
              .weighting(type)
              .deciding(projection.identity().decision(type), projection.identity().filter(type)));
    names =
        projection.types().isEmpty()
            ? List.of()
            : Stream.concat(projection.types().stream(), deciding.keySet().stream())
                .distinct()
                .toList();
    types = names.stream().map(RelationshipType::withName).toArray(RelationshipType[]::new);
    typeMatters =
        !deciding.isEmpty()
            || !projection.byType().isEmpty()
            || !projection.excludedTypes().isEmpty();
    Stream.concat(Stream.of(projection.weighting()), projection.byType().values().stream())
        .forEach(
            weighting -> properties.put(weighting, projection.relationshipProperties(weighting)));
  }

  @Override
  public void forAll(Scan scan, Control control, Visitor visitor) {
    for (String type : Census.orAll(names))
      scan.relationships(type, control, relationship -> visit(relationship, visitor));
  }

  @Override
  public void forNode(Node node, Direction direction, Control control, Visitor visitor) {
    Scans.scan(
        types.length == 0
            ? node.getRelationships(direction)
            : node.getRelationships(direction, types),
        control,
        relationship -> visit(relationship, visitor));
  }

  private void visit(Relationship relationship, Visitor visitor) {
    String type = typeMatters ? relationship.getType().name() : null;
    if (type != null && !projection.hasType(type)) return;
    visitor.visit(
        relationship,
        Internals.startId(relationship),
        Internals.endId(relationship),
        type == null
            ? projection.weighting()
            : deciding.getOrDefault(type, projection.weighting(type)),
        null);
  }

  @Override
  public long atMost(Transaction tx) {
    long count = 0;
    for (String label : Census.orAll(projection.labels())) {
      for (String type : Census.orAll(names))
        count += Internals.countRelationships(tx, label, type);
    }
    return count;
  }

  @Override
  public void noteRelationship(String type, long start, long end, boolean deleted, Places places) {
    if (projection.hasType(type)) places.pair(start, end, deleted);
  }

  @Override
  public void noteChanges(Commit commit, Places places) {
    projection
        .identity()
        .filters()
        .forEach(
            (decided, filter) ->
                commit.forRelationshipsThatChanged(
                    filter.properties(),
                    (type, start, end) -> {
                      // A revoked decision is as good as deleted.
                      if (type.equals(decided)) places.pair(start, end, true);
                    }));
    properties.forEach(
        (weighting, keys) ->
            commit.forRelationshipsThatChanged(
                keys,
                (type, start, end) -> {
                  if (projection.weighting(type).equals(weighting))
                    noteRelationship(type, start, end, false, places);
                }));
  }
}

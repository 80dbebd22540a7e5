package org.labelrank.read;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.labelrank.config.Definition;
import org.labelrank.config.OwnNames;
import org.labelrank.config.Projection;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Spelling;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/** Points out the names in a definition that match nothing in the database. */
public final class Warnings {
  private Warnings() {}

  /** {@code weightNamed} says whether the user chose the weight property. */
  public static List<String> about(
      Transaction tx,
      Definition definition,
      boolean weightNamed,
      GraphLoader.Loaded loaded,
      boolean foundSeeds,
      long now) {
    List<String> warnings = new ArrayList<>();
    Projection projection = definition.projection();
    for (String label :
        Stream.concat(projection.labels().stream(), projection.excludedLabels().stream())
            .toList()) {
      if (Internals.countNodes(tx, label) > 0) continue;
      Stream<String> labels =
          names(tx.getAllLabelsInUse(), Label::name)
              .filter(name -> !name.startsWith(OwnNames.LABEL_PREFIX));
      warnings.add(
          "No node has the label '" + label + "'." + Spelling.suggest(label, labels.toList()));
    }
    for (String type :
        Stream.concat(projection.types().stream(), projection.excludedTypes().stream()).toList()) {
      if (Internals.countRelationships(tx, null, type) > 0) continue;
      warnings.add(
          "No relationship has the type '"
              + type
              + "'."
              + Spelling.suggest(
                  type, names(tx.getAllRelationshipTypesInUse(), RelationshipType::name).toList()));
    }
    Node outsider =
        loaded.relationships() > 0 || loaded.outsider() < 0
            ? null
            : Internals.node(tx, loaded.outsider());
    if (outsider != null
        && !outsider.hasLabel(Label.label(OwnNames.COMMUNITY))
        && !new Scope(projection, PropertyConflicts.NONE).admits(outsider.getLabels()))
      warnings.add(otherEnds(outsider));
    String weight = projection.weighting().property();
    if (weight != null && weightNamed && loaded.weighted() == 0 && loaded.relationships() > 0)
      warnings.add(missing(tx, "relationship", weight));
    warnings.addAll(new EmptyMatches(tx, projection, now).warnings(loaded));
    String seed = definition.seedProperty();
    if (seed != null && !foundSeeds) warnings.add(missing(tx, "node", seed));
    return warnings;
  }

  private static String otherEnds(Node outsider) {
    List<String> labels = names(outsider.getLabels(), Label::name).toList();
    return "No relationship counts, because their other ends are out of scope, such as a node "
        + (labels.isEmpty() ? "without a label" : "labelled '" + String.join("', '", labels) + "'")
        + ". Both ends must be in scope: widen nodeLabels.";
  }

  static String missing(Transaction tx, String entity, String property) {
    List<String> others =
        names(tx.getAllPropertyKeys(), key -> key)
            .filter(key -> !key.equals(property) && !OwnNames.isOwnKey(key))
            .toList();
    return "No "
        + entity
        + " in scope has the property '"
        + property
        + "'."
        + Spelling.suggest(property, others);
  }

  private static <T> Stream<String> names(Iterable<T> tokens, Function<T, String> name) {
    return StreamSupport.stream(tokens.spliterator(), false).map(name);
  }
}

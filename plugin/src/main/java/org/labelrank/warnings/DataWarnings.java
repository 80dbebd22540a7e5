package org.labelrank.warnings;

import static org.labelrank.warnings.Warnings.missing;
import static org.labelrank.warnings.Warnings.names;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.labelrank.config.Definition;
import org.labelrank.config.OwnNames;
import org.labelrank.config.Projection;
import org.labelrank.config.Weighting;
import org.labelrank.engine.ClassicParameters;
import org.labelrank.engine.KeyFaults;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Options;
import org.labelrank.scope.OddValues;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.scope.Sightings;
import org.labelrank.values.Filter;
import org.labelrank.values.Scalar;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/** The warnings that rest on what a model has read. */
final class DataWarnings {
  private final Transaction tx;
  private final Definition definition;
  private final Projection projection;
  private final Findings found;
  private final List<String> warnings = new ArrayList<>();

  DataWarnings(Transaction tx, Definition definition, Findings found) {
    this.tx = tx;
    this.definition = definition;
    this.found = found;
    projection = definition.projection();
  }

  List<String> all(boolean weightNamed) {
    try {
      aboutNodes();
      if (definition.hasKeys()) aboutKeys(found.keyFaults());
      if (!found.linked()) aboutMissingLinks();
    } catch (NotFoundException ignored) {
      // The node that served as an example has just been deleted.
    }
    aboutWeights(weightNamed);
    warnings.addAll(new TimeWarnings(tx, projection, found).all());
    warnings.addAll(new ValueWarnings(tx, projection, found.sightings()).all());
    aboutTheResult();
    return warnings;
  }

  private void aboutTheResult() {
    List<String> ends =
        found.lostDecision().stream()
            .flatMap(id -> Stream.ofNullable(Internals.node(tx, id)))
            .map(Node::getElementId)
            .toList();
    if (found.lostDecisions() > 0)
      warnings.add(
          found.lostDecisions()
              + (found.lostDecisions() == 1
                  ? " decision under 'keepTogether' loses"
                  : " decisions under 'keepTogether' lose")
              + " to 'keepApart', 'mustAgree', 'mustDiffer' or 'maxDegree'"
              + (ends.size() < 2
                  ? "."
                  : ", such as that between the nodes with element ids '"
                      + String.join("' and '", ends)
                      + "'."));
    if (found.doubled()
        && definition.parameters() instanceof ClassicParameters classic
        && classic.restartShare() == ClassicParameters.NEVER)
      warnings.add(
          "The graph's weight has doubled since the last run over all nodes, and classic's updates fall behind a fresh run. Call detect with 'restartShare', such as 0.2.");
    // With two levels there is none to spare: without the second, every group id would end.
    for (int level :
        found.linked() && definition.levels() > 2 ? found.repeatedLevels() : List.<Integer>of())
      warnings.add(
          "Level "
              + level
              + " only repeats level "
              + (level - 1)
              + ". Use fewer 'levels', or a smaller 'maxGroupSize'.");
  }

  private void aboutNodes() {
    Sightings seen = found.sightings();
    String tenant = projection.tenantProperty();
    if (found.nodes() == 0) {
      if (tenant != null && !seen.values.containsKey(tenant))
        warnings.add(missing(tx, "node", tenant));
    }
    seen.forVerdicts(
        (key, entity, verdicts) -> warnings.addAll(explain(tx, key, entity, verdicts)));
    // A filter that nothing passes has its own warning.
    seen.forVerdicts(
        (key, entity, verdicts) ->
            aboutOddValues(key, entity, verdicts.anyPassed ? verdicts.oddValues : List.of()));
    seen.figureOddities.forEach(
        (name, oddValues) -> aboutOddValues("figures." + name, "member", oddValues));
    warnings.addAll(new RuleWarnings(definition).aboutTypes(seen.values));
    for (String property :
        found.nodes() == 0 ? List.<String>of() : projection.values().properties()) {
      if (!seen.values.containsKey(property)) warnings.add(missing(tx, "member", property));
    }
    if (found.blankTenant())
      warnings.add(
          "Some nodes have blank text under '"
              + tenant
              + "'. Together they form a tenant of their own. Remove the property to leave them out.");
    for (String label :
        found.nodes() == 0 ? Set.<String>of() : new TreeSet<>(seen.filteredLabels)) {
      if (!seen.labels.containsKey(label)
          && (projection.labels().isEmpty() || projection.labels().contains(label))
          && Internals.countNodes(tx, label) > 0)
        warnings.add(
            "'nodeFilter' removes every node with the label '"
                + label
                + "'. To filter only some labels, give 'nodeLabels' as a map, such as {Account: {filter: {...}}, "
                + label
                + ": {}}.");
    }
    for (List<Object> pair : found.lookalikes())
      warnings.add(
          "The tenants "
              + Options.show(pair.get(0))
              + " and "
              + Options.show(pair.get(1))
              + " differ only in type, case or outer spaces. They are separate, and no relationship between them counts.");
    String label = definition.mirror().label();
    Long example = label == null ? null : seen.labels.get(label);
    if (example != null
        && (labelsOfUsersNode(example).contains(label)
            || Internals.countNodes(tx, label) > Internals.countNodes(tx, OwnNames.COMMUNITY)))
      warnings.add(
          "Nodes of your own with the communityLabel '"
              + label
              + "' are in scope, and count as members. Choose another label, or add it to 'excludeLabels'.");
  }

  private void aboutKeys(KeyFaults faults) {
    String lost = ". Such a node goes by its internal id, and loses its ids in a reload.";
    List<String> properties = projection.keyProperty().properties();

    if (faults.keyless() > 0
        && faults.keyless() == found.nodes()
        && names(tx.getAllPropertyKeys(), key -> key).noneMatch(properties::contains))
      warnings.add(missing(tx, "node", properties.get(0)));
    else if (faults.keyless() > 0)
      warnings.add(
          counted(faults.keyless(), "node")
              + " no text or whole number under 'keyProperty'"
              + example(faults.keylessNode())
              + lost);
    if (faults.duplicates() > 0)
      warnings.add(
          counted(faults.duplicates(), "node")
              + " a key that another node has"
              + example(faults.duplicateNode())
              + lost);
  }

  private String example(long id) {
    Node node = Internals.node(tx, id);
    if (node == null) return "";
    Object key = projection.keyProperty().read(node);
    return ", such as the node with element id '"
        + node.getElementId()
        + "'"
        + (key == null ? "" : " and the key " + Options.show(key));
  }

  private void aboutOddValues(String key, String entity, List<OddValues> all) {
    Set<String> told = new HashSet<>();
    for (OddValues oddValues : all) {
      OddValues.Found some = oddValues.find(tx);
      String property = oddValues.property();
      if (some != null && told.add(property + some.reason()))
        warnings.add(
            "In '"
                + key
                + "', "
                + counted(some.count(), entity)
                + " a value that "
                + some.reason()
                + ", such as "
                + property
                + " = "
                + Options.show(some.example())
                + ".");
    }
  }

  static String counted(long count, String entity) {
    return count
        + " "
        + (count == 1 ? entity + " has" : entity.replace(" or ", "s or ") + "s have");
  }

  private void aboutMissingLinks() {
    Sightings seen = found.sightings();
    List<String> labels = labelsOfUsersNode(seen.outsider);
    if (!seen.anyRelationship && isOutside(seen.outsider))
      warnings.add(
          "No relationship counts, because their other ends are out of scope, such as a node "
              + (labels.isEmpty()
                  ? "without a label"
                  : "labelled '" + String.join("', '", labels) + "'")
              + ". Both ends must be in scope: widen nodeLabels.");

    if (found.allTenantsAlone())
      warnings.add(
          "No relationship counts, because no two nodes have the same '"
              + projection.tenantProperty()
              + "'.");
    if (found.anyHub())
      warnings.add(
          "No relationship counts, because each has an end with more neighbours than 'maxDegree' allows.");
  }

  private void aboutWeights(boolean weightNamed) {
    if (!found.linked()) return;
    Set<Weighting> weighted = found.sightings().weighted;
    projection
        .linkNodes()
        .forEach(
            (label, own) -> {
              String property = own.weighting().property();
              if (property != null
                  && !property.equals(projection.weighting().property())
                  && !weighted.contains(own.weighting())
                  && Internals.countNodes(tx, label) > 0)
                warnings.add(missing(tx, label + " node", property));
            });
    String weight = projection.weighting().property();
    if (weight != null
        && (weightNamed || !weight.equals(Weighting.DEFAULTS.property()))
        && weighted.isEmpty()) warnings.add(missing(tx, "relationship", weight));
    projection
        .byType()
        .forEach(
            (type, own) -> {
              if (own.property() != null
                  && !own.property().equals(weight)
                  && !weighted.contains(own)
                  && Internals.countRelationships(tx, null, type) > 0)
                warnings.add(missing(tx, type + " relationship", own.property()));
            });
  }

  /** Why nothing has passed the filter, if that is so. */
  static List<String> explain(
      Transaction tx, String key, String entity, Sightings.Verdicts verdicts) {
    List<String> warnings = new ArrayList<>();
    if (verdicts.anyPassed || !verdicts.anyFailed) return warnings;
    List<Filter.Test> failed =
        verdicts.filter.tests().stream().filter(test -> !verdicts.held.contains(test)).toList();
    if (failed.isEmpty())
      warnings.add("No " + entity + " passes all the tests in '" + key + "' at once.");
    for (Filter.Test test : failed) {
      Object value = verdicts.examples.get(test.property());
      Object operand =
          test.operator().equals("in")
                  && test.operand() instanceof List<?> choices
                  && !choices.isEmpty()
              ? choices.get(0)
              : test.operand();
      String cause =
          value == null
              ? missing(tx, entity, test.property())
              : "One has "
                  + test.property()
                  + " = "
                  + Options.show(value)
                  + (Scalar.type(value).equals(Scalar.type(operand))
                      ? "."
                      : ", which is "
                          + Scalar.type(value)
                          + ", and the filter has "
                          + Scalar.type(operand)
                          + ".");
      warnings.add(
          "No "
              + entity
              + " passes the test of '"
              + test.property()
              + "' in '"
              + key
              + "'. "
              + cause);
    }
    return warnings;
  }

  /** Whether it is a user's node whose labels keep it out of the scope. */
  private boolean isOutside(long id) {
    Node node = id < 0 ? null : Internals.node(tx, id);
    return node != null
        && !node.hasLabel(Label.label(OwnNames.COMMUNITY))
        && !Scope.hasAny(node, projection.linkNodes().keySet())
        && !new Scope(projection, PropertyConflicts.NONE).admits(node.getLabels());
  }

  private List<String> labelsOfUsersNode(long id) {
    Node node = id < 0 ? null : Internals.node(tx, id);
    List<String> labels = node == null ? List.of() : names(node.getLabels(), Label::name).toList();
    return labels.contains(OwnNames.COMMUNITY) ? List.of() : labels;
  }
}

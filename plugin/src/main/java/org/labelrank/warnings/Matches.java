package org.labelrank.warnings;

import java.util.List;
import java.util.Set;
import org.labelrank.config.Name;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scan;
import org.labelrank.kernel.Scans;
import org.labelrank.options.Spelling;
import org.labelrank.scope.LinkSource;
import org.labelrank.scope.Scope;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.Transaction;

/** Tells whether the database has anything under a name that a model reads. */
record Matches(Transaction tx) {
  /** At once. A property passes if any entity has ever had it. */
  boolean mayMatch(Name name) {
    return switch (name.role().kind) {
      case LABEL -> Internals.countNodes(tx, name.text()) > 0;
      case TYPE -> Internals.countRelationships(tx, null, name.text()) > 0;
      default -> Internals.isPropertyKey(tx, name.text());
    };
  }

  /**
   * For a property, it looks through the scope's labels and types until it finds one that has it.
   */
  boolean match(Name name, Scope scope, Control control) {
    if (!mayMatch(name)) return false;
    return switch (name.role().kind) {
      case LABEL, TYPE -> true;
      case NODE_PROPERTY -> onANode(name.text(), scope, control);
      case LINK_PROPERTY -> onALink(name.text(), scope, control);
      case ANY_PROPERTY ->
          onANode(name.text(), scope, control) || onALink(name.text(), scope, control);
    };
  }

  private boolean onANode(String property, Scope scope, Control control) {
    return Scans.<Node>any(
        each -> scope.forCandidates(Scan.whole(tx), control, each),
        node -> node.hasProperty(property) && scope.admits(node.getLabels()));
  }

  private boolean onALink(String property, Scope scope, Control control) {
    return Scans.<Entity>any(
        each ->
            LinkSource.of(scope)
                .forEach(
                    source ->
                        source.forAll(
                            Scan.whole(tx),
                            control,
                            (carrier, start, end, weighting, fault) -> each.accept(carrier))),
        carrier -> carrier.hasProperty(property));
  }

  /** Says that nothing has the name, and offers one that is near. */
  String miss(Name name) {
    return switch (name.role().kind) {
      case LABEL ->
          "No node has the label '"
              + name.text()
              + "'."
              + Spelling.suggest(
                  name.text(),
                  Warnings.names(tx.getAllLabelsInUse(), Label::name)
                      .filter(label -> !label.startsWith(OwnNames.LABEL_PREFIX))
                      .toList());
      case TYPE ->
          "No relationship has the type '"
              + name.text()
              + "'."
              + Spelling.suggest(name.text(), types());
      case NODE_PROPERTY ->
          Warnings.missing(
              tx,
              Set.of(Name.Role.COMPARED, Name.Role.FIGURE, Name.Role.SINCE).contains(name.role())
                  ? "member"
                  : "node",
              name.text());
      case LINK_PROPERTY -> Warnings.missing(tx, "relationship", name.text());
      case ANY_PROPERTY -> Warnings.missing(tx, "node or relationship", name.text());
    };
  }

  List<String> types() {
    return Warnings.names(tx.getAllRelationshipTypesInUse(), RelationshipType::name).toList();
  }
}

package org.labelrank.scope;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.kernel.Scans;
import org.labelrank.options.Refusal;
import org.labelrank.options.Spelling;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * The other models that write one of a model's properties, on other labels.
 *
 * @param seniorLabels those of the older ones, which keep a node that gains both models' labels
 */
public record PropertyConflicts(
    Set<String> labels, Set<String> seniorLabels, Set<String> properties) {
  public static final PropertyConflicts NONE = new PropertyConflicts(Set.of(), Set.of(), Set.of());

  public static PropertyConflicts of(Definition definition, long createdAt, List<Header> models) {
    Set<String> labels = new HashSet<>();
    Set<String> seniorLabels = new HashSet<>();
    Set<String> properties = new HashSet<>();
    for (Header other : sharing(definition, models)) {
      labels.addAll(other.definition().projection().labels());
      properties.addAll(other.definition().properties());
      int order = Long.compare(other.createdAt(), createdAt);
      if (order < 0 || (order == 0 && other.definition().name().compareTo(definition.name()) < 0)) {
        seniorLabels.addAll(other.definition().projection().labels());
      }
    }
    return new PropertyConflicts(labels, seniorLabels, properties);
  }

  /** Refuses a definition that would write another model's property on the same nodes. */
  public static void checkClaim(Transaction tx, Definition definition, List<Header> models) {
    List<String> mine = definition.projection().labels();
    for (Header other : sharing(definition, models)) {
      List<String> theirs = other.definition().projection().labels();
      if (mine.isEmpty()
          || theirs.isEmpty()
          || !Collections.disjoint(mine, theirs)
          || shareANode(tx, definition, theirs)) {
        String property =
            definition.properties().stream()
                .filter(other.definition().properties()::contains)
                .findFirst()
                .orElseThrow();
        throw new Refusal(
            "The model '"
                + other.definition().name()
                + "' already writes '"
                + property
                + "' on these nodes."
                + (models.stream()
                        .anyMatch(each -> each.definition().name().equals(definition.name()))
                    ? ""
                    : suggestName(definition, other))
                + " Choose another writeProperty or membershipProperty, or drop that model.");
      }
    }
  }

  private static String suggestName(Definition definition, Header other) {
    String near = Spelling.suggest(definition.name(), List.of(other.definition().name()));
    return near.isEmpty() ? "" : " There is no model named '" + definition.name() + "'." + near;
  }

  private static boolean shareANode(Transaction tx, Definition definition, List<String> theirs) {
    return Scans.<Node>any(
        each -> new Scope(definition.projection(), NONE).forNodes(tx, Control.NONE, each),
        node -> Scope.hasAny(node, theirs));
  }

  private static List<Header> sharing(Definition definition, List<Header> models) {
    return models.stream()
        .filter(other -> !other.definition().name().equals(definition.name()))
        .filter(
            other ->
                !Collections.disjoint(other.definition().properties(), definition.properties()))
        .toList();
  }
}

package org.labelrank.read;

import java.util.List;
import org.labelrank.config.Definition;
import org.labelrank.config.Projection;
import org.labelrank.scope.Scope;

/**
 * What a model looks for in each commit. It is worked out once, since users' threads pay for the
 * look.
 *
 * @param decidingLabels those that can move a node in or out, or change its traits
 * @param outsideLabels those that keep a node out of the graph
 * @param nodeProperties those that can take a node in or out, or to another tenant
 * @param traitProperties those that change a node's traits, and not whether it is in scope
 * @param keyProperties those that hold keys
 */
record Watchlist(
    List<String> decidingLabels,
    List<String> outsideLabels,
    List<String> nodeProperties,
    List<String> traitProperties,
    List<String> keyProperties) {
  static Watchlist of(Scope scope) {
    Projection projection = scope.projection();
    return new Watchlist(
        scope.decidingLabels(),
        projection.outsideLabels(),
        projection.nodeProperties(),
        Definition.keys(projection.watched(), projection.values().properties()),
        projection.keyProperty().properties());
  }
}

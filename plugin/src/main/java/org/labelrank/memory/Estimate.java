package org.labelrank.memory;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Orientation;
import org.labelrank.config.Projection;
import org.labelrank.graph.Graph;
import org.labelrank.options.Refusal;
import org.labelrank.partition.Footprint;
import org.labelrank.scope.Census;
import org.labelrank.scope.Scope;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Transaction;

/**
 * The heap that a detect needs at its peak, and that the model then keeps.
 *
 * @param weights the part of both that is saved if all links have one weight
 */
public record Estimate(Census census, long peak, long retained, long weights) {
  public static Estimate of(Census census, Definition definition) {
    Projection projection = definition.projection();
    boolean bothWays =
        projection.directed()
            && Stream.concat(
                    projection.types().isEmpty()
                        ? Stream.of(projection.weighting("*"))
                        : Stream.empty(),
                    projection.byType().values().stream())
                .anyMatch(each -> each.orientation() == Orientation.UNDIRECTED);
    long entries = (bothWays ? 4 : 2) * census.relationships();
    long beside =
        (projection.window() == null ? 0 : 12 * census.relationships())
            + ((projection.tenantProperty() == null ? 0L : 20L)
                    + (projection.maxDegree() == Projection.ANY_DEGREE ? 0 : 28))
                * census.nodes();
    boolean directed = definition.projection().directed();
    return new Estimate(
        census,
        beside
            + Footprint.peak(
                census.nodes(), entries, directed, definition.parameters(), definition.levels()),
        beside
            + Footprint.retained(
                census.nodes(), entries, directed, definition.parameters(), definition.levels()),
        Footprint.weights(entries));
  }

  /** Reserves the memory for loading the scope, or refuses before anything is allocated. */
  public static Census admit(
      Transaction tx, Scope scope, Definition definition, long now, Control control) {
    Estimate estimate = of(Census.atMost(tx, scope), definition);
    if (!estimate.fits()) estimate = of(Census.exact(tx, scope, now, control), definition);
    String excess = estimate.excess();
    if (excess != null) throw new Refusal(excess);
    control.need(estimate.peak);
    return estimate.census;
  }

  public boolean fits() {
    return excess() == null && peak <= MemoryBudget.HEAP.available(peak);
  }

  @Nullable String excess() {
    if (census.nodes() <= Graph.MAX_NODES && census.relationships() <= Graph.MAX_LINKS) return null;
    return "The scope has "
        + census.nodes()
        + " nodes and "
        + census.relationships()
        + " relationships, but a model holds at most "
        + Graph.MAX_NODES
        + " and "
        + Graph.MAX_LINKS
        + ". Narrow nodeLabels or relationshipTypes.";
  }
}

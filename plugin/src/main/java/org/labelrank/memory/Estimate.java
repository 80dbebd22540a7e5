package org.labelrank.memory;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Orientation;
import org.labelrank.config.Projection;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Footprint;
import org.labelrank.options.Refusal;
import org.labelrank.scope.Census;
import org.labelrank.scope.Scope;
import org.labelrank.scope.Shape;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Transaction;

/** The heap that a detect needs at its peak, and that the model then keeps. */
public record Estimate(Census census, long peak, long retained) {
  /** The first factor of each is measured, in bytes. */
  public static Estimate of(Census census, Shape shape, Definition definition) {
    Projection projection = definition.projection();
    boolean directed = projection.directed();
    boolean bothWays =
        directed
            && Stream.concat(
                    projection.types().isEmpty()
                        ? Stream.of(projection.weighting("*"))
                        : Stream.empty(),
                    projection.weightings().skip(1))
                .anyMatch(each -> each.orientation() == Orientation.UNDIRECTED);
    long nodes = census.nodes();
    long entries = (bothWays ? 4 : 2) * census.relationships();
    Footprint engine = new Footprint(nodes, entries, directed, definition.method());
    long communities = engine.communities(shape.components());
    long beside =
        Footprint.COMMUNITY_BYTES * communities
            + (definition.mirror().label() == null ? 0 : 64 * communities)
            + (projection.window() == null ? 0 : 12 * census.relationships())
            + (projection.tenantProperty() == null ? 0 : 20 * nodes + 200 * shape.tenants())
            + (definition.returningIds() ? Footprint.MERGE_BYTES * communities : 0)
            + (definition.hasKeys() ? 22 * nodes : 0)
            + (projection.hasMaxDegree() ? 32 * nodes : 0)
            + (projection.watched().isEmpty()
                ? 0
                : 4 * nodes + (long) (24 * shape.watchedShare() * census.relationships()))
            + 48 * shape.hiddenNodes()
            + (projection.identity().types().isEmpty() ? 0 : 16 * nodes)
            + 24 * nodes * projection.identity().properties().size()
            + (long)
                (nodes
                    * (Double.isNaN(shape.valueBytes())
                        ? 8 * projection.values().width()
                        : shape.valueBytes()))
            + engine.tallies(communities);
    // While the nodes are read, each has its values in a list of its own.
    long reading =
        projection.values().width() == 0 ? 0 : (80 + 24L * projection.values().width()) * nodes;
    return new Estimate(
        census,
        beside + Math.max(engine.peak(), reading),
        beside + engine.retained() - (shape.equalWeights() ? engine.weights() : 0));
  }

  private static Estimate of(Census census, Definition definition) {
    return of(census, Shape.of(census), definition);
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
    if (census.nodes() <= BulkLoad.MAX_NODES && census.relationships() <= BulkLoad.MAX_LINKS)
      return null;
    return "The scope has "
        + census.nodes()
        + " nodes and "
        + census.relationships()
        + " relationships, but a model holds at most "
        + BulkLoad.MAX_NODES
        + " and "
        + BulkLoad.MAX_LINKS
        + ". Narrow nodeLabels or relationshipTypes.";
  }
}

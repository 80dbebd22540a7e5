package org.labelrank.memory;

import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Refusal;
import org.labelrank.graph.Graph;
import org.labelrank.partition.Footprint;
import org.labelrank.read.Census;
import org.labelrank.read.Scope;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Transaction;

/** The heap that a detect needs at its peak, and that the model then keeps. */
public record Estimate(Census census, long peak, long retained) {
  public static Estimate of(Census census, Definition definition) {
    long entries = 2 * census.relationships();
    boolean directed = definition.projection().directed();
    return new Estimate(
        census,
        Footprint.peak(
            census.nodes(), entries, directed, definition.parameters(), definition.levels()),
        Footprint.retained(
            census.nodes(), entries, directed, definition.parameters(), definition.levels()));
  }

  /** Reserves the memory for loading the scope, or refuses before anything is allocated. */
  public static Census admit(Transaction tx, Scope scope, Definition definition, Control control) {
    Estimate estimate = of(Census.atMost(tx, scope), definition);
    if (!estimate.fits()) estimate = of(Census.exact(tx, scope, control), definition);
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

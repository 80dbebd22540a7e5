package org.labelrank.live;

import java.util.HashMap;
import java.util.Map;
import org.labelrank.engine.ComponentParameters;
import org.labelrank.engine.Placement;
import org.labelrank.kernel.Internals;
import org.labelrank.model.Model;
import org.labelrank.scope.Neighbourhood;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * Places nodes by their links as one transaction sees them. The database is read first, so that
 * only the choice holds updates off.
 */
public final class Preview {
  private final ModelCalls calls;
  private final Model seen;
  private final Neighbourhood neighbourhood;

  /** New nodes that are linked to each other end in one component, so they share one search. */
  private final Map<Long, Placement> placed = new HashMap<>();

  Preview(ModelCalls calls, Model seen, Transaction tx, Control caller) {
    this.calls = calls;
    this.seen = seen;
    neighbourhood = new Neighbourhood(tx, seen.inbox().scope, caller);
  }

  public Placement of(Node node) {
    long id = Internals.id(node);
    Placement known = placed.get(id);
    if (known != null) return known;
    // Under rules about identity, a new neighbour need not end in the node's component.
    boolean transitive =
        seen.definition().parameters() instanceof ComponentParameters
            && !seen.definition().projection().identity().rules().any();
    Neighbourhood.Reach reach = neighbourhood.of(node, other -> transitive && isNew(other));
    reach.weights().keySet().removeIf(seen.inbox()::wasDeleted);
    Placement.Candidate candidate =
        new Placement.Candidate(
            id,
            reach.weights(),
            reach.members(),
            neighbourhood.decisions(node),
            neighbourhood.values(node));
    Placement placement =
        calls.read(seen.definition().name(), (view, definition) -> Placement.of(view, candidate));
    if (isNew(id)) reach.passed().forEach(each -> placed.put(each, placement));
    return placement;
  }

  private boolean isNew(long node) {
    return !seen.view().contains(node) || seen.inbox().wasDeleted(node);
  }
}

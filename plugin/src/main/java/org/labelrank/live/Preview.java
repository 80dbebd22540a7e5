package org.labelrank.live;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.ComponentParameters;
import org.labelrank.engine.Placement;
import org.labelrank.kernel.Internals;
import org.labelrank.model.Model;
import org.labelrank.options.Refusal;
import org.labelrank.scope.Neighbourhood;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * Places nodes by their links as one transaction sees them. The database is read first, so that
 * only the choice holds updates off.
 */
public final class Preview {
  /** {@code placement} is null out of scope, and {@code reason} unless the node gets no id. */
  public record Answer(@Nullable Placement placement, @Nullable String reason) {}

  private final ModelCalls calls;
  private final Model seen;
  private final Neighbourhood neighbourhood;

  /** New nodes that are linked to each other end in one component, so they share one search. */
  private final Map<Long, Answer> placed = new HashMap<>();

  Preview(ModelCalls calls, Model seen, Transaction tx, Control caller) {
    this.calls = calls;
    this.seen = seen;
    neighbourhood = new Neighbourhood(tx, seen.inbox().scope, caller);
  }

  public Answer of(Node node) {
    long id = Internals.id(node);
    Answer known = placed.get(id);
    if (known != null) return known;
    String exclusion = seen.inbox().scope.exclusion(node);
    if (exclusion != null) return new Answer(null, "The node " + exclusion + ".");
    // Under rules about identity, a new neighbour need not end in the node's component.
    boolean transitive =
        seen.definition().parameters() instanceof ComponentParameters
            && !seen.definition().projection().identity().rules().any();
    Neighbourhood.Reach reach = neighbourhood.of(node, other -> transitive && isNew(other));
    reach.weights().keySet().removeIf(seen.inbox()::wasDeleted);
    Placement.Candidate candidate =
        new Placement.Candidate(
            id, reach.weights(), reach.members(), neighbourhood.decisions(node), reach.values());
    Placement placement =
        calls.read(
            seen.definition().name(),
            (view, definition) -> {
              // The values were read for the figures that the model had when the call began.
              if (!definition.projection().values().equals(seen.definition().projection().values()))
                throw new Refusal("The model's figures have changed during this call. Ask again.");
              return Placement.of(view, candidate);
            });
    Answer answer = new Answer(placement, reason(placement.obstacle(), node, reach.hub()));
    if (isNew(id)) reach.passed().forEach(each -> placed.put(each, answer));
    return answer;
  }

  private static @Nullable String reason(
      Placement.@Nullable Obstacle obstacle, Node node, @Nullable Node hub) {
    if (obstacle == null) return null;
    if (node.equals(hub))
      return "The node has more neighbours than its 'maxDegree' allows, so its links do not count.";
    if (hub != null && obstacle == Placement.Obstacle.NO_LINKS)
      return "Its neighbour with element id '"
          + hub.getElementId()
          + "' has more neighbours than its 'maxDegree' allows, and no other link leads to a community.";
    return switch (obstacle) {
      case NO_LINKS -> "No link leads to a community, so it would start one.";
      case DECISIONS ->
          "'keepApart', 'mustAgree' or 'mustDiffer' keeps it out of every community that it is linked to.";
      case WEAK_LINKS -> "Its links are too weak to join any community, so it would start one.";
      case TOO_SMALL -> "Its community would have fewer members than 'minCommunitySize'.";
    };
  }

  private boolean isNew(long node) {
    return !seen.view().contains(node) || seen.inbox().wasDeleted(node);
  }
}

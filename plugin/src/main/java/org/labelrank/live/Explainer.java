package org.labelrank.live;

import static org.labelrank.api.CommunityTable.NO_ID;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Identity;
import org.labelrank.engine.Explanation;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.memory.Job;
import org.labelrank.scope.Bundle;
import org.labelrank.scope.Scope;
import org.labelrank.scope.Trail;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * Tells one caller why two nodes are in one community, or are not. The model finds the way, and the
 * database then gives its relationships.
 */
public final class Explainer {
  /** {@code reason} is null if they are together and have a path. */
  public record Answer(
      boolean together, @Nullable String reason, @Nullable Trail path, @Nullable Double weakest) {}

  private static final int ATTEMPTS = 3;

  private final ModelCalls calls;
  private final String name;
  private final Scope scope;
  private final Transaction tx;

  Explainer(ModelCalls calls, String name, Scope scope, Transaction tx) {
    this.calls = calls;
    this.name = name;
    this.scope = scope;
    this.tx = tx;
  }

  /** {@code level} chooses among the model's levels. */
  public Answer of(Node a, Node b, ToIntFunction<View> level, Job job) {
    for (Node node : List.of(a, b)) {
      String exclusion = scope.exclusion(node);
      if (exclusion != null) return apart(describe(Internals.id(node)) + " " + exclusion + ".");
    }
    if (!Objects.equals(scope.tenant(a), scope.tenant(b)))
      return apart(
          "They have different tenants under '" + scope.projection().tenantProperty() + "'.");
    for (int attempt = 1; ; attempt++) {
      Optional<Explanation> found =
          calls.read(
              name,
              (view, definition, pause) -> {
                int at = level.applyAsInt(view);
                return view.idOf(Internals.id(a), at) == NO_ID
                        || view.idOf(Internals.id(b), at) == NO_ID
                    ? Optional.empty()
                    : Optional.of(
                        Explanation.of(view, Internals.id(a), Internals.id(b), at, job, pause));
              });
      if (found.isEmpty()) return apart("One of them waits for an update.");
      Explanation why = found.get();
      Trail path = Trail.along(why.path(), tx, scope, job);
      boolean together = why.cause() == Explanation.Cause.TOGETHER;
      // An update between two slices of the search, or a commit after it, can have broken the path.
      if (path == null && (together || why.path().length > 0) && attempt < ATTEMPTS) continue;
      return new Answer(
          together,
          together && path != null ? null : reason(why),
          path,
          path == null || Double.isNaN(why.weakest()) ? null : why.weakest());
    }
  }

  private static Answer apart(String reason) {
    return new Answer(false, reason, null, null);
  }

  private String reason(Explanation why) {
    Identity identity = scope.projection().identity();
    return switch (why.cause()) {
      case TOGETHER ->
          why.path().length > 0
              ? "Their links have changed since the last update."
              : "No path joins them inside their community.";
      case VETO ->
          "A decision keeps them apart: the "
              + vetoType(why.named())
              + " relationship between the nodes with element ids '"
              + elementId(why.named()[0])
              + "' and '"
              + elementId(why.named()[1])
              + "'.";
      case VALUES ->
          "A decision keeps them apart: their communities have "
              + (why.rule() < identity.agree().size()
                  ? "different values under 'mustAgree'"
                  : "an equal value under 'mustDiffer'")
              + ", for the property '"
              + identity.properties().get(why.rule())
              + "'.";
      case HUB ->
          "Only nodes over their 'maxDegree' join them, such as the one with element id '"
              + elementId(why.named()[0])
              + "'.";
      case NO_LINKS -> "No links join them.";
      case WEAK_LINKS -> "The method found the links between them too weak.";
    };
  }

  private String vetoType(long[] ends) {
    List<String> types = scope.projection().identity().apart();
    return Bundle.between(tx, scope, ends[0], ends[1], Integer.MAX_VALUE).keySet().stream()
        .map(Bundle::type)
        .filter(types::contains)
        .findFirst()
        .orElse(String.join(" or ", types));
  }

  private String describe(long node) {
    return "The node with element id '" + elementId(node) + "'";
  }

  private String elementId(long node) {
    return Internals.elementId(calls.db(), node);
  }
}

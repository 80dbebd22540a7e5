package org.labelrank.engine;

import static org.labelrank.engine.CommunityTable.NO_ID;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.function.LongToDoubleFunction;

/**
 * Where a node would go by some links, if nothing else moved.
 *
 * @param ids coarsest first; empty if it would start a community
 * @param memberships the shares of its weight at level 0, its own first
 */
public record Placement(long[] ids, List<Membership> memberships) {
  /** {@code links} are its weights by neighbour. The node need not be in the graph. */
  public static Placement of(View view, long node, Map<Long, Double> links, int maxGroupSize) {

    Map<Long, Double> top = weights(view, links, 0, other -> true);
    double degree = links.values().stream().mapToDouble(Double::doubleValue).sum();
    LevelIds ledger = view.ids(0);
    Method method = view.engine().method;
    // All components that the node reaches will merge, so it gets the id that survives.
    boolean oldestWins =
        method.survivor() == Survivor.OLDEST && method.parameters() instanceof ComponentParameters;
    long chosen =
        best(
            top,
            id ->
                oldestWins
                    ? 1.0 / view.row(id).created()
                    : view.engine()
                        .variant
                        .attraction(
                            ledger.find(id),
                            top.getOrDefault(id, 0.0),
                            degree,
                            id == view.idOf(node, 0)
                                ? view.graph().degrees().total(view.slot(node))
                                : 0));
    if (chosen == NO_ID || !ledger.isWritten(ledger.find(chosen)))
      return new Placement(new long[0], List.of());

    int last = view.levels() - 1;
    LevelIds finest = view.ids(last);
    Map<Long, Double> groups = weights(view, links, last, other -> view.idOf(other, 0) == chosen);
    long group =
        last == 0
            ? chosen
            : best(
                groups,
                id ->
                    id == view.finestIdOf(node)
                            || finest.partition().size(finest.find(id)) < maxGroupSize
                        ? groups.getOrDefault(id, 0.0)
                        : -1);
    double shown =
        top.keySet().stream()
            .mapToLong(Long::longValue)
            .filter(id -> id == chosen || view.community(id) != null)
            .mapToDouble(id -> top.getOrDefault(id, 0.0))
            .sum();
    return new Placement(
        group == NO_ID
            ? new long[] {chosen}
            : view.shownIds(view.idAt(finest.partition().anyMember(finest.find(group)))),
        top.keySet().stream()
            .mapToLong(Long::longValue)
            .filter(id -> id == chosen || view.community(id) != null)
            .mapToObj(id -> new Membership(id, top.getOrDefault(id, 0.0) / shown))
            .sorted(
                Comparator.comparing((Membership each) -> each.communityId() != chosen)
                    .thenComparingDouble(each -> -each.probability())
                    .thenComparingLong(Membership::communityId))
            .toList());
  }

  private static Map<Long, Double> weights(
      View view, Map<Long, Double> links, int level, LongPredicate counts) {
    Map<Long, Double> weights = new TreeMap<>();
    links.forEach(
        (other, weight) -> {
          if (counts.test(other)) weights.merge(view.idOf(other, level), weight, Double::sum);
        });
    weights.remove(NO_ID);
    return weights;
  }

  /** Ties go to the older id, as in a merge. NO_ID if every score is negative. */
  private static long best(Map<Long, Double> candidates, LongToDoubleFunction score) {
    return candidates.keySet().stream()
        .mapToLong(Long::longValue)
        .filter(id -> score.applyAsDouble(id) >= 0)
        .reduce((a, b) -> score.applyAsDouble(b) > score.applyAsDouble(a) ? b : a)
        .orElse(NO_ID);
  }
}

package org.labelrank.engine;

import static org.labelrank.engine.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.function.LongToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.decisions.Enforcer;
import org.labelrank.graph.Decisions;

/**
 * Where a node would go by some links, if nothing else moved.
 *
 * @param ids coarsest first; empty if it would start a community
 * @param memberships the shares of its weight at level 0, its own first
 */
public record Placement(long[] ids, List<Membership> memberships) {
  private static final Placement NOWHERE = new Placement(new long[0], List.of());

  /**
   * A node that need not be in the graph.
   *
   * @param links its weights by neighbour
   * @param members how many members it brings, itself included
   * @param decisions by neighbour, as the bits of {@link IdentityRules}
   * @param values its {@link Traits#values}
   */
  public record Candidate(
      long node,
      Map<Long, Double> links,
      int members,
      Map<Long, Integer> decisions,
      List<@Nullable Object> values) {
    private boolean isKeptWithAny() {
      return links.keySet().stream()
          .anyMatch(other -> (decisions.getOrDefault(other, 0) & Decisions.TOGETHER) != 0);
    }
  }

  public static Placement of(View view, Candidate given) {
    Enforcer enforcer = view.engine().finestEnforcer();
    return choose(
        view,
        enforcer == null
            ? given
            : new Candidate(
                given.node,
                new Admission(view, given, enforcer.conflicts()).links(),
                given.members,
                given.decisions,
                given.values));
  }

  private static Placement choose(View view, Candidate candidate) {

    boolean merges =
        view.engine().method.parameters() instanceof ComponentParameters
            || candidate.isKeptWithAny();
    Map<Long, Double> top =
        merges ? merging(view, candidate, 0) : weights(view, candidate.links, 0, other -> true);
    long chosen =
        merges ? survivor(view, 0, top.keySet()) : best(top, attraction(view, candidate, top));
    if (chosen == NO_ID) return NOWHERE;
    int merging =
        !merges
            ? 0
            : top.keySet().stream()
                .filter(id -> id != chosen)
                .mapToInt(
                    id ->
                        view.row(id).counted()
                            - (id == view.idOf(candidate.node, 0)
                                    && view.graph().isCounted(view.slot(candidate.node))
                                ? 1
                                : 0))
                .sum();
    if (!wouldShow(view, candidate, chosen, merging)) return NOWHERE;
    top.keySet().removeIf(id -> id != chosen && view.community(id) == null);
    double shown = top.values().stream().mapToDouble(Double::doubleValue).sum();
    return new Placement(
        ids(view, candidate, chosen),
        top.entrySet().stream()
            .map(each -> new Membership(each.getKey(), shown == 0 ? 1 : each.getValue() / shown))
            .sorted(
                Comparator.comparing((Membership each) -> each.communityId() != chosen)
                    .thenComparingDouble(each -> -each.probability())
                    .thenComparingLong(Membership::communityId))
            .toList());
  }

  /** The communities will merge, so the node gets the id that survives. */
  private static long survivor(View view, int level, Set<Long> ids) {
    return view.engine().method.survivor().among(ids, view.ids(level));
  }

  /**
   * The weights to the communities of a level that would merge. No link leads to the node's own if
   * it is alone there.
   */
  private static Map<Long, Double> merging(View view, Candidate candidate, int level) {
    Map<Long, Double> weights = weights(view, candidate.links, level, other -> true);
    long own = view.idOf(candidate.node, level);
    if (own != NO_ID && !weights.isEmpty() && view.row(own).size() == 1)
      weights.putIfAbsent(own, 0.0);
    return weights;
  }

  private static LongToDoubleFunction attraction(
      View view, Candidate candidate, Map<Long, Double> top) {
    double degree = candidate.links.values().stream().mapToDouble(Double::doubleValue).sum();
    return id ->
        view.engine()
            .variant
            .attraction(
                view.ids(0).find(id),
                top.getOrDefault(id, 0.0),
                degree,
                id == view.idOf(candidate.node, 0)
                    ? view.graph().degrees().total(view.slot(candidate.node))
                    : 0);
  }

  /**
   * The chosen community, and below it the best group that has room, down to the last that would be
   * shown.
   */
  private static long[] ids(View view, Candidate candidate, long chosen) {
    int last = view.levels() - 1;
    if (candidate.isKeptWithAny())
      return IntStream.rangeClosed(0, last)
          .mapToLong(level -> survivor(view, level, merging(view, candidate, level).keySet()))
          .takeWhile(id -> id == chosen || wouldShow(view, candidate, id, 0))
          .toArray();
    Map<Long, Double> groups =
        weights(view, candidate.links, last, other -> view.idOf(other, 0) == chosen);
    int cap = view.engine().method.granularity().maxGroupSize();
    long group =
        last == 0
            ? NO_ID
            : best(
                groups,
                id ->
                    id == view.finestIdOf(candidate.node) || view.row(id).size() < cap
                        ? groups.getOrDefault(id, 0.0)
                        : -1);
    if (group == NO_ID) return new long[] {chosen};
    long[] line =
        LongArrays.reverse(
            LongStream.iterate(group, id -> id != NO_ID, id -> view.row(id).parent()).toArray());
    return Arrays.stream(line).takeWhile(id -> wouldShow(view, candidate, id, 0)).toArray();
  }

  /**
   * Whether the community would be large enough, with the candidate and so many further members.
   */
  private static boolean wouldShow(View view, Candidate candidate, long id, int further) {
    int level = view.levelOf(id);
    boolean inside =
        view.idOf(candidate.node, level) == id && view.graph().isCounted(view.slot(candidate.node));
    int least = view.ids(level).minSize;
    return least == 1
        || view.row(id).counted() + further + Math.max(0, candidate.members - (inside ? 1 : 0))
            >= least;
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

package org.labelrank.engine;

import static org.labelrank.api.CommunityTable.NO_ID;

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
 * @param prospect the last of those communities, or else the one that it would be in without an id
 * @param obstacle null unless it gets no id
 */
public record Placement(
    long[] ids, List<Membership> memberships, Prospect prospect, @Nullable Obstacle obstacle) {
  /** Why a node gets no id. */
  public enum Obstacle {
    NO_LINKS,
    DECISIONS,
    WEAK_LINKS,
    TOO_SMALL
  }

  /**
   * A node that need not be in the graph.
   *
   * @param links its weights by neighbour
   * @param members how many members it brings, itself included
   * @param decisions by neighbour, as the bits of {@link IdentityRules}
   * @param values the {@link Traits#values} of it, and then of the new nodes that it brings
   */
  public record Candidate(
      long node,
      Map<Long, Double> links,
      int members,
      Map<Long, Integer> decisions,
      List<List<@Nullable Object>> values) {
    private boolean isKeptWithAny() {
      return links.keySet().stream()
          .anyMatch(other -> (decisions.getOrDefault(other, 0) & Decisions.TOGETHER) != 0);
    }
  }

  public static Placement of(View view, Candidate given) {
    Enforcer enforcer = view.engine().finestEnforcer();
    Placement placement =
        choose(
            view,
            enforcer == null
                ? given
                : new Candidate(
                    given.node,
                    new Admission(view, given, enforcer.conflicts()).links(),
                    given.members,
                    given.decisions,
                    given.values));
    boolean barred =
        placement.obstacle == Obstacle.NO_LINKS
            && !weights(view, given.links, 0, other -> true).isEmpty();
    return barred ? nowhere(placement.prospect, Obstacle.DECISIONS) : placement;
  }

  private static Placement nowhere(Prospect prospect, Obstacle obstacle) {
    return new Placement(new long[0], List.of(), prospect, obstacle);
  }

  private static Placement choose(View view, Candidate candidate) {

    boolean merges =
        view.engine().method.parameters() instanceof ComponentParameters
            || candidate.isKeptWithAny();
    Map<Long, Double> top =
        merges ? merging(view, candidate, 0) : weights(view, candidate.links, 0, other -> true);
    long chosen =
        merges ? survivor(view, 0, top.keySet()) : best(top, attraction(view, candidate, top));
    if (chosen == NO_ID)
      return nowhere(
          Prospect.of(view, 0, Set.of(), candidate),
          top.isEmpty() ? Obstacle.NO_LINKS : Obstacle.WEAK_LINKS);
    Prospect whole = Prospect.of(view, 0, merges ? top.keySet() : Set.of(chosen), candidate);
    if (view.ids(0).minSize > 1 && whole.size() < view.ids(0).minSize)
      return nowhere(whole, Obstacle.TOO_SMALL);
    long[] ids = ids(view, candidate, chosen);
    int finest = ids.length - 1;
    top.keySet().removeIf(id -> id != chosen && view.community(id) == null);
    double shown = top.values().stream().mapToDouble(Double::doubleValue).sum();
    return new Placement(
        ids,
        top.entrySet().stream()
            .map(each -> new Membership(each.getKey(), shown == 0 ? 1 : each.getValue() / shown))
            .sorted(
                Comparator.comparing((Membership each) -> each.communityId() != chosen)
                    .thenComparingDouble(each -> -each.probability())
                    .thenComparingLong(Membership::communityId))
            .toList(),
        finest == 0
            ? whole
            : Prospect.of(
                view,
                finest,
                candidate.isKeptWithAny()
                    ? merging(view, candidate, finest).keySet()
                    : Set.of(ids[finest]),
                candidate),
        null);
  }

  /** The communities will merge, so the node gets the id that survives. */
  private static long survivor(View view, int level, Set<Long> ids) {
    return view.engine()
        .method
        .survivor()
        .among(ids.stream().map(view::row), view.ids(level)::wasEverShown);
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
          .takeWhile(id -> id == chosen || wouldShow(view, candidate, id))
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
    return Arrays.stream(line)
        .takeWhile(id -> id == chosen || wouldShow(view, candidate, id))
        .toArray();
  }

  /** Whether the community would be large enough with the candidate. */
  private static boolean wouldShow(View view, Candidate candidate, long id) {
    int level = view.levelOf(id);
    boolean inside =
        view.idOf(candidate.node, level) == id && view.graph().isCounted(view.slot(candidate.node));
    int least = view.ids(level).minSize;
    return least == 1
        || view.row(id).counted() + Math.max(0, candidate.members - (inside ? 1 : 0)) >= least;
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

package org.labelrank.engine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.decisions.Enforcer;
import org.labelrank.graph.Decisions;
import org.labelrank.ids.LevelIds;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Pass;
import org.labelrank.work.Control;

/**
 * Why two nodes of one tenant are in one community, or are not. Nodes go by their ids.
 *
 * @param path the strongest inside their communities; empty if there is none
 * @param weakest the weight of that path's weakest link, or NaN
 * @param named the ends of a veto, or a hub
 * @param rule for clashing values: the property's place among those that must agree or differ
 */
public record Explanation(Cause cause, long[] path, double weakest, long[] named, int rule) {
  /** The first that applies. */
  public enum Cause {
    TOGETHER,
    VETO,
    VALUES,
    HUB,
    NO_LINKS,
    WEAK_LINKS
  }

  /**
   * Both nodes must have a community. The engine may change during {@code pause}, and the path is
   * then right only as far as it stayed the same.
   */
  public static Explanation of(
      View view, long first, long second, int level, Control control, Runnable pause) {
    LevelIds ids = view.ids(level);
    Routes routes = new Routes(view.engine(), control, pause);
    int a = view.slot(first);
    int b = view.slot(second);
    long idA = ids.id(ids.of(a));
    long idB = ids.id(ids.of(b));
    Explanation why =
        idA == idB ? only(Cause.TOGETHER) : apart(view, a, b, level, routes, new Pass(pause));
    int[] path =
        why.cause == Cause.HUB || why.cause == Cause.NO_LINKS
            ? new int[0]
            : routes.strongest(
                a, b, node -> ids.id(ids.of(node)) == idA || ids.id(ids.of(node)) == idB);
    double weakest =
        IntStream.range(1, path.length)
            .boxed()
            .min(
                Comparator.comparingDouble((Integer i) -> routes.strength(path[i - 1], path[i]))
                    .thenComparingDouble(i -> routes.weight(path[i - 1], path[i])))
            .map(i -> routes.weight(path[i - 1], path[i]))
            .orElse(Double.NaN);
    return new Explanation(
        why.cause,
        Arrays.stream(path).mapToLong(view::idAt).toArray(),
        weakest,
        why.named,
        why.rule);
  }

  private static Explanation only(Cause cause, long... named) {
    return new Explanation(cause, new long[0], Double.NaN, named, -1);
  }

  private static Explanation apart(View view, int a, int b, int level, Routes routes, Pass pass) {
    Partition partition = view.ids(level).partition();
    Enforcer enforcer = level == view.levels() - 1 ? view.engine().finestEnforcer() : null;
    if (enforcer != null && (view.graph().decisions().of(a, b) & Decisions.APART) != 0)
      return only(Cause.VETO, view.idAt(a), view.idAt(b));
    Explanation decided =
        enforcer == null
            ? null
            : clash(view, enforcer, partition, partition.of(a), partition.of(b), pass);
    if (decided != null) return decided;

    // A search that finds nothing visits all that its start reaches, so it starts where that is
    // likely less.
    boolean fromA = partition.size(partition.of(a)) <= partition.size(partition.of(b));
    int[] way = routes.any(fromA ? a : b, fromA ? b : a, false);
    // Only a decision keeps linked components apart, though it may lie further along the way.
    for (int i = 1;
        enforcer != null
            && view.engine().method.parameters() instanceof ComponentParameters
            && i < way.length;
        i++) {
      decided =
          clash(view, enforcer, partition, partition.of(way[i - 1]), partition.of(way[i]), pass);
      if (decided != null) return decided;
    }
    if (way.length > 0) return only(Cause.WEAK_LINKS);
    return Arrays.stream(view.hasHubs() ? routes.any(fromA ? a : b, fromA ? b : a, true) : way)
        .mapToLong(view::idAt)
        .filter(view::isHub)
        .mapToObj(hub -> only(Cause.HUB, hub))
        .findFirst()
        .orElse(only(Cause.NO_LINKS));
  }

  /** Null if no rule keeps the two communities apart. It costs the smaller. */
  private static @Nullable Explanation clash(
      View view, Enforcer enforcer, Partition partition, int one, int other, Pass pass) {
    if (one == other || one == Partition.NONE || other == Partition.NONE) return null;
    int larger = partition.size(one) > partition.size(other) ? one : other;
    for (int node : partition.members(one + other - larger)) {
      for (int vetoed : view.graph().decisions().others(node, Decisions.APART)) {
        if (partition.of(vetoed) == larger)
          return only(Cause.VETO, view.idAt(node), view.idAt(vetoed));
      }
      int rule = enforcer.conflicts().clashingColumn(node, larger);
      if (rule >= 0)
        return new Explanation(Cause.VALUES, new long[0], Double.NaN, new long[0], rule);
      pass.did(10);
    }
    return null;
  }
}

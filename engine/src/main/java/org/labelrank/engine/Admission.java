package org.labelrank.engine;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.labelrank.decisions.Conflicts;
import org.labelrank.graph.Decisions;

/**
 * Narrows the links of a node that is being previewed to those that the rules about identity would
 * let it follow.
 */
record Admission(View view, Placement.Candidate candidate, Conflicts conflicts) {
  /** By neighbour: the weights that are left. */
  Map<Long, Double> links() {
    List<Long> open =
        candidate.links().keySet().stream()
            .filter(other -> view.finestIdOf(other) != NO_ID && admits(community(other)))
            .sorted(
                Comparator.comparing((Long other) -> !isDecided(other, Decisions.TOGETHER))
                    .thenComparing(other -> -candidate.links().getOrDefault(other, 0.0))
                    .thenComparing(other -> other))
            .toList();
    boolean merges = view.engine().method.parameters() instanceof ComponentParameters;
    boolean decided = !open.isEmpty() && isDecided(open.get(0), Decisions.TOGETHER);
    IntSet joined = new IntOpenHashSet();
    // In a merge, the node brings its own community along.
    if ((merges || decided) && view.finestIdOf(candidate.node()) != NO_ID)
      joined.add(community(candidate.node()));
    for (long other : open) {
      int c = community(other);
      boolean joins = merges || isDecided(other, Decisions.TOGETHER);
      if (joins
          ? joined.contains(c)
              || joined.intStream().allMatch(earlier -> conflicts.mayJoin(earlier, c))
          : !decided) joined.add(c);
    }
    return open.stream()
        .filter(other -> joined.contains(community(other)))
        .collect(
            Collectors.toMap(other -> other, other -> candidate.links().getOrDefault(other, 0.0)));
  }

  private boolean admits(int c) {
    return !conflicts.clashes(
            column ->
                candidate.values().get(0).get(column) instanceof Double code ? code : Double.NaN,
            view.slot(candidate.node()),
            c)
        && candidate.decisions().keySet().stream()
            .noneMatch(
                other ->
                    isDecided(other, Decisions.APART)
                        && view.contains(other)
                        && community(other) == c);
  }

  private boolean isDecided(long other, int kind) {
    return (candidate.decisions().getOrDefault(other, 0) & kind) != 0;
  }

  private int community(long node) {
    return view.ids(view.levels() - 1).of(view.slot(node));
  }
}

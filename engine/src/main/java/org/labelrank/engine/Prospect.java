package org.labelrank.engine;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.labelrank.figures.Figure;
import org.labelrank.partition.Partition;

/**
 * A community as it would be once a previewed node has come.
 *
 * @param figures the user's, by name
 */
public record Prospect(long size, Map<String, @Nullable Object> figures) {
  /**
   * These communities of one level would merge, and take the candidate in. It costs all of them but
   * the largest.
   */
  static Prospect of(View view, int level, Set<Long> ids, Placement.Candidate candidate) {
    Partition partition = view.ids(level).partition();
    int[] parts =
        ids.stream()
            .map(view.ids(level)::find)
            .sorted(Comparator.comparingInt(c -> -partition.size(c)))
            .mapToInt(c -> c)
            .toArray();
    // The model may know the node already, with other values than the caller's transaction gives
    // it.
    int known = view.contains(candidate.node()) ? view.slot(candidate.node()) : Partition.NONE;
    long size = candidate.members();
    for (int c : parts)
      size +=
          partition.countedSize(c)
              - (known != Partition.NONE
                      && partition.of(known) == c
                      && view.graph().isCounted(known)
                  ? 1
                  : 0);
    Map<String, @Nullable Object> figures = new LinkedHashMap<>();
    for (Figure.Own figure : view.engine().method.ownFigures())
      figures.put(
          figure.name(),
          partition.tallies().valueOfUnion(figure.place(), parts, known, candidate.values()));
    return new Prospect(size, figures);
  }
}

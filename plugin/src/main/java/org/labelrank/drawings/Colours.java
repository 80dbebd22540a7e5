package org.labelrank.drawings;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.labelrank.options.Options;

/** Browser colours by label, so each community of a drawing gets a virtual one. */
public final class Colours {
  /** What decides a node's colour. */
  public enum By {
    COMMUNITY,
    RANK,
    LABEL
  }

  /**
   * Browser has twelve colours, and a label keeps the one it got. These leave some for the user's
   * own labels. Newer Browsers hash a label for its colour, and the endings spread the hashes.
   */
  private static final List<String> RANKS =
      List.of("1st", "2nd", "3rd", "4th", "5th", "6th", "7th", "8th", "other");

  private final By by;

  /** By community: its place in RANKS. */
  private final Map<Long, Integer> ranks = new HashMap<>();

  /**
   * {@code sizes} has the drawn communities, and {@code linked} the pairs of them that the drawing
   * joins.
   */
  Colours(By by, Map<Long, Integer> sizes, List<List<Long>> linked) {
    this.by = by;
    Map<Long, Set<Long>> neighbours = new HashMap<>();
    for (List<Long> pair : linked) {
      for (int end = 0; end < 2; end++)
        neighbours.computeIfAbsent(pair.get(end), first -> new HashSet<>()).add(pair.get(1 - end));
    }
    sizes.entrySet().stream()
        .sorted(
            Map.Entry.<Long, Integer>comparingByValue()
                .reversed()
                .thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .forEachOrdered(
            id ->
                ranks.put(
                    id,
                    ranks.size() < RANKS.size() - 1
                        ? ranks.size()
                        : unused(neighbours.getOrDefault(id, Set.of()))));
  }

  /** The last rank that no neighbour has so far, or the very last if they have all. */
  private int unused(Set<Long> neighbours) {
    for (int rank = RANKS.size() - 1; rank >= 0; rank--) {
      Integer tried = rank;
      if (neighbours.stream().map(ranks::get).noneMatch(tried::equals)) return rank;
    }
    return RANKS.size() - 1;
  }

  public static By parse(Options options, boolean hasRealNodes) {
    return By.valueOf(
        options
            .choice(
                "colorBy",
                hasRealNodes ? List.of("community", "rank", "label") : List.of("community", "rank"))
            .toUpperCase(Locale.ROOT));
  }

  List<String> labels(long communityId, List<String> real) {
    return switch (by) {
      case COMMUNITY -> List.of("Community_" + communityId);
      case RANK -> List.of("Rank_" + RANKS.get(ranks.getOrDefault(communityId, RANKS.size() - 1)));
      case LABEL -> real;
    };
  }
}

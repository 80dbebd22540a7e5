package org.labelrank.procedures;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.labelrank.options.Options;

/** Browser colours by label, so each community of a drawing gets a virtual one. */
final class Colours {
  /** What decides a node's colour. */
  enum By {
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
  private final List<Long> largestFirst;

  /** {@code sizes} has the drawn communities. */
  Colours(By by, Map<Long, Integer> sizes) {
    this.by = by;
    largestFirst =
        sizes.entrySet().stream()
            .sorted(
                Map.Entry.<Long, Integer>comparingByValue()
                    .reversed()
                    .thenComparing(Map.Entry.comparingByKey()))
            .map(Map.Entry::getKey)
            .limit(RANKS.size() - 1)
            .toList();
  }

  static By parse(Options options, boolean hasRealNodes) {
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
      case RANK ->
          List.of(
              "Rank_"
                  + RANKS.get(
                      largestFirst.contains(communityId)
                          ? largestFirst.indexOf(communityId)
                          : RANKS.size() - 1));
      case LABEL -> real;
    };
  }
}

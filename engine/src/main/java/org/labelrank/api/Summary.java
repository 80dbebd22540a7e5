package org.labelrank.api;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The communities at one version, as a point of the history.
 *
 * @param shownNodes those in communities that are large enough to count
 * @param sizes the community sizes at the {@link #QUANTILES}
 */
public record Summary(
    long version,
    long time,
    int nodeCount,
    int shownNodes,
    int communityCount,
    double modularity,
    int[] sizes) {
  private static final List<String> NAMES =
      List.of("min", "p1", "p5", "p10", "p25", "p50", "p75", "p90", "p95", "p99", "p999", "max");

  /** In thousandths. */
  public static final List<Integer> QUANTILES =
      List.of(0, 10, 50, 100, 250, 500, 750, 900, 950, 990, 999, 1000);

  public static final Summary NONE = new Summary(0, 0, 0, 0, 0, 0, new int[QUANTILES.size()]);

  /** The size distribution, under the keys that GDS uses. */
  public Map<String, Object> distribution() {
    Map<String, Object> distribution = new LinkedHashMap<>();
    for (int i = 0; i < sizes.length; i++) distribution.put(NAMES.get(i), (long) sizes[i]);
    distribution.put("mean", communityCount == 0 ? 0.0 : (double) shownNodes / communityCount);
    return distribution;
  }
}

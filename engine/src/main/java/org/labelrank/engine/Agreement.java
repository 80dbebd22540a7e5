package org.labelrank.engine;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How well communities match known classes. It is told each node that has both. */
public final class Agreement {
  private final Long2IntOpenHashMap byCommunity = new Long2IntOpenHashMap();
  private final Long2IntOpenHashMap byClass = new Long2IntOpenHashMap();

  /** By a hash of community and class. */
  private final Long2IntOpenHashMap byBoth = new Long2IntOpenHashMap();

  private long nodes;

  public void add(long community, long knownClass) {
    nodes++;
    byCommunity.addTo(community, 1);
    byClass.addTo(knownClass, 1);
    byBoth.addTo(HashCommon.murmurHash3(community + 1) + knownClass, 1);
  }

  /**
   * Precision, recall and F1 over pairs of nodes; the mutual information over the mean of the two
   * entropies; and the adjusted Rand index (Hubert and Arabie, 1985). A score with nothing to get
   * wrong is 1, and without nodes all are null.
   */
  public Map<String, @Nullable Object> scores() {
    double found = pairs(byCommunity);
    double known = pairs(byClass);
    double right = pairs(byBoth);
    double byChance = nodes < 2 ? 0 : found * (known / (nodes * (nodes - 1.0) / 2));
    double entropies = entropy(byCommunity) + entropy(byClass);
    Map<String, @Nullable Object> scores = new LinkedHashMap<>();
    scores.put("nodes", nodes);
    scores.put("precision", share(right, found));
    scores.put("recall", share(right, known));
    scores.put("f1", share(2 * right, found + known));
    scores.put("nmi", share(Math.max(0, 2 * (entropies - entropy(byBoth))), entropies));
    scores.put("ari", share(right - byChance, (found + known) / 2 - byChance));
    return scores;
  }

  private @Nullable Double share(double part, double whole) {
    if (nodes == 0) return null;
    return whole == 0 ? 1 : Math.min(1, part / whole);
  }

  private static double pairs(Long2IntOpenHashMap sizes) {
    return sizes.values().intStream().mapToLong(size -> size * (size - 1L) / 2).sum();
  }

  private double entropy(Long2IntOpenHashMap sizes) {
    return sizes
        .values()
        .intStream()
        .mapToDouble(size -> (double) size / nodes)
        .map(share -> -share * Math.log(share))
        .sum();
  }
}

package org.labelrank.engine;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.labelrank.graph.Scores;
import org.labelrank.ids.LevelIds;
import org.labelrank.partition.Partition;

/** Which further communities a node belongs to. */
public enum Overlap {
  /** Those that have at least the cutoff's share of its row. */
  SHARES,

  /** Those that it has more links to than chance explains. */
  SIGNIFICANT;

  private static final double LEVEL_OF_CHANCE = 0.01;

  /** The node's own community, then the others, most probable first. Empty if it is not shown. */
  List<Membership> memberships(Engine engine, int level, int node) {
    LevelIds ledger = engine.ledger().ids(level);
    int own = ledger.partition().of(node);
    if (!ledger.isWritten(own)) return List.of();
    Scores row = new Scores();
    if (level == 0) engine.variant.row(node, row);
    else ledger.partition().links(node, row);
    if (row.get(own) == 0) return List.of(new Membership(ledger.id(own), 1));
    IntPredicate counts =
        this == SHARES
            ? aboveCutoff(row, engine.method.parameters().cutoff())
            : beyondChance(ledger.partition(), node);
    IntArrayList kept =
        IntArrayList.toList(
            IntStream.range(0, row.size())
                .map(row::key)
                .filter(c -> c != own && ledger.isShown(c) && counts.test(c)));
    double total = kept.intStream().mapToDouble(row::get).reduce(row.get(own), Double::sum);
    kept.sort(
        (int a, int b) ->
            row.get(a) != row.get(b)
                ? Double.compare(row.get(b), row.get(a))
                : Long.compare(ledger.id(a), ledger.id(b)));
    kept.add(0, own);
    return kept.intStream()
        .mapToObj(c -> new Membership(ledger.id(c), row.get(c) / total))
        .toList();
  }

  private static IntPredicate aboveCutoff(Scores row, double cutoff) {
    double least = cutoff * sum(row) * (1 - 1e-9);
    return c -> row.get(c) >= least;
  }

  /** Weights count in units of the node's mean link. */
  private static IntPredicate beyondChance(Partition partition, int node) {
    Scores links = new Scores();
    partition.links(node, links);
    double mean = sum(links) / Math.max(1, partition.graph().rows().size(node));
    long leaving = Math.round((sum(links) - links.get(partition.of(node))) / mean);
    return c -> {
      double share =
          partition.volumes().total(c) / (2 * partition.sums().weight(partition.tenant(c)));
      return tail(leaving, Math.round(links.get(c) / mean), share) < LEVEL_OF_CHANCE * share;
    };
  }

  /** The binomial P(X >= k), or 1 where k is no more than expected. */
  static double tail(long n, long k, double p) {
    if (k <= n * p || k > n) return 1;
    double log = k * Math.log(p) + (n - k) * Math.log1p(-p);
    for (long i = 1; i <= k; i++) log += Math.log((double) (n - k + i) / i);
    double sum = 0;
    double term = Math.exp(log);
    for (long i = k; i <= n && term > 1e-9 * sum; i++) {
      sum += term;
      term *= (n - i) / (i + 1.0) * p / (1 - p);
    }
    return sum;
  }

  private static double sum(Scores row) {
    double sum = 0;
    for (int i = 0; i < row.size(); i++) sum += row.value(i);
    return sum;
  }
}

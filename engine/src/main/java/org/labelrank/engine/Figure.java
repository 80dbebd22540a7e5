package org.labelrank.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.partition.Partition;
import org.labelrank.partition.ValueSums;

/**
 * A number that is known of each community without a pass over its members. Rules, orders and
 * listings all go by the table here.
 *
 * @param whole its values are whole numbers
 * @param rising an order by it starts with the lowest value
 */
public record Figure(String name, boolean whole, boolean rising, Measure measure) {
  /** Works the figure out from a partition's running sums. */
  interface Measure {
    double of(Partition partition, int community);
  }

  /** The members that count. */
  public static final Figure SIZE = new Figure("size", true, false, Partition::countedSize);

  public static final List<Figure> BUILT_IN =
      List.of(
          SIZE,
          new Figure("density", false, false, Figure::density),
          new Figure("innerLinks", true, false, (partition, c) -> partition.sums().linkedPairs(c)),
          new Figure("innerWeight", false, false, (partition, c) -> partition.sums().inside(c)),
          new Figure("conductance", false, true, Partition::conductance));

  /** How a figure of the user's is made from a column of the members' {@link Traits#values}. */
  public enum Aggregate {
    COUNT,
    SHARE,
    SUM,
    MEAN
  }

  /** One of the user's. A count or a share reads a column of ones and zeros. */
  public static Figure of(String name, Aggregate aggregate, int column) {
    return new Figure(
        name,
        aggregate == Aggregate.COUNT,
        false,
        (partition, c) -> {
          ValueSums sums = partition.valueSums();
          return switch (aggregate) {
            case COUNT, SUM -> sums.sum(c, column);
            case SHARE, MEAN -> sums.sum(c, column) / sums.count(c, column);
          };
        });
  }

  /** The linked pairs inside, over all pairs of its nodes. */
  private static double density(Partition partition, int c) {
    double nodes = partition.size(c);
    return nodes < 2 ? 0 : partition.sums().linkedPairs(c) / (nodes * (nodes - 1) / 2);
  }

  public static List<String> names(List<Figure> figures) {
    return figures.stream().map(Figure::name).toList();
  }

  /** As users see it. NaN stands for no value. */
  public @Nullable Number show(double value) {
    if (Double.isNaN(value)) return null;
    if (whole) return (long) value;
    return value;
  }

  /** Higher for a value that an order lists earlier. */
  public double rank(double value) {
    return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : rising ? -value : value;
  }
}

package org.labelrank.figures;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.partition.Partition;

/**
 * Something that is known of each community without a pass over its members. Rules, orders and
 * listings all go by it.
 */
public sealed interface Figure {
  /** The members that count. */
  BuiltIn SIZE = new BuiltIn("size", true, false, Partition::countedSize);

  List<Figure> BUILT_IN =
      List.of(
          SIZE,
          new BuiltIn("density", false, false, Figure::density),
          new BuiltIn("innerLinks", true, false, (partition, c) -> partition.sums().linkedPairs(c)),
          new BuiltIn("innerWeight", false, false, (partition, c) -> partition.sums().inside(c)),
          new BuiltIn("conductance", false, true, Partition::conductance));

  String name();

  /** As users see it. */
  @Nullable Object of(Partition partition, int c);

  /** Whether communities can be listed by it. */
  boolean hasOrder();

  /** Higher for a value that an order lists earlier. */
  double rank(@Nullable Object value);

  double rank(Partition partition, int c);

  /** Works a figure out from a partition's running sums. */
  interface Measure {
    double of(Partition partition, int community);
  }

  /**
   * A number that every community has.
   *
   * @param whole its values are whole numbers
   * @param rising an order by it starts with the lowest value
   */
  record BuiltIn(String name, boolean whole, boolean rising, Measure measure) implements Figure {
    @Override
    public Object of(Partition partition, int c) {
      double value = measure.of(partition, c);
      if (whole) return (long) value;
      return value;
    }

    @Override
    public boolean hasOrder() {
      return true;
    }

    @Override
    public double rank(@Nullable Object value) {
      return (rising ? -1 : 1) * ValueOrder.asNumber(requireNonNull(value));
    }

    @Override
    public double rank(Partition partition, int c) {
      return (rising ? -1 : 1) * measure.of(partition, c);
    }
  }

  /**
   * One of the user's.
   *
   * @param place among the user's figures
   * @param column of the nodes' {@link Traits#values}
   */
  record Own(String name, FigureKind kind, int place, int column) implements Figure {
    @Override
    public @Nullable Object of(Partition partition, int c) {
      return partition.tallies().value(place, c);
    }

    @Override
    public boolean hasOrder() {
      return kind.input() != FigureKind.Input.CLASS;
    }

    @Override
    public double rank(@Nullable Object value) {
      return value == null ? Double.NEGATIVE_INFINITY : ValueOrder.asNumber(value);
    }

    @Override
    public double rank(Partition partition, int c) {
      return rank(of(partition, c));
    }
  }

  /** The linked pairs inside, over all pairs of its nodes. */
  private static double density(Partition partition, int c) {
    double nodes = partition.size(c);
    return nodes < 2 ? 0 : partition.sums().linkedPairs(c) / (nodes * (nodes - 1) / 2);
  }

  static List<String> names(List<? extends Figure> figures) {
    return figures.stream().map(Figure::name).toList();
  }
}

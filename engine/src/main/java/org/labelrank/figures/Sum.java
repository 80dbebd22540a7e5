package org.labelrank.figures;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Capacity;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Tally;

/**
 * The sum or the mean of numbers.
 *
 * <p>A running sum keeps the rounding errors of values that have left, and a huge one can leave
 * errors larger than all that remains. So each sum knows its error, and is added up afresh once
 * that could show.
 */
final class Sum implements Tally {
  private static final double TOLERANCE = 1e-11;

  private final Partition partition;
  private final int column;
  private final boolean mean;
  private final Counters counts = new Counters();
  private double[] sums = new double[0];
  private double[] errors = new double[0];

  Sum(Partition partition, int column, boolean mean) {
    this.partition = partition;
    this.column = column;
    this.mean = mean;
  }

  @Override
  public void add(int c, int node, Object value, int sign) {
    if (c >= sums.length) {
      sums = Arrays.copyOf(sums, Capacity.above(c));
      errors = Arrays.copyOf(errors, sums.length);
    }
    if (counts.get(c) == 0) {
      sums[c] = 0;
      errors[c] = 0;
    }
    double term = sign * (Double) value;
    double before = sums[c];
    sums[c] += term;
    // Knuth's two-sum gives what the addition has lost.
    double added = sums[c] - before;
    errors[c] += Math.abs((before - (sums[c] - added)) + (term - added));
    counts.add(c, sign);
  }

  /** Exactly, since huge values that cancel each other may still be there. */
  @Override
  public void correct(int c) {
    if (counts.get(c) == 0 || errors[c] <= TOLERANCE * Math.abs(sums[c])) return;
    BigDecimal[] exact = {BigDecimal.ZERO};
    partition.forMembers(
        c,
        node -> {
          double value = partition.graph().values().number(node, column);
          if (!Double.isNaN(value)) exact[0] = exact[0].add(new BigDecimal(value));
        });
    sums[c] = exact[0].doubleValue();
    // What this rounding drops can be all that remains once the large values have left.
    errors[c] =
        Double.isFinite(sums[c])
            ? exact[0].subtract(new BigDecimal(sums[c])).abs().doubleValue()
            : 0;
  }

  @Override
  public @Nullable Object valueWith(int c, @Nullable Object lost, List<Object> gained) {
    int count = counts.get(c) - (lost == null ? 0 : 1);
    double sum = count == 0 ? 0 : sums[c] - (lost == null ? 0 : (Double) lost);
    for (Object value : gained) sum += (Double) value;
    double figure = mean ? sum / (count + gained.size()) : sum;
    return Double.isNaN(figure) ? null : figure;
  }

  @Override
  public long bytes() {
    return counts.bytes() + 16L * sums.length;
  }
}

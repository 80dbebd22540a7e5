package org.labelrank.partition;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.Graph;

/**
 * The sums of the members' {@link NodeValues values}, by column and community.
 *
 * <p>A running sum keeps the rounding errors of values that have left, and a huge one can leave
 * errors larger than all that remains. So each sum knows its error, and is added up afresh once
 * that could show.
 */
public final class ValueSums implements Sums {
  private static final double TOLERANCE = 1e-11;

  private final Partition partition;
  private final Graph graph;

  // A community's cells lie side by side.
  private double[] sums = new double[0];
  private float[] errors = new float[0];
  private int[] counts = new int[0];

  private final IntOpenHashSet changed = new IntOpenHashSet(0);

  ValueSums(Partition partition) {
    this.partition = partition;
    graph = partition.graph();
  }

  public double sum(int c, int column) {
    return count(c, column) == 0 ? 0 : sums[cell(c, column)];
  }

  /** How many members have a value. */
  public int count(int c, int column) {
    return cell(c, column) < counts.length ? counts[cell(c, column)] : 0;
  }

  /** Whether its sums may have changed since the last commit. */
  public boolean hasChanged(int c) {
    return changed.contains(c);
  }

  @Override
  public void linkChanged(int from, int to, double before, double after) {}

  @Override
  public void countNode(int node, int sign) {}

  @Override
  public void countValues(int node, int sign) {
    add(node, partition.of(node), sign);
  }

  @Override
  public void moved(int node, int from, int to) {
    add(node, from, -1);
    add(node, to, 1);
  }

  /** Before the sums of these communities are read. */
  public void correct(IntList communities) {
    for (int i = 0; i < communities.size() && graph.values().summed() > 0; i++) {
      int c = communities.getInt(i);
      for (int column = 0; column < graph.values().summed(); column++) {
        if (count(c, column) > 0
            && !(errors[cell(c, column)] <= TOLERANCE * Math.abs(sum(c, column)))) addUp(c, column);
      }
    }
  }

  /** Gives back the cells of the numbers that the partition has forgotten. */
  void shorten() {
    resize(Math.min(sums.length, cell(partition.bound(), 0)));
  }

  private void resize(int cells) {
    sums = Arrays.copyOf(sums, cells);
    errors = Arrays.copyOf(errors, cells);
    counts = Arrays.copyOf(counts, cells);
  }

  void committed() {
    changed.clear();
    changed.trim(64);
  }

  @Override
  public void recount() {
    Arrays.fill(counts, 0);
    for (int node = 0; node < graph.nodes().bound() && graph.values().summed() > 0; node++)
      add(node, partition.of(node), 1);
    correct(
        IntArrayList.toList(
            IntStream.range(0, graph.values().summed() == 0 ? 0 : partition.bound())));
  }

  /** Exactly, since huge values that cancel each other may still be there. */
  private void addUp(int c, int column) {
    BigDecimal[] exact = {BigDecimal.ZERO};
    partition.forMembers(
        c,
        node -> {
          double value = graph.values().get(node, column);
          if (graph.isCounted(node) && !Double.isNaN(value))
            exact[0] = exact[0].add(new BigDecimal(value));
        });
    sums[cell(c, column)] = exact[0].doubleValue();
    errors[cell(c, column)] = 0;
  }

  private void add(int node, int c, int sign) {
    int width = graph.values().summed();
    if (width == 0 || c == NONE || !graph.isCounted(node)) return;
    changed.add(c);
    if (cell(c, 0) >= sums.length) resize(Capacity.above(partition.bound()) * width);
    for (int column = 0, at = cell(c, 0); column < width; column++, at++) {
      double value = sign * graph.values().get(node, column);
      if (Double.isNaN(value)) continue;
      if (counts[at] == 0) {
        sums[at] = 0;
        errors[at] = 0;
      }
      double before = sums[at];
      sums[at] += value;
      // Knuth's two-sum gives what the addition has lost.
      double added = sums[at] - before;
      errors[at] += (float) Math.abs((before - (sums[at] - added)) + (value - added));
      counts[at] += sign;
    }
  }

  private int cell(int c, int column) {
    return c * graph.values().summed() + column;
  }

  long bytes() {
    return 16L * sums.length;
  }
}

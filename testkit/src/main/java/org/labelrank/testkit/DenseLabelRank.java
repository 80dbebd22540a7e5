package org.labelrank.testkit;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * LabelRankT on dense matrices, as plainly as it can be written. {@code w[i][j]} is what i receives
 * from j.
 */
public final class DenseLabelRank {
  /** {@code selfLoop} is FIXED, MEAN, MAX or SUM. */
  public record Settings(
      double inflation,
      double cutoff,
      double q,
      String selfLoop,
      double fixed,
      int maxIterations) {}

  private static final double TIE = 1e-9;
  private final Settings parameters;
  private final int n;
  private double[][] w;
  private double[][] p;

  public DenseLabelRank(double[][] w, Settings parameters) {
    this.parameters = parameters;
    n = w.length;
    p = new double[n][n];
    this.w = new double[n][0];
    follow(w);
  }

  /** Restarts the nodes that receive something else than before, and iterates only them. */
  public void follow(double[][] next) {
    int[] changed = IntStream.range(0, n).filter(i -> !Arrays.equals(w[i], next[i])).toArray();
    w = next;
    for (int i : changed) p[i] = normalised(withSelfLoop(i));
    Map<Integer, Integer> seen = new HashMap<>();
    for (int iteration = 0; iteration < parameters.maxIterations(); iteration++) {
      double[][] rows = p.clone();
      int updated = 0;
      for (int i : changed) {
        if (!shouldUpdate(i)) continue;
        rows[i] = cutOff(inflate(propagate(i)));
        updated++;
      }
      p = rows;
      if (updated == 0 || seen.merge(updated, 1, Integer::sum) == 6) return;
    }
  }

  public double[] row(int i) {
    return p[i];
  }

  public int label(int i) {
    return tops(p[i]).get(0);
  }

  private int[] senders(int i) {
    return IntStream.range(0, n).filter(j -> j != i && w[i][j] > 0).toArray();
  }

  private double[] withSelfLoop(int i) {
    DoubleSummaryStatistics received =
        Arrays.stream(senders(i)).mapToDouble(j -> w[i][j]).summaryStatistics();
    double[] row = w[i].clone();
    row[i] =
        received.getCount() == 0
            ? 1
            : switch (parameters.selfLoop()) {
              case "FIXED" -> parameters.fixed();
              case "MEAN" -> received.getAverage();
              case "MAX" -> received.getMax();
              default -> received.getSum();
            };
    return row;
  }

  private boolean shouldUpdate(int i) {
    int[] senders = senders(i);
    long agreeing = Arrays.stream(senders).filter(j -> tops(p[j]).containsAll(tops(p[i]))).count();
    return senders.length > 0 && agreeing <= parameters.q() * senders.length + TIE;
  }

  private double[] propagate(int i) {
    double[] weights = withSelfLoop(i);
    double[] row = new double[n];
    for (int j = 0; j < n; j++) {
      for (int c = 0; c < n; c++) row[c] += weights[j] * p[j][c];
    }
    return normalised(row);
  }

  private double[] inflate(double[] row) {
    return normalised(Arrays.stream(row).map(x -> Math.pow(x, parameters.inflation())).toArray());
  }

  private double[] cutOff(double[] row) {
    List<Integer> tops = tops(row);
    return normalised(
        IntStream.range(0, n)
            .mapToDouble(
                c -> row[c] >= parameters.cutoff() * (1 - TIE) || tops.contains(c) ? row[c] : 0)
            .toArray());
  }

  private static List<Integer> tops(double[] row) {
    double max = Arrays.stream(row).max().orElseThrow();
    return IntStream.range(0, row.length).filter(c -> row[c] >= max * (1 - TIE)).boxed().toList();
  }

  private static double[] normalised(double[] row) {
    double sum = Arrays.stream(row).sum();
    return Arrays.stream(row).map(x -> x / sum).toArray();
  }
}

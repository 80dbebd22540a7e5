package org.labelrank.classic;

/** Inflation and cutoff, which both variants apply to a freshly propagated row. */
public final class Operators {
  /** Two probabilities this close, relatively, are tied. */
  public static final double TIE = 1e-9;

  private Operators() {}

  /** Raises positive scores to the power and normalises them. */
  public static void inflate(double[] row, int size, double inflation) {
    double max = max(row, size);
    for (int i = 0; i < size; i++) {
      // Scaled to at most 1 first, so that no power overflows.
      double p = row[i] / max;
      row[i] =
          inflation == 1.5
              ? p * Math.sqrt(p)
              : inflation == 2 ? p * p : StrictMath.pow(p, inflation);
    }
    normalise(row, size);
  }

  /** Drops entries under the cutoff but never the most probable, normalises, returns the size. */
  public static int cutOff(int[] labels, double[] row, int size, double cutoff) {
    double least = Math.min(cutoff, max(row, size)) * (1 - TIE);
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (row[i] >= least && row[i] > 0) {
        labels[kept] = labels[i];
        row[kept++] = row[i];
      }
    }
    normalise(row, kept);
    return kept;
  }

  static void normalise(double[] row, int size) {
    double sum = 0;
    for (int i = 0; i < size; i++) sum += row[i];
    for (int i = 0; i < size; i++) row[i] /= sum;
  }

  static double max(double[] row, int size) {
    double max = 0;
    for (int i = 0; i < size; i++) {
      if (row[i] > max) max = row[i];
    }
    return max;
  }
}

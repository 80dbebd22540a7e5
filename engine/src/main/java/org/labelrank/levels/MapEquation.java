package org.labelrank.levels;

/**
 * The two-level map equation (Rosvall and Bergstrom, 2008), in units of weight and up to a
 * constant: {@code f(total cut) + sum of term(cut, volume)} over the groups, with {@code f(x) = x
 * ln x}.
 */
final class MapEquation {
  private MapEquation() {}

  static double term(double cut, double volume) {
    return f(cut + volume) - 2 * f(cut);
  }

  /** How the first part changes with the total cut. {@code log} is its logarithm. */
  static double totalChange(double total, double log, double change) {
    // A difference of two huge values would lose a small change.
    if (Math.abs(change) < 1e-3 * total) return change * (log + 1 + change / (2 * total));
    return f(total + change) - f(total);
  }

  static double totalChange(double total, double change) {
    return totalChange(total, Math.log(total), change);
  }

  private static double f(double x) {
    return x > 0 ? x * Math.log(x) : 0;
  }
}

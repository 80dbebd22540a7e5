package org.labelrank.classic;

/** The settings of the paper's method, under the paper's names. */
public interface ClassicSettings {
  double inflation();

  double cutoff();

  /** The similarity threshold of the conditional update. */
  double q();

  /**
   * The weight w(i,i) that a node gives its own row, from the sum and the largest of the weights
   * that it receives.
   */
  double selfLoopWeight(double sum, double max, int senders);

  int maxIterations();

  /** All nodes restart once this share of the weight has changed. The paper never does that. */
  double restartShare();
}

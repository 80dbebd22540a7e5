package org.labelrank.engine;

/** The weight w(i,i) that a node gives its own row; {@code fixed} counts only under that rule. */
public record SelfLoop(Rule rule, double fixed) {
  /** Where the weight comes from: a number, or the weights that the node receives. */
  public enum Rule {
    FIXED,
    MEAN,
    MAX,
    SUM
  }

  public double weight(double sum, double max, int senders) {
    return switch (rule) {
      case FIXED -> fixed;
      case MEAN -> sum / senders;
      case MAX -> max;
      case SUM -> sum;
    };
  }
}

package org.labelrank.decisions;

/**
 * Which columns of the nodes' values must agree within a community, and which must differ. Those
 * follow the first.
 */
public record ValueRules(int first, int agreeing, int differing) {
  public static final ValueRules NONE = new ValueRules(0, 0, 0);

  int end() {
    return first + agreeing + differing;
  }

  boolean mustAgree(int column) {
    return column < first + agreeing;
  }
}

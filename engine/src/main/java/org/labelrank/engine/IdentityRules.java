package org.labelrank.engine;

import org.labelrank.graph.Decisions;

/**
 * Which rules about identity a model has. Values under them follow those of the figures, and are
 * whole numbers that stand for the real ones.
 *
 * @param decided whether pairs of nodes can be kept together or apart
 * @param agreeing how many columns must agree within a finest community
 * @param differing how many must differ, in the columns after those
 */
public record IdentityRules(boolean decided, int agreeing, int differing) {
  public static final int TOGETHER = Decisions.TOGETHER;
  public static final int APART = Decisions.APART;
  public static final IdentityRules NONE = new IdentityRules(false, 0, 0);

  public boolean any() {
    return !equals(NONE);
  }
}

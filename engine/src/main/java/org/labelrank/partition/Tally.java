package org.labelrank.partition;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One figure of every community of a partition, kept current as nodes come and go. A change costs
 * no pass over a community.
 */
public interface Tally {
  /** Makes a tally over one column of the nodes' values. */
  interface Maker {
    Tally make(Partition partition, int column);
  }

  /** The node enters (1) or leaves (-1) the community. Its column holds the value meanwhile. */
  void add(int c, int node, Object value, int sign);

  /**
   * The figure as users see it, if the community lost one value and gained some. It changes
   * nothing, since readers call it.
   */
  @Nullable Object valueWith(int c, @Nullable Object lost, List<Object> gained);

  /** Once the community has changed, and before it is read. */
  default void correct(int c) {}

  long bytes();
}

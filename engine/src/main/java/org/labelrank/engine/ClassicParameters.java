package org.labelrank.engine;

import org.labelrank.classic.ClassicVariant;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Variant;

/**
 * The paper's method.
 *
 * @param q its similarity threshold
 * @param restartShare all nodes restart once this share of the weight has changed. The paper has
 *     none
 */
public record ClassicParameters(
    double inflation,
    double cutoff,
    double q,
    SelfLoop selfLoop,
    int maxIterations,
    double restartShare)
    implements Parameters {
  public static final double NEVER = Double.POSITIVE_INFINITY;

  public ClassicParameters(
      double inflation, double cutoff, double q, SelfLoop selfLoop, int maxIterations) {
    this(inflation, cutoff, q, selfLoop, maxIterations, NEVER);
  }

  @Override
  public Variant bind(Partition partition) {
    return new ClassicVariant(partition, this);
  }

  @Override
  public long bytesPerNode() {
    return 68;
  }

  /** The start rows, with a label for each sender, and one iteration's new rows. */
  @Override
  public long workingBytes(long nodes, long entries, boolean directed) {
    return 18 * (directed ? entries / 2 : entries);
  }
}

package org.labelrank.engine;

import org.labelrank.classic.ClassicSettings;
import org.labelrank.classic.ClassicVariant;
import org.labelrank.partition.HeapSizes;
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
    implements Parameters, ClassicSettings {
  public static final double NEVER = Double.POSITIVE_INFINITY;

  public ClassicParameters(
      double inflation, double cutoff, double q, SelfLoop selfLoop, int maxIterations) {
    this(inflation, cutoff, q, selfLoop, maxIterations, NEVER);
  }

  @Override
  public double selfLoopWeight(double sum, double max, int senders) {
    return selfLoop.weight(sum, max, senders);
  }

  @Override
  public Variant bind(Partition partition) {
    return new ClassicVariant(partition, this);
  }

  @Override
  public long bytesPerNode() {
    return 68;
  }

  @Override
  public long workingBytes(long nodes, long entries, boolean directed) {
    return HeapSizes.labelRows(entries, directed);
  }
}

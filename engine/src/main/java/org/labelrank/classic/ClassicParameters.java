package org.labelrank.classic;

import org.labelrank.partition.Parameters;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Variant;

/** The paper's method; {@code q} is its similarity threshold. */
public record ClassicParameters(
    double inflation, double cutoff, double q, SelfLoop selfLoop, int maxIterations)
    implements Parameters {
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

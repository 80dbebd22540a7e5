package org.labelrank.engine;

import org.labelrank.components.Components;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Variant;

/** Components have nothing to tune. */
public record ComponentParameters() implements Parameters {
  @Override
  public double inflation() {
    return 1;
  }

  @Override
  public double cutoff() {
    return 0;
  }

  @Override
  public Variant bind(Partition partition) {
    return new Components(partition, false);
  }

  @Override
  public Variant bindUnderRules(Partition partition) {
    return new Components(partition, true);
  }

  @Override
  public long bytesPerNode() {
    return 0;
  }

  /** The relationships as they are read, and the sets of a search. */
  @Override
  public long workingBytes(long nodes, long entries, boolean directed) {
    return 24 * nodes + 8 * entries;
  }
}

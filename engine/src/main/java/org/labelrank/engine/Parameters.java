package org.labelrank.engine;

import org.labelrank.partition.Partition;
import org.labelrank.partition.Variant;

/** A variant and its settings. */
public interface Parameters {
  double inflation();

  double cutoff();

  /** The variant, working on this partition. */
  Variant bind(Partition partition);

  /** The same under rules about identity. */
  default Variant bindUnderRules(Partition partition) {
    return bind(partition);
  }

  /** What a model keeps for each node, beyond what every variant needs. */
  long bytesPerNode();

  /** The most that a detect adds to what the model keeps. */
  long workingBytes(long nodes, long entries, boolean directed);
}

package org.labelrank.engine;

import org.labelrank.cycle.Ranking;
import org.labelrank.multilevel.MultilevelRank;
import org.labelrank.partition.HeapSizes;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Variant;

/** LabelRank with a null model, repeated on the graph of communities. */
public record MultilevelParameters(double inflation, double cutoff, double resolution)
    implements Parameters {
  @Override
  public Variant bind(Partition partition) {
    return new MultilevelRank(partition, new Ranking(inflation, cutoff), resolution);
  }

  @Override
  public long bytesPerNode() {
    return 0;
  }

  @Override
  public long workingBytes(long nodes, long entries, boolean directed) {
    return HeapSizes.cycles(nodes, entries);
  }
}

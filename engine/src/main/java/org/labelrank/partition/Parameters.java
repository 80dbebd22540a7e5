package org.labelrank.rank;

/** A variant and its settings. */
public sealed interface Parameters {
  double inflation();

  double cutoff();

  /** The variant, working on this partition. */
  Variant bind(Partition partition);

  /** The paper's method; {@code q} is its similarity threshold. */
  record Classic(double inflation, double cutoff, double q, SelfLoop selfLoop, int maxIterations)
      implements Parameters {
    @Override
    public Variant bind(Partition partition) {
      return new LabelRankT(partition, this);
    }
  }

  /** LabelRank with a null model, repeated on the graph of communities. */
  record Multilevel(double inflation, double cutoff, double resolution) implements Parameters {
    @Override
    public Variant bind(Partition partition) {
      return new MultilevelRank(partition, this);
    }
  }
}

package org.labelrank.engine;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.stream.LongStream;
import org.labelrank.graph.NodeIndex;
import org.labelrank.partition.Variant;

/** What a detect or an update did. It names the nodes that are left, until the next edit. */
public final class Outcome {
  private final Tracker.Outcome outcome;
  private final NodeIndex nodes;

  Outcome(Tracker.Outcome outcome, NodeIndex nodes) {
    this.outcome = outcome;
    this.nodes = nodes;
  }

  public Variant.Run run() {
    return outcome.run();
  }

  /** Removed nodes count too. */
  public int changedCount() {
    return outcome.changed().size();
  }

  /** The nodes whose links changed. */
  public LongStream changed() {
    return ids(outcome.changed());
  }

  /** The nodes that left their community of level 0, even to come back. */
  public LongStream moved() {
    return ids(outcome.moved());
  }

  /** The nodes whose id at this level changed, or came into view or out of it. */
  public LongStream renamed(int level) {
    return level < outcome.renamed().size()
        ? ids(outcome.renamed().get(level))
        : LongStream.empty();
  }

  public Revisions revisions() {
    return outcome.revisions();
  }

  private LongStream ids(IntList some) {
    return some.intStream().filter(nodes::exists).mapToLong(nodes::id);
  }
}

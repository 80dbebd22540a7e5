package org.labelrank.engine;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.stream.LongStream;
import org.labelrank.graph.NodeIndex;

/** What a detect or an update did. It names the nodes that are left, until the next edit. */
public final class Outcome {
  /** What the search took. */
  public record Effort(int visitedNodes, int iterations, boolean converged) {}

  private final Effort effort;
  private final IntList changed;
  private final IntList moved;
  private final List<Renamed> renamed;
  private final Revisions revisions;
  private final NodeIndex nodes;

  Outcome(
      Effort effort,
      IntList changed,
      IntList moved,
      List<Renamed> renamed,
      Revisions revisions,
      NodeIndex nodes) {
    this.effort = effort;
    this.changed = changed;
    this.moved = moved;
    this.renamed = renamed;
    this.revisions = revisions;
    this.nodes = nodes;
  }

  static Outcome nothing(NodeIndex nodes) {
    return new Outcome(
        new Effort(0, 0, true), IntList.of(), IntList.of(), List.of(), new Revisions(), nodes);
  }

  public Effort effort() {
    return effort;
  }

  /** Removed nodes count too. */
  public int changedCount() {
    return changed.size();
  }

  /** The nodes whose links changed. */
  public LongStream changed() {
    return ids(changed);
  }

  /** The nodes that left their community of level 0, even to come back. */
  public LongStream moved() {
    return ids(moved);
  }

  /** The nodes whose id at this level changed, or came into view or out of it. */
  public LongStream renamed(int level) {
    return level < renamed.size() ? ids(renamed.get(level).nodes()) : LongStream.empty();
  }

  public Revisions revisions() {
    return revisions;
  }

  private LongStream ids(IntList some) {
    return some.intStream().filter(nodes::exists).mapToLong(nodes::id);
  }
}

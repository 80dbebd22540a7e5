package org.labelrank.repair;

import it.unimi.dsi.fastutil.ints.IntCollection;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Graph;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Partition;
import org.labelrank.work.Deferred;

/** The communities of one partition that wait for large work, which runs one piece at a time. */
public final class DeferredQueue<W extends DeferredQueue.Piece> {
  /** In nodes and row entries: what a search gets through in a few ordinary updates' time. */
  public static final long SMALL = 60_000;

  /** Work on a copy, which must be told of the nodes that change or move meanwhile. */
  public interface Piece extends Deferred {
    void outdate(int node);
  }

  private final Partition partition;
  private final List<Partition> watched;
  private final Function<IntLinkedOpenHashSet, W> start;
  private final IntLinkedOpenHashSet waiting = new IntLinkedOpenHashSet();
  private boolean mayDefer;
  private @Nullable W running;

  /**
   * Starts empty, and defers nothing until that is allowed.
   *
   * @param watched the partitions whose moves outdate a piece
   * @param start takes the communities of the next piece out of those that wait
   */
  public DeferredQueue(
      Partition partition, List<Partition> watched, Function<IntLinkedOpenHashSet, W> start) {
    this.partition = partition;
    this.watched = watched;
    this.start = start;
  }

  /** The nodes and row entries in these communities, going by the mean degree. */
  public static long work(Partition partition, IntCollection communities) {
    Graph graph = partition.graph();
    long nodes = communities.intStream().mapToLong(partition::size).sum();
    return (long) (nodes * (1 + graph.rows().entries() / (1.0 + graph.nodes().count())));
  }

  public void mayDefer(boolean allowed) {
    mayDefer = allowed;
  }

  public @Nullable W running() {
    return running;
  }

  /** Takes the communities on if they are large. If not, the caller works on them at once. */
  public boolean defer(IntCollection communities) {
    boolean large = mayDefer && work(partition, communities) > SMALL;
    if (large) waiting.addAll(communities);
    return large;
  }

  /** Hands the running piece over if it is computed. */
  public @Nullable W takeComputed(Changes changes) {
    W piece = running;
    if (piece == null || !piece.isComputed()) return null;
    tell(piece, changes);
    running = null;
    return piece;
  }

  /** Once no more nodes move in this update. The next piece may start. */
  public void endUpdate(Changes changes) {
    if (running != null) {
      tell(running, changes);
    } else if (!waiting.isEmpty()) {
      waiting.removeIf((int c) -> partition.size(c) == 0);
      if (!waiting.isEmpty()) running = start.apply(waiting);
    }
  }

  /** Drops the work on communities that have been found afresh. */
  public void forget(IntPredicate communities, Predicate<W> pieces) {
    if (running != null && pieces.test(running)) running = null;
    waiting.removeIf((int c) -> partition.size(c) == 0 || communities.test(c));
  }

  private void tell(W piece, Changes changes) {
    for (int node : changes.nodes()) piece.outdate(node);
    for (Partition each : watched) each.moved().forEach(piece::outdate);
  }
}

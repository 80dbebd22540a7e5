package org.labelrank.engine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongPredicate;
import java.util.stream.Stream;

/** Collects the moves of one version. Members that went the same way share one. */
public final class Moves {
  private record Way(Standing from, Standing to, boolean deleted) {}

  private final Map<Way, Move> departures = new LinkedHashMap<>();
  private final Map<Way, Move> others = new LinkedHashMap<>();
  private final View view;
  private final LongPredicate deleted;

  /**
   * {@code deleted} tells the id of a node that was deleted from that of one that has only left the
   * graph.
   */
  public Moves(View view, LongPredicate deleted) {
    this.view = view;
    this.deleted = deleted;
  }

  /** A member that has only got another node has a move too, which is no change. */
  public void add(long identity, Former former) {
    long node = view.nodeOf(identity);
    Standing from = former.standing();
    Standing to = node == View.NOBODY ? Standing.ABSENT : view.standing(node);
    // A key outlives its node. A node id that is still there names a stranger.
    boolean gone = deleted.test(former.node()) && (node == View.NOBODY || !Traits.isKey(identity));
    // A tenant must not learn the ids of another, so such a node leaves and then arrives.
    boolean leaves =
        !from.isAbsent() && (gone || to.isAbsent() || !Objects.equals(from.tenant(), to.tenant()));
    if (leaves) move(departures, new Way(from, Standing.ABSENT, gone)).add(former.node(), identity);
    Standing start = leaves ? Standing.ABSENT : from;
    if (!to.isAbsent() && (!start.equals(to) || node != former.node()))
      move(others, new Way(start, to, false)).add(node, identity);
  }

  private static Move move(Map<Way, Move> ways, Way way) {
    return ways.computeIfAbsent(way, first -> Move.empty(way.from, way.to, way.deleted));
  }

  /** Departures come first, since a node id may leave and arrive in one version. */
  public List<Move> list() {
    return Stream.concat(departures.values().stream(), others.values().stream()).toList();
  }
}

package org.labelrank.engine;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Collects the moves of one version. Nodes that went the same way share one. */
public final class Moves {
  private record Way(Standing from, Standing to, boolean deleted) {}

  private final Map<Way, LongList> departures = new LinkedHashMap<>();
  private final Map<Way, LongList> others = new LinkedHashMap<>();

  /** If the node was {@code deleted}, then {@code to} is that of another node with its node id. */
  public void add(long node, Standing from, Standing to, boolean deleted) {
    // A tenant must not learn the ids of another, so such a node leaves and then arrives.
    boolean leaves =
        !from.isAbsent()
            && (deleted || to.isAbsent() || !Objects.equals(from.tenant(), to.tenant()));
    if (leaves) add(departures, new Way(from, Standing.ABSENT, deleted), node);
    Standing start = leaves ? Standing.ABSENT : from;
    if (!start.equals(to)) add(others, new Way(start, to, false), node);
  }

  private static void add(Map<Way, LongList> ways, Way way, long node) {
    ways.computeIfAbsent(way, first -> new LongArrayList(1)).add(node);
  }

  /** Departures come first, since a node id may leave and arrive in one version. */
  public List<Move> list() {
    List<Move> moves = new ArrayList<>();
    for (Map<Way, LongList> ways : List.of(departures, others))
      ways.forEach((way, nodes) -> moves.add(new Move(way.from, way.to, way.deleted, nodes)));
    return moves;
  }
}

package org.labelrank.bench;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.labelrank.api.Event;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;

/**
 * How many splits and merges a later one takes back, while a window slides over a graph's links.
 */
final class WindowEvents {
  private static final int STEPS = 1000;
  private static final int SOON = 10;

  private WindowEvents() {}

  /**
   * The members that an event took from a community, or added to it.
   *
   * @param forced a split left them without a link to the community, which must stay connected
   */
  private record Piece(
      int step, boolean merged, long community, Set<Integer> members, boolean forced) {
    boolean undoes(Piece earlier) {
      return merged != earlier.merged
          && community == earlier.community
          && 2 * members.stream().filter(earlier.members::contains).count()
              >= Math.max(members.size(), earlier.members.size());
    }
  }

  static void run(Report report, Edges graph) {
    Edges links = graph.shuffled(1);
    int window = links.size() / 2;
    InMemory engine = new InMemory(new Edges(), false, InMemory.MULTILEVEL);
    engine.step(Evolution.growth(links.slice(0, window), window).get(0));
    List<Piece> open = new ArrayList<>();
    int splits = 0;
    int merges = 0;
    int undone = 0;
    int forced = 0;
    for (int step = 0; step < STEPS; step++) {
      Map<Integer, Long> before = engine.ids();
      long version = engine.view.summary(0).version();
      engine.step(slide(links, window, step));
      int oldest = step - SOON;
      open.removeIf(piece -> piece.step < oldest);
      for (Event event : engine.view.events(0, version).entries()) {
        if (event.type() == Event.Type.SPLIT) splits++;
        else if (event.type() == Event.Type.MERGE) merges++;
        else continue;
        for (Piece piece : pieces(step, event, before, engine)) {
          Piece earlier = open.stream().filter(piece::undoes).findFirst().orElse(null);
          open.add(piece);
          if (earlier == null) continue;
          open.remove(earlier);
          undone++;
          if (piece.forced || earlier.forced) forced++;
        }
      }
    }
    report.table(
        "A sliding window",
        "steps",
        "splits",
        "merges",
        "undone within ten versions",
        "of those, with a piece that had come loose");
    report.row(STEPS, splits, merges, undone, forced);
  }

  private static List<Change> slide(Edges links, int window, int step) {
    int stride = (int) (0.007 * window);
    List<Change> changes = new ArrayList<>();
    for (int e = step * stride; e < (step + 1) * stride; e++) {
      int leaving = e % links.size();
      int entering = (e + window) % links.size();
      changes.add(new Change(links.source(leaving), links.target(leaving), 0));
      changes.add(new Change(links.source(entering), links.target(entering), 1));
    }
    return changes;
  }

  private static List<Piece> pieces(
      int step, Event event, Map<Integer, Long> before, InMemory engine) {
    boolean merged = event.type() == Event.Type.MERGE;
    Map<Integer, Long> after = engine.ids();
    List<Long> sides = merged ? event.fromIds() : event.toIds();
    List<Piece> pieces = new ArrayList<>();
    for (long side : sides.subList(1, sides.size())) {
      Set<Integer> members = members(merged ? before : after, side);
      boolean forced = !merged && !linked(engine.replayed(), members, members(after, sides.get(0)));
      pieces.add(new Piece(step, merged, sides.get(0), members, forced));
    }
    return pieces;
  }

  private static Set<Integer> members(Map<Integer, Long> ids, long id) {
    return ids.keySet().stream()
        .filter(node -> ids.getOrDefault(node, -1L) == id)
        .collect(Collectors.toCollection(HashSet::new));
  }

  private static boolean linked(Edges edges, Set<Integer> a, Set<Integer> b) {
    return IntStream.range(0, edges.size())
        .anyMatch(
            e ->
                (a.contains(edges.source(e)) && b.contains(edges.target(e)))
                    || (b.contains(edges.source(e)) && a.contains(edges.target(e))));
  }
}

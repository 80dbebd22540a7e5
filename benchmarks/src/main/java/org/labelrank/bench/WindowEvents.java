package org.labelrank.bench;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.labelrank.testkit.Change;
import org.labelrank.testkit.Edges;
import org.labelrank.testkit.Evolution;
import org.labelrank.tracking.Event;

/**
 * How many splits and merges a later one takes back, while a window slides over a graph's links.
 */
final class WindowEvents {
  private static final int STEPS = 1000;
  private static final int SOON = 10;

  private WindowEvents() {}

  /**
   * A part of a split, or a community that a merge absorbed, by a member of it and one of the rest.
   */
  private record Pair(int step, boolean merged, int member, int other) {}

  static void run(Report report, Edges graph) {
    Edges links = graph.shuffled(1);
    int window = links.size() / 2;
    int stride = (int) (0.007 * window);
    Engine engine = new Engine(new Edges(), false, Engine.MULTILEVEL);
    engine.step(Evolution.growth(links.slice(0, window), window).get(0));
    List<Pair> open = new ArrayList<>();
    Map<Event.Type, Integer> counts = new EnumMap<>(Event.Type.class);
    int undone = 0;
    Map<Integer, Long> before = engine.ids();
    for (int step = 0; step < STEPS; step++) {
      List<Change> changes = new ArrayList<>();
      for (int e = step * stride; e < (step + 1) * stride; e++) {
        changes.add(new Change(links.source(e % links.size()), links.target(e % links.size()), 0));
        changes.add(
            new Change(
                links.source((e + window) % links.size()),
                links.target((e + window) % links.size()),
                1));
      }
      long version = engine.tracker.ledger().summary().version();
      engine.step(changes);
      Map<Integer, Long> ids = engine.ids();
      for (Iterator<Pair> each = open.iterator(); each.hasNext(); ) {
        Pair pair = each.next();
        boolean lasting = ids.containsKey(pair.member) && ids.containsKey(pair.other);
        boolean reversed =
            lasting && Objects.equals(ids.get(pair.member), ids.get(pair.other)) != pair.merged;
        if (reversed) undone++;
        if (reversed || !lasting || step - pair.step >= SOON) each.remove();
      }
      for (Event event : engine.tracker.ledger().level(0).events().after(version).entries()) {
        counts.merge(event.type(), 1, Integer::sum);
        if (event.type() == Event.Type.SPLIT || event.type() == Event.Type.MERGE)
          open.add(pair(step, event, before, ids));
      }
      before = ids;
    }
    report.table("A sliding window", "steps", "splits", "merges", "undone within ten versions");
    report.row(
        STEPS,
        counts.getOrDefault(Event.Type.SPLIT, 0),
        counts.getOrDefault(Event.Type.MERGE, 0),
        undone);
  }

  private static Pair pair(
      int step, Event event, Map<Integer, Long> before, Map<Integer, Long> after) {
    boolean merged = event.type() == Event.Type.MERGE;
    List<Long> sides = merged ? event.fromIds() : event.toIds();
    Long whole = (merged ? event.toIds() : event.fromIds()).get(0);
    int[] members =
        sides.stream()
            .limit(2)
            .mapToInt(
                side ->
                    before.keySet().stream()
                        .filter(
                            node ->
                                side.equals((merged ? before : after).get(node))
                                    && whole.equals((merged ? after : before).get(node)))
                        .findFirst()
                        .orElse(-1))
            .toArray();
    return new Pair(step, merged, members[0], members[1]);
  }
}

package org.labelrank.engine;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Event;

/**
 * The past of one community, as far as the events and the changes tell it: where it began, who came
 * and went, what merged into it and split from it, and its end.
 */
public final class Lineage {
  /** One community at one version. {@code size} is -1 where an earlier release did not store it. */
  public record Stage(long id, long version, long time, long size) {}

  /** How the members of one community changed in one version, and its size afterwards. */
  public record Turn(long version, long time, long size, long joined, long left) {}

  /** From an earlier stage to a later one. */
  public record Step(Stage from, Stage to, Kind kind) {}

  /** The names are shown to users. */
  public enum Kind {
    BECAME,
    MERGED_INTO,
    SPLIT_INTO
  }

  private final Set<Stage> stages = new LinkedHashSet<>();
  private final Set<Step> steps = new LinkedHashSet<>();
  private final Map<Long, Stage> latest = new HashMap<>();
  private final Map<Long, Stage> previous = new HashMap<>();
  private final long id;
  private final Map<Long, Turn> turns = new LinkedHashMap<>();

  /**
   * @param events those of its level, oldest first
   * @param changes its own, oldest first
   * @param first when it began, or if that is not known, when the changes that are kept begin. Its
   *     size is left open
   * @param now null unless it is shown
   */
  public Lineage(
      long id, List<Event> events, List<Turn> changes, Stage first, @Nullable Stage now) {
    this.id = id;
    changes.forEach(turn -> turns.put(turn.version, turn));
    Deque<Event> open = relevant(events);
    long firstSize =
        changes.isEmpty()
            ? (now == null ? 0 : now.size)
            : changes.get(0).size - changes.get(0).joined + changes.get(0).left;
    followThrough(first.version, open);
    if (firstSize > 0 && !latest.containsKey(id))
      advance(new Stage(id, first.version, first.time, firstSize));
    for (Turn turn : changes) {
      followThrough(turn.version, open);
      Stage last = latest.get(id);
      boolean mergedAway =
          turn.size == 0
              && steps.stream()
                  .anyMatch(step -> step.from.equals(last) && step.kind == Kind.MERGED_INTO);
      if (!mergedAway && (last == null || last.version < turn.version))
        advance(new Stage(id, turn.version, turn.time, turn.size));
    }
    followThrough(Long.MAX_VALUE, open);
    Stage last = latest.get(id);
    if (now != null && (last == null || last.size != now.size)) advance(now);
  }

  private void followThrough(long version, Deque<Event> open) {
    while (!open.isEmpty() && open.getFirst().version() <= version) {
      Event event = open.removeFirst();
      follow(event);
      if (event.type() == Event.Type.DEATH)
        advance(new Stage(event.fromIds().get(0), event.version(), event.time(), 0));
    }
  }

  /** Who came and went at this stage, if it is one of the community's own and that is known. */
  public @Nullable Turn turnAt(Stage stage) {
    return stage.id == id ? turns.get(stage.version) : null;
  }

  public int stageCount() {
    return stages.size();
  }

  /** Going back in time, whatever merges into the lineage becomes part of it. */
  private Deque<Event> relevant(List<Event> events) {
    LongSet ancestors = new LongOpenHashSet(new long[] {id});
    Deque<Event> relevant = new ArrayDeque<>();
    for (int e = events.size() - 1; e >= 0; e--) {
      Event event = events.get(e);
      if (Stream.concat(event.fromIds().stream(), event.toIds().stream())
          .noneMatch(each -> ancestors.contains(each.longValue()))) continue;
      relevant.addFirst(event);
      if (event.type() == Event.Type.MERGE && ancestors.contains(event.toIds().get(0).longValue()))
        ancestors.addAll(event.fromIds());
    }
    return relevant;
  }

  private void follow(Event event) {
    List<Stage> before = new ArrayList<>();
    for (int i = 0; i < event.fromIds().size(); i++) {
      long size = event.fromSizes() == null ? -1 : event.fromSizes().get(i);
      Stage last = latest.get(event.fromIds().get(i));
      // One update can split a community and merge another into it. Both events start from the
      // stage before that update.
      if (last != null && last.version == event.version()) last = previous.get(last.id);
      if (last != null && (size < 0 || last.size == size)) before.add(last);
      else if (size != 0)
        before.add(
            advance(new Stage(event.fromIds().get(i), event.version() - 1, event.time(), size)));
    }
    for (int i = 0; i < event.toIds().size(); i++) {
      Stage after =
          new Stage(
              event.toIds().get(i),
              event.version(),
              event.time(),
              event.toSizes() != null
                  ? event.toSizes().get(i)
                  : event.toIds().size() == 1 ? event.size() : -1);
      stages.add(after);
      Stage replaced = latest.put(after.id, after);
      if (replaced != null && replaced.version < after.version) previous.put(after.id, replaced);
      for (Stage earlier : before) {
        if (earlier.version < after.version)
          steps.add(
              new Step(
                  earlier,
                  after,
                  earlier.id == after.id
                      ? Kind.BECAME
                      : event.type() == Event.Type.MERGE ? Kind.MERGED_INTO : Kind.SPLIT_INTO));
      }
    }
  }

  private Stage advance(Stage next) {
    Stage last = latest.put(next.id, next);
    stages.add(next);
    if (last != null && last.version < next.version) steps.add(new Step(last, next, Kind.BECAME));
    return next;
  }

  /**
   * The community's own latest and first stage, and then the largest. They are listed in time
   * order.
   */
  public List<Stage> stages(int limit) {
    Stage first = stages.stream().filter(stage -> stage.id == id).findFirst().orElse(null);
    return stages.stream()
        .sorted(
            Comparator.comparing((Stage stage) -> !stage.equals(latest.get(id)))
                .thenComparing(stage -> !stage.equals(first))
                .thenComparingLong(stage -> -stage.size)
                .thenComparingLong(stage -> -stage.version))
        .limit(limit)
        .sorted(Comparator.comparingLong(Stage::version).thenComparingLong(Stage::id))
        .toList();
  }

  public int stepCount() {
    return steps.size();
  }

  /** The steps between these stages. One leads on through the stages that are left out. */
  public List<Step> steps(List<Stage> among) {
    Set<Stage> kept = new HashSet<>(among);
    Map<Stage, List<Step>> outgoing = steps.stream().collect(Collectors.groupingBy(Step::from));
    List<Step> found = new ArrayList<>();
    for (Stage start : among) {
      Set<Stage> met = new HashSet<>();
      for (Deque<Step> open = new ArrayDeque<>(outgoing.getOrDefault(start, List.of()));
          !open.isEmpty(); ) {
        Step step = open.remove();
        if (!met.add(step.to)) continue;
        if (kept.contains(step.to)) found.add(step);
        else
          outgoing
              .getOrDefault(step.to, List.of())
              .forEach(
                  next ->
                      open.add(
                          new Step(
                              start, next.to, next.kind == Kind.BECAME ? step.kind : next.kind)));
      }
    }
    return found;
  }
}

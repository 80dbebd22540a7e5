package org.labelrank.ids;

import static org.labelrank.partition.Partition.NONE;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.Event;

/** Names the events of one update. Communities are numbered as in its {@link Succession}. */
public record EventNaming(Succession succession, long version, long time) {
  /** Births, splits, merges and deaths, in that order. */
  public List<Event> events() {
    Map<Integer, List<Integer>> absorbed = new LinkedHashMap<>();
    List<Event> deaths = new ArrayList<>();
    for (int old = 0; old < succession.count(); old++) {
      if (!isAnnounced(old) || !succession.retires(old)) continue;
      if (succession.isAbsorbed(old))
        absorbed.computeIfAbsent(succession.successor(old), t -> new ArrayList<>()).add(old);
      else deaths.add(death(old));
    }

    List<Event> events = new ArrayList<>();
    Map<Integer, List<Integer>> fragments = new LinkedHashMap<>();
    for (int t = 0; t < succession.count(); t++) {
      int predecessor = succession.predecessor(t);
      if (!succession.isNotable(t) || isAnnounced(predecessor)) continue;
      // An old lone member can give its id to a larger community, which is then a merge alone.
      if (predecessor != NONE && absorbed.containsKey(t)) continue;
      if (isAnnounced(succession.majorityFrom(t)))
        fragments
            .computeIfAbsent(
                succession.majorityFrom(t),
                old -> new ArrayList<>(List.of(succession.successor(old))))
            .add(t);
      else events.add(event(Event.Type.BIRTH, List.of(), List.of(), List.of(t)));
    }
    fragments.forEach(
        (old, parts) ->
            events.add(
                event(
                    Event.Type.SPLIT,
                    List.of(succession.oldId(old)),
                    List.of(oldSize(old)),
                    parts)));
    absorbed.forEach((t, from) -> events.add(merge(t, from)));
    events.addAll(deaths);
    return events;
  }

  private Event merge(int t, List<Integer> absorbed) {
    return event(
        Event.Type.MERGE,
        Stream.concat(Stream.of(succession.id(t)), absorbed.stream().map(succession::oldId))
            .toList(),
        Stream.concat(Stream.of(succession.predecessor(t)), absorbed.stream())
            .map(this::oldSize)
            .toList(),
        List.of(t));
  }

  private Event death(int old) {
    CommunityTable.Row last = succession.oldRow(old);
    return new Event(
        version,
        time,
        Event.Type.DEATH,
        List.of(last.id()),
        List.of(),
        last.counted(),
        last.tenant(),
        List.of(oldSize(old)),
        List.of());
  }

  private Event event(Event.Type type, List<Long> fromIds, List<Long> fromSizes, List<Integer> to) {
    return new Event(
        version,
        time,
        type,
        fromIds,
        to.stream().map(succession::id).toList(),
        to.stream().mapToInt(succession::counted).sum(),
        succession.tenant(to.get(0)),
        fromSizes,
        to.stream().map(t -> (long) succession.counted(t)).toList());
  }

  private long oldSize(int old) {
    return old == NONE ? 0 : succession.oldRow(old).counted();
  }

  private boolean isAnnounced(int old) {
    return old != NONE && succession.oldRow(old).announced();
  }
}

package org.labelrank.mirror;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.Event;
import org.labelrank.config.Header;
import org.labelrank.config.MirrorNames;
import org.labelrank.config.OwnNames;
import org.labelrank.engine.View;

/** The community nodes and links that a model wants now. Without a view, it wants none. */
final class Blueprint {
  /** When a community ended, and which took most of it, or NO_ID. */
  record End(long version, long successor) {}

  final Header header;
  final String model;
  final MirrorNames names;
  final Long2ObjectOpenHashMap<End> ends = new Long2ObjectOpenHashMap<>(0);
  private final @Nullable View view;
  private final LongSupplier version;

  /**
   * The ends from before the last load, which only the events tell. It is filled when first needed.
   */
  private @Nullable Long2ObjectMap<End> logged;

  Blueprint(Header header, @Nullable View view, LongSupplier version) {
    this.header = header;
    this.version = version;
    model = header.definition().name();
    names = header.definition().mirror();
    this.view = names.label() == null ? null : view;
  }

  /** Of a community that exists, shown or not; or -1. */
  int level(long id) {
    return view == null ? -1 : view.levelOf(id);
  }

  /** Whether the community of this retired node can come back in an update. */
  boolean mayReturn(Stamp stamp) {
    return header.definition().returningIds() && stamp.generation() == header.createdAt();
  }

  /** Null unless the community should have a node. */
  CommunityTable.@Nullable Row row(long id) {
    return view == null ? null : view.community(id);
  }

  long parentOf(long id) {
    CommunityTable.Row row = row(id);
    return row == null ? NO_ID : row.parent();
  }

  /** The node's finest shown community, or NO_ID. */
  long communityOf(long nodeId) {
    long[] ids = view == null ? new long[0] : view.shownIds(nodeId);
    int level = ids.length - 1;
    while (level >= 0 && row(ids[level]) == null) level--;
    return level < 0 ? NO_ID : ids[level];
  }

  /**
   * The properties that the model has on a living community's node, and null for those that it has
   * not.
   */
  Map<String, @Nullable Object> properties(CommunityTable.Row row) {
    View now = requireNonNull(view);
    int level = level(row.id());
    Map<String, @Nullable Object> values = new HashMap<>();
    OwnNames.COMMUNITY_PROPERTIES.forEach(key -> values.put(key, null));
    values.putAll(
        Map.of(
            "model",
            model,
            "id",
            row.id(),
            "level",
            (long) (header.definition().columns().finestFirst() ? now.levels() - 1 - level : level),
            "size",
            (long) row.counted(),
            "changedVersion",
            row.changed(),
            "touchedVersion",
            row.touched(),
            "turnover",
            row.turnover(),
            "childCount",
            (long) now.childCount(row.id())));
    if (row.tenant() != null) values.put("tenant", row.tenant());
    Map<String, @Nullable Object> figures =
        names.aliases().isEmpty() ? Map.of() : now.figures(row.id()).own();
    names
        .aliases()
        .forEach(
            (name, source) ->
                values.put(
                    name,
                    switch (source) {
                      case "key" -> stamp(row.id(), List.of()).key();
                      case "createdAt" ->
                          Instant.ofEpochMilli(
                                  row.createdAt() == 0 ? header.createdAt() : row.createdAt())
                              .atZone(ZoneOffset.UTC);
                      default ->
                          figures.containsKey(source) ? figures.get(source) : values.get(source);
                    }));
    return values;
  }

  /** The properties that only some models, or later releases, write. */
  List<String> furtherKeys() {
    return Stream.of(tenantKey(), List.of("childCount"), names.aliases().keySet())
        .flatMap(Collection::stream)
        .toList();
  }

  /** Those that the model has written on a node with this stamp. */
  List<String> furtherKeys(Stamp stamp) {
    return requireNonNullElse(stamp.keys(), tenantKey());
  }

  private List<String> tenantKey() {
    return header.definition().projection().tenantProperty() == null
        ? List.of()
        : List.of("tenant");
  }

  /** By each property that every living community's node has: our name for it. */
  Map<String, String> livingKeys() {
    Map<String, String> keys = new HashMap<>();
    Stream.concat(OwnNames.COMMUNITY_PROPERTIES.stream(), furtherKeys().stream())
        .forEach(key -> keys.put(key, names.aliases().getOrDefault(key, key)));
    keys.values().removeAll(List.of("retiredVersion", "successorId"));
    return keys;
  }

  Stamp stamp(long id, List<String> keys) {
    return new Stamp(model, header.createdAt(), id, requireNonNull(names.label()), keys);
  }

  /**
   * The stamp that a retired node should have. It keeps its properties, and gains any new aliases.
   */
  Stamp retired(Stamp stamp) {
    String label =
        stamp.label().equals(names.label() + MirrorNames.ARCHIVED)
            ? requireNonNull(names.label())
            : stamp.label();
    boolean archives =
        names.onEnd() == MirrorNames.OnEnd.ARCHIVE
            && (label.equals(names.label()) || !label.endsWith(MirrorNames.ARCHIVED));
    return new Stamp(
        model,
        stamp.generation(),
        stamp.id(),
        archives ? label + MirrorNames.ARCHIVED : label,
        Stream.concat(furtherKeys(stamp).stream(), names.aliases().keySet().stream())
            .distinct()
            .toList());
  }

  End endOf(Stamp stamp) {
    End now = new End(version.getAsLong(), NO_ID);
    View logs = view;
    if (logs == null || stamp.generation() != header.createdAt()) return now;
    if (ends.containsKey(stamp.id())) return ends.get(stamp.id());
    // A community that still exists is only too small.
    if (logs.levelOf(stamp.id()) >= 0) return now;
    if (logged == null) logged = endsInTheEvents(logs);
    return logged.getOrDefault(stamp.id(), new End(now.version, logs.mergedInto(stamp.id())));
  }

  private static Long2ObjectMap<End> endsInTheEvents(View logs) {
    Long2ObjectMap<End> found = new Long2ObjectOpenHashMap<>();
    for (int level = 0; level < logs.levels(); level++) {
      for (Event event : logs.events(level, 0).entries()) {
        for (long id : event.fromIds()) {
          if (event.type() != Event.Type.SPLIT && !event.toIds().contains(id))
            found.put(
                id,
                new End(event.version(), event.toIds().isEmpty() ? NO_ID : event.toIds().get(0)));
        }
      }
    }
    return found;
  }
}

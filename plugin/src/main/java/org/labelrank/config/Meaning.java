package org.labelrank.config;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.values.Span;

/** A definition's settings in one spelling, so that those which mean the same are equal. */
final class Meaning {
  private static final List<String> SETS =
      Definition.keys(
          Identity.KEYS,
          List.of("memberLabels", "excludeLabels", "excludeTypes", "watchProperties"));

  private Meaning() {}

  /** By key. A key that has no effect is left out. */
  static Map<String, @Nullable Object> of(Definition definition) {
    Map<String, @Nullable Object> map = new HashMap<>();
    definition
        .toMap()
        .forEach(
            (key, value) ->
                map.put(
                    key,
                    value instanceof List<?> names && SETS.contains(key)
                        ? Set.copyOf(names)
                        : unordered(value)));
    Projection projection = definition.projection();
    map.put(
        "nodeLabels",
        byName(
            projection.labels(),
            projection.byLabel().keySet(),
            label ->
                projection.byLabel().containsKey(label)
                    ? unordered(requireNonNull(projection.byLabel().get(label)).describe())
                    : Map.of()));
    map.put(
        "relationshipTypes",
        byName(
            projection.types(),
            projection.byType().keySet(),
            type -> beyond(projection.weighting(type), projection.weighting())));
    Map<String, Object> links = new HashMap<>();
    projection
        .linkNodes()
        .forEach(
            (label, rule) ->
                links.put(
                    label,
                    List.of(
                        Set.copyOf(rule.from()),
                        Set.copyOf(rule.to()),
                        beyond(rule.weighting(), projection.weighting()))));
    map.put("linkNodes", links);
    Window window = projection.window();
    if (window != null) map.put("window", List.of(window.time(), window.duration().normalized()));
    Span retention = definition.upkeep().changeRetention();
    if (retention != null) map.put("changeRetention", retention.normalized());
    Map<String, Object> rules = new HashMap<>();
    definition
        .upkeep()
        .alerts()
        .forEach(
            (name, rule) -> {
              Map<String, Object> described = rule.describe();
              described.put("level", rule.level() < 0 ? definition.levels() - 1 : rule.level());
              rules.put(name, requireNonNull(unordered(described)));
            });
    map.put("alerts", rules);
    if (definition.levels() == 1) {
      map.put("seedProperty", definition.seedProperty().properties());
      map.remove("groupProperty");
    }
    if (definition.mirror().label() == null) map.keySet().removeAll(MirrorNames.KEYS);
    return map;
  }

  /**
   * A list of names is a map with no settings. Beside "*", a name that has the same settings says
   * nothing.
   */
  private static Map<String, @Nullable Object> byName(
      List<String> listed, Set<String> mapped, Function<String, @Nullable Object> settings) {
    Map<String, @Nullable Object> byName = new HashMap<>();
    Stream.concat(listed.stream(), mapped.stream())
        .forEach(name -> byName.put(name, settings.apply(name)));
    if (!listed.isEmpty()) return byName;
    Object common = settings.apply(Projection.ALL);
    byName.values().removeIf(own -> Map.of().equals(own) && Map.of().equals(common));
    byName.put(Projection.ALL, common);
    return byName;
  }

  /** What a type or a link node does not just inherit. */
  private static Object beyond(Weighting own, Weighting common) {
    Map<String, @Nullable Object> settings = own.describe("weightProperty");
    settings.entrySet().removeAll(common.describe("weightProperty").entrySet());
    return requireNonNull(unordered(settings));
  }

  /** With the choices of a filter as sets, and a single choice as the value itself. */
  private static @Nullable Object unordered(@Nullable Object value) {
    if (!(value instanceof Map<?, ?> map)) return value;
    Map<Object, @Nullable Object> copy = new HashMap<>();
    map.forEach(
        (key, item) ->
            copy.put(
                key,
                item instanceof List<?> choices && (key.equals("in") || key.equals("notIn"))
                    ? Set.copyOf(choices)
                    : unordered(item)));
    return copy.size() == 1 && copy.get("in") instanceof Set<?> choices && choices.size() == 1
        ? choices.iterator().next()
        : copy;
  }
}

package org.labelrank.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.AlertRule;
import org.labelrank.api.Survivor;
import org.labelrank.engine.Granularity;
import org.labelrank.engine.Method;
import org.labelrank.engine.MultilevelParameters;
import org.labelrank.engine.Overlap;
import org.labelrank.engine.Parameters;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;

/** All that defines a model: the graph, the method, and where the result goes. */
public record Definition(
    String name,
    Projection projection,
    Parameters parameters,
    Granularity granularity,
    Overlap overlap,
    Survivor survivor,
    boolean returningIds,
    SeedProperty seedProperty,
    int concurrency,
    Columns columns,
    MirrorNames mirror,
    Upkeep upkeep) {
  public static final int MAX_LEVELS = 5;

  private static final List<String> METHOD_KEYS =
      keys(
          Projection.KEYS,
          Identity.KEYS,
          VariantKeys.KEYS,
          List.of(
              "levels",
              "maxGroupSize",
              "minCommunitySize",
              "mergeBelow",
              "overlap",
              "survivor",
              "returningIds",
              "seedProperty",
              "concurrency"));

  public static final List<String> DETECT_KEYS =
      keys(
          Upkeep.KEYS,
          Columns.KEYS,
          MirrorNames.KEYS,
          List.of("watchProperties"),
          OneTimeKeys.KEYS,
          METHOD_KEYS);

  @SafeVarargs
  public static List<String> keys(List<String>... parts) {
    List<String> keys = new ArrayList<>();
    for (List<String> part : parts) keys.addAll(part);
    return List.copyOf(keys);
  }

  public Definition {
    upkeep
        .alerts()
        .forEach(
            (rule, each) -> {
              if (each.level() >= granularity.levels())
                throw new Refusal(
                    "In 'alerts."
                        + rule
                        + "': 'level' must be from -1, the finest, to "
                        + (granularity.levels() - 1)
                        + ", but is "
                        + each.level()
                        + ".");
            });
  }

  public static Definition parse(Options options) {
    int cores = Math.min(4, Runtime.getRuntime().availableProcessors());
    Parameters parameters = VariantKeys.parse(options);
    Granularity granularity = granularity(options, parameters);
    Columns columns = Columns.parse(options, granularity.levels());
    SeedProperty seed = SeedProperty.parse(options, granularity.levels(), columns);
    List<OwnFigure> figures = OwnFigure.parseAll(options);
    Upkeep upkeep = Upkeep.parse(options, figures);
    Identity identity = Identity.parse(options);
    identity.check(parameters, columns);
    Projection projection =
        Projection.parse(options, ValueColumns.of(figures, identity, upkeep.alerts().values()));
    figures.forEach(
        figure ->
            figure
                .input()
                .properties()
                .forEach(
                    property -> columns.refuseIfWritten("figures." + figure.name(), property)));
    columns.refuseIfWritten("tenantProperty", projection.tenantProperty());
    projection
        .keyProperty()
        .properties()
        .forEach(key -> columns.refuseIfWritten("keyProperty", key));
    projection
        .nodeFilters()
        .flatMap(filter -> filter.properties().stream())
        .forEach(property -> columns.refuseIfWritten("nodeFilter", property));
    projection
        .linkNodes()
        .keySet()
        .forEach(
            label -> {
              if (label.equals(options.get("communityLabel")))
                throw new Refusal(
                    "'linkNodes' and 'communityLabel' both name the label '"
                        + label
                        + "'. They must be different.");
            });
    projection.watched().forEach(property -> columns.refuseIfWritten("watchProperties", property));
    return new Definition(
        options.modelName(),
        projection,
        parameters,
        granularity,
        Overlap.valueOf(
            options.choice("overlap", List.of("shares", "significant")).toUpperCase(Locale.ROOT)),
        Survivor.valueOf(
            options.choice("survivor", List.of("largest", "oldest")).toUpperCase(Locale.ROOT)),
        options.flag("returningIds", false),
        seed,
        (int) options.integer("concurrency", cores, 1, 256),
        columns,
        MirrorNames.parse(options, projection, columns),
        upkeep);
  }

  private static Granularity granularity(Options options, Parameters parameters) {
    int levels = (int) options.integer("levels", 1, 1, MAX_LEVELS);
    if (levels > 1 && !(parameters instanceof MultilevelParameters))
      throw new Refusal(
          "'levels' above 1 needs variant 'multilevel', but the variant is "
              + Options.show(options.get("variant"))
              + ".");
    if (levels == 1 && options.get("maxGroupSize") != null)
      throw new Refusal("'maxGroupSize' bounds the groups, so it needs 'levels' above 1.");
    return new Granularity(
        levels,
        (int) options.integer("maxGroupSize", Granularity.NO_CAP, 2, Integer.MAX_VALUE),
        (int) options.integer("minCommunitySize", 1, 1, Integer.MAX_VALUE),
        (int) options.integer("mergeBelow", Granularity.NO_MERGING, 1, Integer.MAX_VALUE));
  }

  public Method method() {
    return new Method(
        parameters,
        granularity,
        survivor,
        returningIds,
        projection.values().table(),
        projection.identity().rules());
  }

  public List<AlertRule> alertRules() {
    return upkeep.alerts().entrySet().stream()
        .map(
            rule ->
                new AlertRule(
                    rule.getKey(),
                    rule.getValue().level() < 0 ? levels() - 1 : rule.getValue().level(),
                    rule.getValue(),
                    projection.values().columnOf(rule.getValue())))
        .toList();
  }

  public int levels() {
    return granularity.levels();
  }

  public boolean hasKeysOf(Definition other) {
    return projection.keyProperty().equals(other.projection.keyProperty());
  }

  /** Whether changes mean the same under both. */
  public boolean sharesAPastWith(Definition other) {
    return hasKeysOf(other) && levels() == other.levels();
  }

  public boolean hasKeys() {
    return projection.keyProperty().isSet();
  }

  public String writeProperty() {
    return columns.names().get(0);
  }

  /** The node properties that the model writes. */
  public List<String> properties() {
    return columns.names();
  }

  /** With the settings of {@link Upkeep#KEYS} that are given. */
  public Definition with(Options changes) {
    Map<String, @Nullable Object> map = toMap();
    Options given = upkeep.keptIn(changes);
    map.remove("changeRetention");
    Upkeep.KEYS.stream()
        .filter(key -> given.get(key) != null)
        .forEach(key -> map.put(key, given.get(key)));
    return parse(new Options(map, DETECT_KEYS));
  }

  /** With only those rules that the other definition has too. */
  public Definition withRulesOf(Definition other) {
    Map<String, Rule> shared = new TreeMap<>(upkeep.alerts());
    shared.entrySet().retainAll(other.upkeep.alerts().entrySet());
    return new Definition(
        name,
        projection,
        parameters,
        granularity,
        overlap,
        survivor,
        returningIds,
        seedProperty,
        concurrency,
        columns,
        mirror,
        upkeep.withAlerts(shared));
  }

  /** Every setting, as a map that {@link #parse} reads back. */
  public Map<String, @Nullable Object> toMap() {
    Map<String, @Nullable Object> map = new TreeMap<>();
    map.put("name", name);
    projection.describe(map);
    VariantKeys.describe(parameters, map);
    columns.describe(map);
    mirror.describe(map);
    map.put("levels", (long) levels());
    map.put(
        "maxGroupSize",
        granularity.maxGroupSize() == Granularity.NO_CAP
            ? null
            : (Object) (long) granularity.maxGroupSize());
    map.put("minCommunitySize", (long) granularity.minCommunitySize());
    map.put(
        "mergeBelow",
        granularity.mergeBelow() == Granularity.NO_MERGING
            ? null
            : (Object) (long) granularity.mergeBelow());
    map.put("overlap", overlap.name().toLowerCase(Locale.ROOT));
    map.put("survivor", survivor.name().toLowerCase(Locale.ROOT));
    map.put("returningIds", returningIds);
    seedProperty.describe(map);
    map.put("concurrency", (long) concurrency);
    upkeep.describe(map);
    return map;
  }
}

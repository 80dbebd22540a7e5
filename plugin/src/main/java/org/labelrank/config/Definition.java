package org.labelrank.config;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.partition.Parameters;

/** All that defines a model: the graph, the method, and where the result goes. */
public record Definition(
    String name,
    Projection projection,
    Parameters parameters,
    @Nullable String seedProperty,
    int concurrency,
    String writeProperty,
    @Nullable String membershipProperty,
    Upkeep upkeep) {

  public static final List<String> STREAM_KEYS =
      List.of(
          "nodeLabels",
          "relationshipTypes",
          "orientation",
          "relationshipWeightProperty",
          "defaultWeight",
          "variant",
          "inflation",
          "cutoff",
          "maxIterations",
          "resolution",
          "similarityThreshold",
          "selfLoopWeight",
          "seedProperty",
          "concurrency");

  public static final List<String> DETECT_KEYS =
      Stream.of(
              Upkeep.KEYS, List.of("writeProperty", "membershipProperty", "overwrite"), STREAM_KEYS)
          .flatMap(List::stream)
          .toList();

  public static Definition parse(Options options) {
    int cores = Math.min(4, Runtime.getRuntime().availableProcessors());
    Definition definition =
        new Definition(
            options.modelName(),
            Projection.parse(options),
            VariantKeys.parse(options),
            options.optionalName("seedProperty"),
            (int) options.integer("concurrency", cores, 1, 256),
            options.name("writeProperty", "communityId"),
            options.optionalName("membershipProperty"),
            Upkeep.DEFAULTS.with(options));
    if (definition.properties().lastIndexOf(definition.writeProperty) > 0) {
      throw options.invalid("writeProperty", "different from the two lists of membershipProperty");
    }
    return definition;
  }

  /** The node properties that the model writes: the id, then any two membership lists. */
  public List<String> properties() {
    return membershipProperty == null
        ? List.of(writeProperty)
        : List.of(writeProperty, membershipProperty + "Ids", membershipProperty + "Probabilities");
  }

  public Definition with(Upkeep changed) {
    return new Definition(
        name,
        projection,
        parameters,
        seedProperty,
        concurrency,
        writeProperty,
        membershipProperty,
        changed);
  }

  /** Every setting, as a map that {@link #parse} reads back. */
  public Map<String, @Nullable Object> toMap() {
    Map<String, @Nullable Object> map = new TreeMap<>();
    map.put("name", name);
    projection.describe(map);
    VariantKeys.describe(parameters, map);
    map.put("seedProperty", seedProperty);
    map.put("concurrency", (long) concurrency);
    map.put("writeProperty", writeProperty);
    map.put("membershipProperty", membershipProperty);
    map.put("autoUpdate", upkeep.autoUpdate());
    map.put("eventLimit", (long) upkeep.eventLimit());
    map.put("historyLimit", (long) upkeep.historyLimit());
    return map;
  }
}

package org.labelrank.config;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Traits;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Filter;
import org.labelrank.values.Scalar;

/**
 * Which nodes and relationships make the graph, and how they are weighted.
 *
 * @param labels empty for all
 * @param byLabel further rules. The key "*" holds for nodes with none of the other labels
 * @param memberLabels the nodes that count in sizes; empty for all
 * @param types empty for all
 * @param watched the properties whose change touches a community
 * @param byType the weightings that replace the model's
 * @param linkNodes by label: the nodes that are links, and so no members
 */
public record Projection(
    List<String> labels,
    Map<String, LabelRule> byLabel,
    List<String> memberLabels,
    List<String> excludedLabels,
    Filter nodeFilter,
    @Nullable String tenantProperty,
    KeyProperty keyProperty,
    List<String> types,
    List<String> excludedTypes,
    Filter relationshipFilter,
    Weighting weighting,
    Map<String, Weighting> byType,
    Map<String, LinkNode> linkNodes,
    int maxDegree,
    @Nullable Window window,
    List<String> watched,
    ValueColumns values) {
  public static final int ANY_DEGREE = Traits.ANY_DEGREE;

  static final List<String> KEYS =
      List.of(
          "nodeLabels",
          "memberLabels",
          "excludeLabels",
          "nodeFilter",
          "tenantProperty",
          "keyProperty",
          "relationshipTypes",
          "excludeTypes",
          "linkNodes",
          "relationshipFilter",
          "orientation",
          "relationshipWeightProperty",
          "defaultWeight",
          "maxDegree",
          "window");

  public static final String ALL = "*";

  static Projection parse(Options options, ValueColumns values) {
    Map<String, LabelRule> byLabel =
        settingsByName(options, "nodeLabels", LabelRule.KEYS, LabelRule::parse);
    List<String> labels = names(options, "nodeLabels", byLabel.keySet());
    if (labels.stream().anyMatch(label -> label.startsWith(OwnNames.LABEL_PREFIX)))
      throw options.invalid(
          "nodeLabels", "free of labels that start with " + OwnNames.LABEL_PREFIX);
    Weighting weighting = Weighting.DEFAULTS.with(options, "relationshipWeightProperty");
    Map<String, Weighting> byType =
        settingsByName(
            options,
            "relationshipTypes",
            Weighting.OWN_KEYS,
            own -> weighting.with(own, "weightProperty"));
    Map<String, LinkNode> linkNodes = LinkNode.parseAll(options, weighting);
    for (String label : linkNodes.keySet()) {
      if (labels.contains(label) || byLabel.containsKey(label))
        throw new Refusal(
            "'linkNodes' and 'nodeLabels' both name the label '"
                + label
                + "'. A node is a link or a member, so leave it out of one.");
    }
    return new Projection(
        labels,
        byLabel,
        options.names("memberLabels"),
        namesOrNone(options, "excludeLabels"),
        Filter.parse(options, "nodeFilter"),
        options.optionalName("tenantProperty"),
        KeyProperty.parse(options),
        names(options, "relationshipTypes", byType.keySet()),
        namesOrNone(options, "excludeTypes"),
        Filter.parse(options, "relationshipFilter"),
        weighting,
        byType,
        linkNodes,
        (int) options.integer("maxDegree", ANY_DEGREE, 1, Integer.MAX_VALUE),
        Window.parse(options),
        namesOrNone(options, "watchProperties"),
        values);
  }

  /** Empty unless the key holds a map. */
  static <T> Map<String, T> settingsByName(
      Options options, String key, List<String> allowed, Function<Options, T> parse) {
    Map<String, T> byName = new TreeMap<>();
    if (options.get(key) instanceof Map<?, ?>)
      options
          .map(key, "a map from names to their settings")
          .forEach(
              (name, settings) ->
                  byName.put(
                      name,
                      Options.nested("'" + key + "." + name + "'", settings, allowed, parse)));
    return byName;
  }

  private static List<String> names(Options options, String key, Set<String> inAMap) {
    return inAMap.isEmpty()
        ? options.names(key)
        : inAMap.contains(ALL) ? List.of() : List.copyOf(inAMap);
  }

  static List<String> namesOrNone(Options options, String key) {
    if (options.list(key).contains(ALL))
      throw options.invalid(
          key,
          key.startsWith("exclude")
              ? "names, since '*' would leave nothing"
              : "names, and not '*'");
    return options.list(key).isEmpty() ? List.of() : options.names(key);
  }

  public Stream<Filter> filters() {
    return Stream.concat(nodeFilters(), relationshipFilters());
  }

  public Stream<Filter> nodeFilters() {
    return Stream.concat(Stream.of(nodeFilter), byLabel.values().stream().map(LabelRule::filter));
  }

  private Stream<Filter> relationshipFilters() {
    return Stream.of(
            Stream.of(relationshipFilter),
            weightings().map(Weighting::filter),
            identity().filters().values().stream())
        .flatMap(some -> some);
  }

  public boolean hasMaxDegree() {
    return maxDegree != ANY_DEGREE
        || byLabel.values().stream().anyMatch(rule -> rule.maxDegree() != ANY_DEGREE);
  }

  /** Whether a cap is set for all nodes, or for those with this label. */
  public boolean mayCap(String label) {
    LabelRule rule = byLabel.getOrDefault(label, byLabel.get(ALL));
    return maxDegree != ANY_DEGREE || (rule != null && rule.maxDegree() != ANY_DEGREE);
  }

  public Identity identity() {
    return values.identity();
  }

  /** Whether relationships of this type are read, as links or as decisions. */
  public boolean hasType(String type) {
    return identity().decision(type) != 0
        || ((types.isEmpty() || types.contains(type)) && !excludedTypes.contains(type));
  }

  /** Whether a relationship's type alone decides that it counts. */
  public boolean takesWholeTypes() {
    return excludedTypes.isEmpty()
        && identity().apart().isEmpty()
        && relationshipFilters().allMatch(filter -> filter.tests().isEmpty())
        && window == null
        && !hasMaxDegree();
  }

  public Weighting weighting(String type) {
    return byType.getOrDefault(type, byType.getOrDefault(ALL, weighting));
  }

  /**
   * Where in the settings the weighting of a type or a link node stands. Null for the model's own.
   */
  public @Nullable String keyOf(Weighting own) {
    return Stream.concat(
            byType.entrySet().stream()
                .filter(each -> each.getValue().equals(own))
                .map(each -> "relationshipTypes." + each.getKey()),
            linkNodes.entrySet().stream()
                .filter(each -> each.getValue().weighting().equals(own))
                .map(each -> "linkNodes." + each.getKey()))
        .findFirst()
        .orElse(null);
  }

  public Stream<Weighting> weightings() {
    return Stream.of(
            Stream.of(weighting),
            byType.values().stream(),
            linkNodes.values().stream().map(LinkNode::weighting))
        .flatMap(some -> some);
  }

  /** The labels that keep a node out of the graph. */
  public List<String> outsideLabels() {
    return Definition.keys(excludedLabels, List.copyOf(linkNodes.keySet()));
  }

  public boolean directed() {
    return weightings().anyMatch(each -> each.orientation() != Orientation.UNDIRECTED);
  }

  /** Those that can take a node in or out, or to another tenant. */
  public List<String> nodeProperties() {
    return Stream.concat(
            nodeFilters().flatMap(filter -> filter.properties().stream()),
            Stream.ofNullable(tenantProperty))
        .toList();
  }

  /** Those that decide whether a relationship of this type counts, and for how much. */
  public List<String> relationshipProperties(Weighting of) {
    return Stream.of(
            relationshipFilter.properties().stream(),
            of.filter().properties().stream(),
            Stream.ofNullable(of.property()),
            Stream.ofNullable(of.timeProperty()),
            watched.stream(),
            Stream.ofNullable(window).map(Window::property))
        .flatMap(names -> names)
        .toList();
  }

  /** The tenant that a value stands for. Rarer types go by their text, which can be stored. */
  public static Object tenant(Object value) {
    Object canonical = Scalar.canonical(value);
    return canonical instanceof Number || canonical instanceof Boolean
        ? canonical
        : canonical.toString();
  }

  void describe(Map<String, @Nullable Object> map) {
    Map<String, Object> settings = new TreeMap<>();
    byType.forEach((type, own) -> settings.put(type, own.describe("weightProperty")));
    Map<String, Object> rules = new TreeMap<>();
    byLabel.forEach((label, rule) -> rules.put(label, rule.describe()));
    map.put("nodeLabels", !rules.isEmpty() ? rules : labels.isEmpty() ? List.of(ALL) : labels);
    map.put("memberLabels", memberLabels.isEmpty() ? List.of(ALL) : memberLabels);
    map.put("excludeLabels", excludedLabels);
    map.put("nodeFilter", nodeFilter.describe());
    map.put("tenantProperty", tenantProperty);
    keyProperty.describe(map);
    map.put(
        "relationshipTypes",
        !settings.isEmpty() ? settings : types.isEmpty() ? List.of(ALL) : types);
    Map<String, Object> links = new TreeMap<>();
    linkNodes.forEach((label, own) -> links.put(label, own.describe()));
    map.put("linkNodes", links);
    map.put("excludeTypes", excludedTypes);
    map.put("watchProperties", watched);
    Map<String, Object> figures = new TreeMap<>();
    values.figures().forEach(figure -> figures.put(figure.name(), figure.describe()));
    map.put("figures", figures);
    identity().describe(map);
    map.put("relationshipFilter", relationshipFilter.describe());
    map.putAll(weighting.describe("relationshipWeightProperty"));
    map.put("maxDegree", maxDegree == ANY_DEGREE ? null : (Object) (long) maxDegree);
    map.put("window", window == null ? null : window.describe());
  }
}

package org.labelrank.config;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;

/**
 * The schema of a model's community nodes. A null shape means no links.
 *
 * @param aliases by the user's name for a further property, ours
 */
public record MirrorNames(
    @Nullable String label,
    @Nullable LinkShape member,
    @Nullable LinkShape parent,
    Map<String, String> aliases,
    OnEnd onEnd) {
  /** What becomes of an ended community's node that holds something of the user's. */
  public enum OnEnd {
    RETIRE,
    ARCHIVE,
    DELETE
  }

  public static final String ARCHIVED = "Retired";

  static final List<String> KEYS =
      List.of(
          "communityLabel",
          "memberRelationship",
          "parentRelationship",
          "communityProperties",
          "onEnd");

  private static final List<String> WRITTEN =
      Definition.keys(OwnNames.COMMUNITY_PROPERTIES, List.of("tenant", "childCount"));

  /** What a further property can copy, beside the user's figures. */
  public static final List<String> SOURCES =
      Stream.concat(WRITTEN.stream(), Stream.of("createdAt", "key"))
          .filter(name -> !OwnNames.isOwnKey(name))
          .toList();

  static MirrorNames parse(Options options, Projection projection, Columns columns) {
    String label = options.optionalName("communityLabel");
    if (label != null && label.startsWith(OwnNames.LABEL_PREFIX))
      throw options.invalid(
          "communityLabel", "a label that does not start with " + OwnNames.LABEL_PREFIX);
    OnEnd onEnd =
        OnEnd.valueOf(
            options
                .choice("onEnd", List.of("retire", "archive", "delete"))
                .toUpperCase(Locale.ROOT));
    if (onEnd == OnEnd.ARCHIVE && projection.labels().contains(label + ARCHIVED))
      throw new Refusal(
          "'onEnd' and 'nodeLabels' both name the label '"
              + label
              + ARCHIVED
              + "'. They must be different.");
    Map<String, String> aliases = new TreeMap<>();
    List<String> sources =
        Definition.keys(
            SOURCES, projection.values().figures().stream().map(OwnFigure::name).toList());
    options
        .map("communityProperties", "a map from your names to " + String.join(", ", sources))
        .forEach(
            (name, source) -> {
              if (WRITTEN.contains(name) || OwnNames.isOwnKey(name))
                throw new Refusal(
                    "'communityProperties' names '"
                        + name
                        + "', which the model writes on community nodes already.");
              columns.refuseIfWritten("communityProperties", name);
              aliases.put(
                  name,
                  Options.nested(
                      "'communityProperties'",
                      Map.of(name, String.valueOf(source)),
                      List.of(name),
                      one -> one.choice(name, sources)));
            });
    if (aliases.containsValue("tenant") && projection.tenantProperty() == null)
      throw new Refusal("'communityProperties' copies 'tenant', so it needs 'tenantProperty'.");
    if (label == null && !aliases.isEmpty())
      throw new Refusal(
          "'communityProperties' is about community nodes, so it needs 'communityLabel'.");
    return new MirrorNames(
        label,
        LinkShape.parse(options, "memberRelationship", "IN_COMMUNITY"),
        LinkShape.parse(options, "parentRelationship", "PARENT_COMMUNITY"),
        aliases,
        onEnd);
  }

  public boolean isOwnLabel(String name) {
    return label != null && (name.equals(label) || name.equals(label + ARCHIVED));
  }

  public boolean isLinkType(String type) {
    return (member != null && member.type().equals(type))
        || (parent != null && parent.type().equals(type));
  }

  /** All that the model may write on a community node. */
  public List<String> properties() {
    return Definition.keys(WRITTEN, List.copyOf(aliases.keySet()));
  }

  void describe(Map<String, @Nullable Object> map) {
    map.put("communityLabel", label);
    map.put("memberRelationship", LinkShape.describe(member));
    map.put("parentRelationship", LinkShape.describe(parent));
    map.put("communityProperties", aliases);
    map.put("onEnd", onEnd.name().toLowerCase(Locale.ROOT));
  }
}

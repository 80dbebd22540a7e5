package org.labelrank.config;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;

/**
 * The label of a model's community nodes, and the types of their links. A null type means no links.
 */
public record MirrorNames(
    @Nullable String label, @Nullable String memberType, @Nullable String parentType) {
  static final List<String> KEYS =
      List.of("communityLabel", "memberRelationship", "parentRelationship");

  static MirrorNames parse(Options options) {
    String label = options.optionalName("communityLabel");
    if (label != null && label.startsWith(OwnNames.LABEL_PREFIX))
      throw options.invalid(
          "communityLabel", "a label that does not start with " + OwnNames.LABEL_PREFIX);
    return new MirrorNames(
        label,
        type(options, "memberRelationship", "IN_COMMUNITY"),
        type(options, "parentRelationship", "PARENT_COMMUNITY"));
  }

  private static @Nullable String type(Options options, String key, String fallback) {
    return options.mentions(key) ? options.optionalName(key) : fallback;
  }

  void describe(Map<String, @Nullable Object> map) {
    map.put("communityLabel", label);
    map.put("memberRelationship", memberType);
    map.put("parentRelationship", parentType);
  }
}

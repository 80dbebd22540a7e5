package org.labelrank.config;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.options.Options;

/**
 * How the nodes with one label stand for links.
 *
 * @param from the types that lead to the link's starts; empty for every incoming relationship
 * @param to the types that lead to its ends; empty for every outgoing relationship
 */
public record LinkNode(List<String> from, List<String> to, Weighting weighting) {
  private static final List<String> KEYS =
      Definition.keys(List.of("from", "to"), Weighting.OWN_KEYS);

  /** What a neighbour is to the link node. */
  public enum Side {
    FROM,
    TO,
    NEITHER
  }

  /** By label, in order. */
  static Map<String, LinkNode> parseAll(Options options, Weighting common) {
    Map<String, LinkNode> all =
        Projection.settingsByName(
            options,
            "linkNodes",
            KEYS,
            own ->
                new LinkNode(
                    own.names("from"), own.names("to"), common.with(own, "weightProperty")));
    for (Object label :
        options.get("linkNodes") instanceof Map<?, ?> ? List.of() : options.list("linkNodes"))
      all.put(label instanceof String text ? text : "", new LinkNode(List.of(), List.of(), common));
    if (all.keySet().stream()
        .anyMatch(
            label ->
                label.isBlank()
                    || label.equals(Projection.ALL)
                    || label.startsWith(OwnNames.LABEL_PREFIX)))
      throw options.invalid(
          "linkNodes",
          "a label of yours, a list of them, or a map from each to a map of "
              + String.join(", ", KEYS));
    return all;
  }

  /** Whether neighbours across this type are linked to each other, if all point the same way. */
  public boolean isMutual(String type) {
    return from.contains(type) && to.contains(type);
  }

  public List<String> types() {
    return Definition.keys(from, to);
  }

  /**
   * Of the neighbour across a relationship of this type, which is {@code incoming} at the link node
   * or not.
   */
  public Side side(String type, boolean incoming) {
    boolean starts = from.contains(type);
    if (starts != to.contains(type)) return starts ? Side.FROM : Side.TO;
    if (!starts && !(incoming ? from : to).isEmpty()) return Side.NEITHER;
    return incoming ? Side.FROM : Side.TO;
  }

  Map<String, @Nullable Object> describe() {
    Map<String, @Nullable Object> map = weighting.describe("weightProperty");
    if (!from.isEmpty()) map.put("from", from);
    if (!to.isEmpty()) map.put("to", to);
    return map;
  }
}

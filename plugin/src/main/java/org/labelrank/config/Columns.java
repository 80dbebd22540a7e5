package org.labelrank.config;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Membership;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;

/** The node properties that a model writes. Bits that stand for some of them follow this order. */
public record Columns(
    List<String> names,
    List<Kind> kinds,
    @Nullable String membershipProperty,
    String groupProperty,
    boolean finestFirst) {
  /** What a property holds, and the key that names it. */
  public enum Kind {
    COMMUNITY("writeProperty"),
    MEMBERSHIP_IDS("membershipProperty"),
    PROBABILITIES("membershipProperty"),
    GROUP("groupProperty"),
    LEVELS("levelsProperty");

    private final String key;

    Kind(String key) {
      this.key = key;
    }

    public boolean isId() {
      return this == COMMUNITY || this == GROUP;
    }

    public boolean isMembership() {
      return this == MEMBERSHIP_IDS || this == PROBABILITIES;
    }
  }

  static final List<String> KEYS =
      List.of(
          "writeProperty",
          "membershipProperty",
          "groupProperty",
          "levelsProperty",
          "levelNumbering");

  static Columns parse(Options options, int levels) {
    String membership = options.optionalName("membershipProperty");
    String group = options.name("groupProperty", "groupId");
    boolean finestFirst =
        options
            .choice("levelNumbering", List.of("coarsestFirst", "finestFirst"))
            .equals("finestFirst");
    Columns columns =
        new Columns(new ArrayList<>(), new ArrayList<>(), membership, group, finestFirst);
    columns.add(Kind.COMMUNITY, options.name("writeProperty", "communityId"));
    if (membership != null) {
      columns.add(Kind.MEMBERSHIP_IDS, membership + "Ids");
      columns.add(Kind.PROBABILITIES, membership + "Probabilities");
    }
    if (levels > 1) columns.add(Kind.GROUP, group);
    String all = options.optionalName("levelsProperty");
    if (all != null) columns.add(Kind.LEVELS, all);
    return new Columns(
        List.copyOf(columns.names), List.copyOf(columns.kinds), membership, group, finestFirst);
  }

  private void add(Kind kind, String name) {
    refuseIfWritten(kind.key, name);
    names.add(name);
    kinds.add(kind);
  }

  /** Refuses a further key that names one of these properties. */
  void refuseIfWritten(String key, @Nullable String name) {
    if (name != null && names.contains(name))
      throw new Refusal(
          "'"
              + kinds.get(names.indexOf(name)).key
              + "' and '"
              + key
              + "' both name the property '"
              + name
              + "'. They must be different.");
  }

  public @Nullable String name(Kind kind) {
    return kinds.contains(kind) ? names.get(kinds.indexOf(kind)) : null;
  }

  /**
   * The value for a node, or null for none.
   *
   * @param shown the node's ids, coarsest first, without those of communities that are too small
   */
  public @Nullable Object value(Kind kind, long[] shown, int levels, List<Membership> memberships) {
    if (shown.length == 0) return null;
    return switch (kind) {
      case COMMUNITY -> shown[0];
      case MEMBERSHIP_IDS -> memberships.stream().mapToLong(Membership::communityId).toArray();
      case PROBABILITIES -> memberships.stream().mapToDouble(Membership::probability).toArray();
      case GROUP -> shown.length == levels ? Long.valueOf(shown[levels - 1]) : null;
      case LEVELS -> finestFirst ? LongArrays.reverse(shown.clone()) : shown;
    };
  }

  void describe(Map<String, @Nullable Object> map) {
    map.put("writeProperty", names.get(0));
    map.put("membershipProperty", membershipProperty);
    map.put("levelNumbering", finestFirst ? "finestFirst" : "coarsestFirst");
    map.put("groupProperty", groupProperty);
    map.put("levelsProperty", name(Kind.LEVELS));
  }
}

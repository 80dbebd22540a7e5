package org.labelrank.config;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A label, a type or a property that a model reads. Warnings and the guard against typing mistakes
 * both go by {@link #allIn}.
 *
 * @param key where in the settings it stands
 */
public record Name(String key, Role role, String text) {
  /** What can have a name. */
  public enum Kind {
    LABEL,
    TYPE,
    NODE_PROPERTY,
    LINK_PROPERTY,
    ANY_PROPERTY
  }

  /** What a name is read for. */
  public enum Role {
    NODE_LABEL(Kind.LABEL),
    LABEL_WITH_RULES(Kind.LABEL),
    MEMBER_LABEL(Kind.LABEL),
    EXCLUDED_LABEL(Kind.LABEL),
    LINK_LABEL(Kind.LABEL),
    KEY_LABEL(Kind.LABEL),
    HUB_LABEL(Kind.LABEL),
    FIGURE_LABEL(Kind.LABEL),
    TYPE(Kind.TYPE),
    TYPE_WITH_RULES(Kind.TYPE),
    EXCLUDED_TYPE(Kind.TYPE),
    LINK_TYPE(Kind.TYPE),
    DECISION(Kind.TYPE),
    NODE_FILTER(Kind.NODE_PROPERTY),
    TENANT(Kind.NODE_PROPERTY),
    KEY(Kind.NODE_PROPERTY),
    SEED(Kind.NODE_PROPERTY),
    COMPARED(Kind.NODE_PROPERTY),
    FIGURE(Kind.NODE_PROPERTY),
    SINCE(Kind.NODE_PROPERTY),
    LINK_FILTER(Kind.LINK_PROPERTY),
    WEIGHT(Kind.LINK_PROPERTY),
    TIME(Kind.LINK_PROPERTY),
    WATCHED(Kind.ANY_PROPERTY);

    public final Kind kind;

    Role(Kind kind) {
      this.kind = kind;
    }
  }

  /** Whether it may well match nothing: it is a default, or the model writes it. */
  public boolean isExemptIn(Definition definition) {
    return switch (role.kind) {
      case LABEL -> definition.mirror().isOwnLabel(text);
      case TYPE -> definition.mirror().label() != null && definition.mirror().isLinkType(text);
      default ->
          role == Role.WEIGHT
              ? text.equals(Weighting.DEFAULTS.property())
              : definition.properties().contains(text);
    };
  }

  public static List<Name> allIn(Definition definition) {
    Listing all = new Listing(definition.projection());
    all.addNodes();
    all.addLinks();
    all.addValues();
    all.add("seedProperty", Role.SEED, definition.seedProperty().properties());
    return all.names;
  }

  private static final class Listing {
    final List<Name> names = new ArrayList<>();
    final Projection projection;

    Listing(Projection projection) {
      this.projection = projection;
    }

    void addNodes() {
      add("nodeLabels", Role.NODE_LABEL, projection.labels());
      if (projection.labels().isEmpty())
        add("nodeLabels", Role.LABEL_WITH_RULES, projection.byLabel().keySet());
      projection
          .byLabel()
          .forEach(
              (label, rule) ->
                  add(
                      "nodeLabels." + label + ".filter",
                      Role.NODE_FILTER,
                      rule.filter().properties()));
      add("memberLabels", Role.MEMBER_LABEL, projection.memberLabels());
      add("excludeLabels", Role.EXCLUDED_LABEL, projection.excludedLabels());
      add("nodeFilter", Role.NODE_FILTER, projection.nodeFilter().properties());
      addOne("tenantProperty", Role.TENANT, projection.tenantProperty());
      addOne("keyProperty", Role.KEY, projection.keyProperty().property());
      add("keyProperty", Role.KEY_LABEL, projection.keyProperty().byLabel().keySet());
      projection
          .keyProperty()
          .byLabel()
          .forEach((label, property) -> addOne("keyProperty." + label, Role.KEY, property));
    }

    void addLinks() {
      add("relationshipTypes", Role.TYPE, projection.types());
      if (projection.types().isEmpty())
        add("relationshipTypes", Role.TYPE_WITH_RULES, projection.byType().keySet());
      add("excludeTypes", Role.EXCLUDED_TYPE, projection.excludedTypes());
      add("relationshipFilter", Role.LINK_FILTER, projection.relationshipFilter().properties());
      addOne("relationshipWeightProperty", Role.WEIGHT, projection.weighting().property());
      addOne("window", Role.TIME, windowProperty());
      for (String type :
          projection.byType().isEmpty() ? projection.types() : projection.byType().keySet())
        addWeighting("relationshipTypes." + type, projection.weighting(type));
      add("linkNodes", Role.LINK_LABEL, projection.linkNodes().keySet());
      projection
          .linkNodes()
          .forEach(
              (label, rule) -> {
                add("linkNodes." + label, Role.LINK_TYPE, rule.types());
                addWeighting("linkNodes." + label, rule.weighting());
              });
    }

    /** With what it inherits, so that a name which replaces that has the same key. */
    void addWeighting(String key, Weighting own) {
      add(key + ".filter", Role.LINK_FILTER, own.filter().properties());
      addOne(key + ".weightProperty", Role.WEIGHT, own.property());
      addOne(
          key + ".timeProperty",
          Role.TIME,
          own.timeProperty() != null ? own.timeProperty() : windowProperty());
    }

    @Nullable String windowProperty() {
      return projection.window() == null ? null : projection.window().property();
    }

    void addValues() {
      add("keepTogether", Role.DECISION, projection.identity().together());
      add("keepApart", Role.DECISION, projection.identity().apart());
      projection
          .identity()
          .filters()
          .forEach(
              (type, filter) ->
                  add(
                      projection.identity().keyOf(type) + "." + type + ".filter",
                      Role.LINK_FILTER,
                      filter.properties()));
      add("mustAgree", Role.COMPARED, projection.identity().agree());
      add("mustDiffer", Role.COMPARED, projection.identity().differ());
      add("watchProperties", Role.WATCHED, projection.watched());
      add("alerts", Role.HUB_LABEL, projection.values().hubLabels());
      for (OwnFigure figure : projection.values().figures()) {
        add("figures." + figure.name(), Role.FIGURE, figure.input().properties());
        add("figures." + figure.name() + ".of", Role.FIGURE_LABEL, figure.input().of());
        addOne("figures." + figure.name() + ".since", Role.SINCE, figure.input().since());
      }
    }

    void add(String key, Role role, Collection<String> texts) {
      texts.forEach(text -> addOne(key, role, text));
    }

    void addOne(String key, Role role, @Nullable String text) {
      if (text != null && !text.equals(Projection.ALL)) names.add(new Name(key, role, text));
    }
  }
}

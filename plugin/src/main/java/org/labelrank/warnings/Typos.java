package org.labelrank.warnings;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.labelrank.config.Definition;
import org.labelrank.config.Identity;
import org.labelrank.config.KeyProperty;
import org.labelrank.config.LinkNode;
import org.labelrank.config.Projection;
import org.labelrank.config.Weighting;
import org.labelrank.engine.BulkLoad;
import org.labelrank.kernel.Internals;
import org.labelrank.options.Refusal;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.StoredIds;
import org.labelrank.scope.LinkWalk;
import org.labelrank.scope.Scope;
import org.labelrank.scope.Sightings;
import org.labelrank.scope.WindowClock;
import org.labelrank.values.Filter;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/**
 * Finds the new names in a repeated detect that match nothing, and would take something out of the
 * model.
 */
public record Typos(
    Transaction tx,
    Scope before,
    Definition definition,
    GraphLoader.Loaded loaded,
    Control control) {
  /** Refuses the call if there are any. */
  public void refuse(Definition earlier) {
    List<String> typos =
        Stream.of(
                labels(),
                memberLabels(),
                linkNodes(),
                types(),
                decisions(),
                filters(),
                properties(earlier))
            .flatMap(List::stream)
            .toList();
    if (!typos.isEmpty())
      throw new Refusal(
          String.join(" ", typos)
              + " This detect would take nodes, relationships or ids out of the model '"
              + definition.name()
              + "', so nothing was changed. Correct the name, or pass overwrite: true.");
  }

  private List<String> labels() {
    List<String> unknown = unknownLabels(Projection::labels);
    return unknown.isEmpty() || !losesNodes() ? List.of() : unknown;
  }

  private List<String> linkNodes() {
    Map<String, LinkNode> earlier = before.projection().linkNodes();
    Map<String, LinkNode> now = definition.projection().linkNodes();
    List<String> typos =
        new ArrayList<>(
            now.keySet().containsAll(earlier.keySet())
                ? List.of()
                : unknownLabels(projection -> List.copyOf(projection.linkNodes().keySet())));
    now.forEach(
        (label, rule) -> {
          LinkNode was = earlier.get(label);
          if (was != null && (was.types().isEmpty() || !rule.types().containsAll(was.types())))
            rule.types().stream()
                .filter(type -> !was.types().contains(type))
                .forEach(type -> Warnings.aboutType(tx, type).ifPresent(typos::add));
        });
    return typos;
  }

  private List<String> memberLabels() {
    return covers(Projection::memberLabels) ? List.of() : unknownLabels(Projection::memberLabels);
  }

  private List<String> unknownLabels(Function<Projection, List<String>> names) {
    return added(names).flatMap(label -> Warnings.aboutLabel(tx, label).stream()).toList();
  }

  private List<String> types() {
    Projection now = definition.projection();
    List<String> unknown =
        added(Projection::types).flatMap(type -> Warnings.aboutType(tx, type).stream()).toList();
    if (unknown.isEmpty()) return unknown;
    LinkWalk links = new LinkWalk(tx, before, WindowClock.millis(), control);
    AtomicBoolean loses = new AtomicBoolean();
    before.forNodes(
        tx,
        control,
        node -> {
          if (!loses.get())
            links.inScopeAt(
                node,
                Direction.OUTGOING,
                () -> {},
                (link, other) ->
                    loses.compareAndSet(
                        false,
                        link.carrier() instanceof Relationship && !now.hasType(link.kind())));
        });
    return loses.get() ? unknown : List.of();
  }

  private List<String> decisions() {
    Identity was = before.projection().identity();
    Identity now = definition.projection().identity();
    List<String> typos = new ArrayList<>();
    if (!now.types().containsAll(was.types()))
      added(projection -> projection.identity().types())
          .forEach(type -> Warnings.aboutType(tx, type).ifPresent(typos::add));
    if (!now.properties().containsAll(was.properties()))
      added(projection -> projection.identity().properties())
          .filter(property -> !loaded.readState().sightings().values.containsKey(property))
          .forEach(property -> typos.add(Warnings.missing(tx, "member", property)));
    return typos;
  }

  private List<String> filters() {
    Sightings seen = loaded.readState().sightings();
    List<Filter> known = before.projection().filters().toList();
    List<String> typos = new ArrayList<>();
    seen.forVerdicts(
        (key, entity, verdicts) -> {
          if (!known.contains(verdicts.filter) && (!entity.equals("node") || losesNodes()))
            typos.addAll(DataWarnings.explain(tx, key, entity, verdicts));
        });
    return typos;
  }

  private List<String> properties(Definition earlier) {
    List<String> typos = new ArrayList<>();
    Sightings seen = loaded.readState().sightings();
    String tenant = definition.projection().tenantProperty();
    if (tenant != null
        && !tenant.equals(before.projection().tenantProperty())
        && !seen.values.containsKey(tenant)
        && losesNodes()) typos.add(Warnings.missing(tx, "node", tenant));
    KeyProperty key = definition.projection().keyProperty();
    if (key.isSet()
        && !key.equals(before.projection().keyProperty())
        && loaded.graph().size() > 0
        && !loaded.graph().anyKey())
      typos.add(Warnings.missing(tx, "node", key.properties().get(0)));
    loaded.seeds().absent().stream()
        .filter(
            seed ->
                !earlier.seedProperty().properties().contains(seed) && loaded.graph().size() > 0)
        .forEach(seed -> typos.add(Warnings.missing(tx, "node", seed)));
    List<Weighting> known = before.projection().weightings().toList();
    definition
        .projection()
        .weightings()
        .distinct()
        .forEach(
            own -> {
              if (own.property() != null
                  && own.defaultWeight() == 0
                  && seen.anyRelationship
                  && !known.contains(own)
                  && seen.weighted.stream()
                      .noneMatch(other -> Objects.equals(other.property(), own.property())))
                typos.add(Warnings.missing(tx, "relationship", own.property()));
            });
    return typos;
  }

  private Stream<String> added(Function<Projection, List<String>> names) {
    return names.apply(definition.projection()).stream()
        .filter(name -> !names.apply(before.projection()).contains(name));
  }

  /** An empty list stands for all names. */
  private boolean covers(Function<Projection, List<String>> names) {
    List<String> earlier = names.apply(before.projection());
    return !earlier.isEmpty() && names.apply(definition.projection()).containsAll(earlier);
  }

  private boolean losesNodes() {
    return !StoredIds.inScope(
            tx,
            before,
            node -> loaded.graph().placeOf(Internals.id(node)) == BulkLoad.ABSENT,
            control)
        .isEmpty();
  }
}

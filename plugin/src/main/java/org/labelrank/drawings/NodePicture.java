package org.labelrank.drawings;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Orientation;
import org.labelrank.engine.Selection;
import org.labelrank.engine.View;
import org.labelrank.live.TenantGate;
import org.labelrank.scope.Bundle;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * A drawing of copies of real nodes. It is chosen from the model, and then read from the database.
 */
public final class NodePicture {
  /** To find the direction of a link between two larger hubs would hold the drawing up. */
  private static final int MAX_DEGREE = 20_000;

  private final Selection.Sketch sketch;
  private final Definition definition;
  private final int level;
  private final long centre;
  private final Colours colours;

  /** By place in the sketch: the node's ids, coarsest first. */
  private final List<long[]> ids;

  /** The pairs of places that have a drawn link or a decision, the lower first. */
  private final Set<List<Integer>> pairs = new LinkedHashSet<>();

  /**
   * {@code level} is the one whose communities give the colours, and {@code centre} a node's id or
   * -1.
   */
  public NodePicture(
      View view,
      Definition definition,
      Selection.Sketch sketch,
      int level,
      long centre,
      Colours.By by) {
    this.sketch = sketch;
    this.definition = definition;
    this.level = level;
    this.centre = centre;
    ids = Arrays.stream(sketch.ids()).mapToObj(view::shownIds).toList();
    sketch
        .links()
        .forEach(
            link ->
                pairs.add(
                    List.of(Math.min(link.from(), link.to()), Math.max(link.from(), link.to()))));
    Long2IntMap places =
        new Long2IntOpenHashMap(sketch.ids(), IntStream.range(0, ids.size()).toArray());
    places.forEach(
        (node, place) ->
            view.decided(node)
                .mapToInt(other -> places.getOrDefault(other, -1))
                .filter(other -> other > place)
                .forEach(other -> pairs.add(List.of(place, other))));
    colours =
        new Colours(
            by,
            ids.stream()
                .map(own -> own[level])
                .distinct()
                .collect(Collectors.toMap(id -> id, id -> view.row(id).counted())),
            pairs.stream()
                .map(pair -> List.of(ids.get(pair.get(0))[level], ids.get(pair.get(1))[level]))
                .toList());
  }

  public GraphRow draw(Transaction tx, TenantGate gate, Naming naming, boolean realNames) {
    List<Naming.@Nullable Real> reals =
        Arrays.stream(sketch.ids())
            .<Naming.@Nullable Real>mapToObj(id -> Naming.Real.of(gate.node(tx, id)))
            .toList();
    Map<Long, Object> names = naming.names(reals.stream().filter(Objects::nonNull).toList());
    Captions captions = new Captions(names.values().stream().map(Object::toString).toList());
    List<@Nullable Node> nodes = new ArrayList<>();
    for (int i = 0; i < reals.size(); i++) {
      Naming.Real real = reals.get(i);
      nodes.add(
          real == null
              ? null
              : copy(real, ids.get(i), requireNonNull(names.get(real.id())), captions, realNames));
    }
    Scope scope = new Scope(definition.projection(), PropertyConflicts.NONE);
    if (!realNames)
      return Picture.row(
          sketch,
          nodes,
          sketch.links().stream()
              .flatMap(link -> Picture.link(nodes, link, isTurned(tx, scope, link)).stream())
              .toList());
    RealLinks real = new RealLinks(tx, scope, naming);
    pairs.forEach(
        pair -> {
          Node a = nodes.get(pair.get(0));
          Node b = nodes.get(pair.get(1));
          if (a != null && b != null)
            real.add(sketch.ids()[pair.get(0)], a, sketch.ids()[pair.get(1)], b);
        });
    nodes.addAll(real.linkNodes());
    return Picture.row(sketch, nodes, real.relationships);
  }

  /**
   * Whether most of the link's weight runs from its end to its start. An undirected model does not
   * know.
   */
  private boolean isTurned(Transaction tx, Scope scope, Selection.Link link) {
    if (definition.projection().directed())
      return definition.projection().weighting().orientation() == Orientation.REVERSE;
    return Bundle.between(tx, scope, sketch.ids()[link.from()], sketch.ids()[link.to()], MAX_DEGREE)
            .entrySet()
            .stream()
            .mapToDouble(each -> each.getKey().forward() ? each.getValue() : -each.getValue())
            .sum()
        < 0;
  }

  private Node copy(
      Naming.Real real, long[] own, Object name, Captions captions, boolean realNames) {
    Map<String, Object> properties = new TreeMap<>(real.properties());
    properties.putIfAbsent("name", name);
    // The real labels go into a property, because Browser would otherwise colour by them.
    properties.putIfAbsent("labels", real.labels().toArray(String[]::new));
    String suffix =
        realNames && !real.labels().isEmpty() ? " :" + String.join(":", real.labels()) : "";
    if (!suffix.isEmpty()) properties.put("name", properties.get("name") + suffix);
    properties.put(definition.writeProperty(), own[0]);
    if (definition.levels() > 1 && own.length == definition.levels())
      properties.put(definition.columns().groupProperty(), own[own.length - 1]);
    properties.put("elementId", real.elementId());
    if (real.id() == centre) properties.putIfAbsent("centre", true);
    String caption = captions.ofNode(real.id() == centre ? "★★★ " : "", name.toString(), suffix);
    return Virtual.node(
        colours.labels(own[level], real.labels()),
        Captions.with(caption.equals(name.toString()) ? name : caption, properties));
  }
}

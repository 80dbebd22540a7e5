package org.labelrank.procedures;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Orientation;
import org.labelrank.engine.CommunityProfile;
import org.labelrank.engine.Selection;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.procedures.ViewProcedures.GraphRow;
import org.labelrank.scope.NodeLinks;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/**
 * Turns a drawing into virtual entities. Browser colours by label, so each community gets a virtual
 * label.
 */
final class Picture {
  private Picture() {}

  /** {@code ids} has each node's, coarsest first. */
  record OfNodes(
      long[] nodeIds,
      List<long[]> ids,
      int level,
      Selection.Sketch drawing,
      long centre,
      Definition definition) {
    OfNodes(View view, Selection.Sketch drawing, int level, long centre, Definition definition) {
      this(
          drawing.ids(),
          Arrays.stream(drawing.ids()).mapToObj(view::shownIds).toList(),
          level,
          drawing,
          centre,
          definition);
    }

    GraphRow draw(Transaction tx, TenantGate gate, boolean realNames) {
      List<@Nullable Node> nodes =
          IntStream.range(0, nodeIds.length)
              .mapToObj(i -> copy(gate.node(tx, nodeIds[i]), ids.get(i), realNames))
              .toList();
      List<Selection.Link> links = drawing.links();
      if (!realNames)
        return row(
            drawing,
            nodes,
            plain(
                nodes,
                links,
                definition.projection().weighting().orientation() == Orientation.REVERSE));
      RealLinks real = new RealLinks(tx, definition, this::copyLinkNode);
      for (List<Integer> pair :
          links.stream()
              .map(
                  link ->
                      List.of(Math.min(link.from(), link.to()), Math.max(link.from(), link.to())))
              .distinct()
              .toList()) {
        Node a = nodes.get(pair.get(0));
        Node b = nodes.get(pair.get(1));
        if (a != null && b != null) real.add(nodeIds[pair.get(0)], a, nodeIds[pair.get(1)], b);
      }
      List<@Nullable Node> all = new ArrayList<>(nodes);
      all.addAll(real.linkNodes());
      return row(drawing, all, real.relationships);
    }

    private Node copyLinkNode(Node real) {
      Map<String, Object> properties = new TreeMap<>(real.getAllProperties());
      properties.put("elementId", real.getElementId());
      String label =
          new NodeLinks(new Scope(definition.projection(), PropertyConflicts.NONE)).labelOf(real);
      return Virtual.node(
          requireNonNullElse(label, "Link"),
          Captions.with(Captions.name(real, definition), properties));
    }

    /** Null if the node has been deleted since the last update. */
    private @Nullable Node copy(@Nullable Node real, long[] own, boolean realNames) {
      if (real == null) return null;
      try {
        Map<String, Object> properties = new TreeMap<>(real.getAllProperties());
        Object name = properties.computeIfAbsent("name", key -> Captions.name(real, definition));
        // As labels, these would take their own colours.
        List<String> labels =
            StreamSupport.stream(real.getLabels().spliterator(), false)
                .map(Label::name)
                .sorted()
                .toList();
        properties.putIfAbsent("labels", labels.toArray(String[]::new));
        if (realNames && !labels.isEmpty())
          properties.put("name", properties.get("name") + " :" + String.join(":", labels));
        properties.put(definition.writeProperty(), own[0]);
        if (definition.levels() > 1 && own.length == definition.levels())
          properties.put(definition.columns().groupProperty(), own[own.length - 1]);
        properties.put("elementId", real.getElementId());
        if (Internals.id(real) == centre) properties.putIfAbsent("centre", true);
        // Browser remembers one caption key for each label, so every drawing must use the same.
        Object caption =
            Internals.id(real) == centre ? "★★★ " + name : properties.getOrDefault("name", name);
        return Virtual.node(label(own[level]), Captions.with(caption, properties));
      } catch (NotFoundException e) {
        return null;
      }
    }
  }

  record OfCommunities(
      List<CommunityProfile> communities, Selection.Sketch drawing, Definition definition) {
    OfCommunities(Selection.Overview overview, Definition definition) {
      this(overview.communities(), overview.sketch(), definition);
    }

    Set<Long> ids() {
      return communities.stream().map(each -> each.row().id()).collect(Collectors.toSet());
    }

    /** {@code stored} has the community nodes, by id. */
    GraphRow draw(Transaction tx, TenantGate gate, Map<Long, Node> stored) {
      List<@Nullable Node> nodes =
          communities.stream()
              .<@Nullable Node>map(
                  each ->
                      node(
                          each,
                          name(gate.nodes(tx, each.central()), each, stored.get(each.row().id()))))
              .toList();
      return row(drawing, nodes, plain(nodes, drawing.links(), false));
    }

    private static Node node(CommunityProfile each, String name) {
      return Virtual.node(
          label(each.row().id()),
          Captions.with(
              Captions.ofCommunity(each.figures().size(), name),
              Map.of(
                  "name",
                  name,
                  "communityId",
                  each.row().id(),
                  "size",
                  (long) each.figures().size(),
                  "conductance",
                  each.figures().real("conductance"),
                  "level",
                  (long) each.level(),
                  "childCount",
                  (long) each.children())));
    }

    private String name(Stream<Node> central, CommunityProfile community, @Nullable Node stored) {
      try {
        for (String key : List.of("title", "name")) {
          if (stored != null
              && stored.getProperty(key, null) instanceof String name
              && !name.isBlank()) return name;
        }
        return central
            .map(node -> Captions.name(node, definition).toString())
            .collect(Collectors.joining(", "));
      } catch (NotFoundException e) {
        return label(community.row().id());
      }
    }
  }

  private static String label(long communityId) {
    return "Community_" + communityId;
  }

  private static List<Relationship> plain(
      List<@Nullable Node> nodes, List<Selection.Link> links, boolean reverse) {
    List<Relationship> relationships = new ArrayList<>();
    for (Selection.Link link : links) {
      Node start = nodes.get(reverse ? link.to() : link.from());
      Node end = nodes.get(reverse ? link.from() : link.to());
      if (start != null && end != null)
        relationships.add(
            Virtual.relationship(start, end, "LINK", Map.of("weight", link.weight())));
    }
    return relationships;
  }

  private static GraphRow row(
      Selection.Sketch drawing, List<@Nullable Node> nodes, List<Relationship> relationships) {
    List<Node> drawn = nodes.stream().filter(Objects::nonNull).toList();
    Map<String, Object> data = new HashMap<>();
    Stream.<Entity>concat(drawn.stream(), relationships.stream())
        .forEach(
            entity -> {
              Map<String, Object> properties = new TreeMap<>(entity.getAllProperties());
              properties.remove(Captions.KEY);
              data.put(entity.getElementId(), properties);
            });
    long lost =
        drawing.links().stream()
            .filter(link -> nodes.get(link.from()) == null || nodes.get(link.to()) == null)
            .count();
    return new GraphRow(
        drawn, relationships, data, drawing.links().size() - lost, drawing.allLinks() - lost);
  }
}

package org.labelrank.procedures;

import static org.labelrank.tracking.CommunityTable.NO_ID;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.config.Options;
import org.labelrank.config.Orientation;
import org.labelrank.config.Refusal;
import org.labelrank.graph.NodeIndex;
import org.labelrank.kernel.Internals;
import org.labelrank.tracking.Tracker;
import org.labelrank.view.Communities;
import org.labelrank.view.Drawing;
import org.labelrank.view.Sample;
import org.labelrank.view.Thinning;
import org.neo4j.graphdb.Entity;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.procedure.Admin;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** Drawing communities. Browser colours by label, so each community gets a virtual label. */
public class ViewProcedures extends Procedures {
  private static final int MAX_LIMIT = 2000;

  /** Where a caption may come from, best first. */
  private static final List<Pattern> CAPTIONS =
      Stream.of("(?i)name|title|label", "(?i).*name", "id", ".*").map(Pattern::compile).toList();

  @Admin
  @Procedure(name = "labelrank.view", mode = Mode.READ)
  @Description(
      "Returns a sample of the graph that Neo4j Browser draws in one colour per community.")
  public Stream<GraphRow> view(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options =
        options(config, "name", "communityIds", "around", "limit", "allLinks", "level", "tenant");
    boolean allLinks = options.flag("allLinks", false);
    GraphRow row =
        calls()
            .read(
                options.modelName(),
                (tracker, definition) -> {
                  Set<Long> ids = communityIds(options);
                  Communities chosen =
                      new Communities(
                          tracker,
                          ids.isEmpty()
                              ? Selection.level(options, tracker)
                              : Selection.levelOf(options, tracker, ids));
                  Communities coloured =
                      options.get("level") == null
                          ? chosen
                          : new Communities(tracker, Selection.level(options, tracker));
                  int[] sample =
                      Arrays.stream(sample(chosen, ids, options))
                          .filter(node -> coloured.ledger().shownId(node) != NO_ID)
                          .toArray();
                  Drawing drawing = Thinning.draw(coloured, sample, allLinks);
                  boolean reverse =
                      definition.projection().weighting().orientation() == Orientation.REVERSE;
                  return row(
                      drawing,
                      reverse,
                      node ->
                          copy(
                              Internals.node(tx, tracker.graph().nodes().id(node)),
                              coloured.ledger().shownId(node),
                              tracker.shownIds(node),
                              definition));
                });
    return Stream.of(row);
  }

  @Admin
  @Procedure(name = "labelrank.overview", mode = Mode.READ)
  @Description("Returns the largest communities as nodes, with their strongest links.")
  public Stream<GraphRow> overview(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "limit", "level", "parentId", "tenant");
    int limit = (int) options.integer("limit", 20, 1, MAX_LIMIT);
    GraphRow row =
        calls()
            .read(
                options.modelName(),
                (tracker, definition) -> {
                  Selection selection = Selection.of(options, tracker);
                  return row(
                      Drawing.overview(selection.communities(), selection.largestFirst(), limit),
                      false,
                      c -> community(selection.communities(), c));
                });
    return Stream.of(row);
  }

  private static Node community(Communities communities, int c) {
    long id = communities.ledger().id(c);
    long size = communities.partition().size(c);
    return Virtual.node(
        label(id),
        Map.of(
            "name",
            size + (size == 1 ? " node" : " nodes"),
            "communityId",
            id,
            "size",
            size,
            "conductance",
            communities.partition().conductance(c)));
  }

  private int[] sample(Communities communities, Set<Long> ids, Options options) {
    Tracker tracker = communities.tracker();
    int limit = (int) options.integer("limit", 300, 1, MAX_LIMIT);
    if (options.get("around") != null) {
      if (options.get("communityIds") != null)
        throw new Refusal("Give either 'around' or 'communityIds', not both.");
      int node = tracker.graph().nodes().indexOf(nodeId(options, "around", options.get("around")));
      if (node == NodeIndex.ABSENT || communities.ledger().shownId(node) == NO_ID) {
        throw new Refusal(
            "The node in 'around' is not in the model '"
                + options.modelName()
                + "': it is outside the scope, has too small a community, or waits for an update.");
      }
      return Sample.around(communities, node, limit);
    }
    if (options.get("communityIds") == null)
      return Sample.main(communities, Selection.of(options, tracker).largestFirst(), limit);
    return Sample.of(
        communities,
        communities.largestFirst(c -> ids.contains(communities.ledger().id(c))),
        -1,
        limit);
  }

  private static Set<Long> communityIds(Options options) {
    Set<Long> ids = new TreeSet<>();
    for (Object item : options.list("communityIds")) {
      Long id = Options.wholeNumber(item);
      if (id == null) throw options.invalid("communityIds", "a whole number or a list of them");
      ids.add(id);
    }
    return ids;
  }

  /** Null if the node has been deleted since the last update. */
  private static @Nullable Node copy(
      @Nullable Node real, long communityId, long[] ids, Definition definition) {
    if (real == null) return null;
    try {
      Map<String, Object> properties = new TreeMap<>(real.getAllProperties());
      // Browser remembers one caption key for each label, so every drawing must use the same.
      properties.putIfAbsent("name", caption(real, properties, definition));
      properties.put(definition.writeProperty(), ids[0]);
      if (definition.levels() > 1 && ids.length == definition.levels())
        properties.put(definition.columns().groupProperty(), ids[ids.length - 1]);
      properties.put("elementId", real.getElementId());
      return Virtual.node(label(communityId), properties);
    } catch (NotFoundException e) {
      return null;
    }
  }

  private static Object caption(Node real, Map<String, Object> properties, Definition definition) {
    return CAPTIONS.stream()
        .flatMap(pattern -> properties.keySet().stream().filter(pattern.asMatchPredicate()))
        .filter(key -> !definition.properties().contains(key))
        .map(properties::get)
        .filter(value -> value instanceof String || value instanceof Number)
        .findFirst()
        .orElse(Internals.id(real));
  }

  private static String label(long communityId) {
    return "Community_" + communityId;
  }

  private static GraphRow row(
      Drawing drawing, boolean reverse, IntFunction<@Nullable Node> virtual) {
    List<@Nullable Node> nodes = Arrays.stream(drawing.items()).mapToObj(virtual).toList();
    List<Relationship> relationships = new ArrayList<>();
    for (Drawing.Link link : drawing.links()) {
      Node start = nodes.get(reverse ? link.to() : link.from());
      Node end = nodes.get(reverse ? link.from() : link.to());
      if (start != null && end != null)
        relationships.add(
            Virtual.relationship(start, end, "LINK", Map.of("weight", link.weight())));
    }
    List<Node> drawn = nodes.stream().filter(Objects::nonNull).toList();
    Map<String, Object> data = new HashMap<>();
    Stream.<Entity>concat(drawn.stream(), relationships.stream())
        .forEach(entity -> data.put(entity.getElementId(), entity.getAllProperties()));
    return new GraphRow(drawn, relationships, data);
  }

  /**
   * A drawing.
   *
   * @param properties by element id, since Cypher looks for an entity's own in the database alone
   */
  public record GraphRow(
      List<Node> nodes, List<Relationship> relationships, Map<String, Object> properties) {}
}

package org.labelrank.procedures;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.Event;
import org.labelrank.api.Summary;
import org.labelrank.config.Definition;
import org.labelrank.drawings.Colours;
import org.labelrank.drawings.CommunityPicture;
import org.labelrank.drawings.GraphRow;
import org.labelrank.drawings.LineagePicture;
import org.labelrank.drawings.Naming;
import org.labelrank.drawings.NodePicture;
import org.labelrank.engine.Lineage;
import org.labelrank.engine.Selection;
import org.labelrank.engine.View;
import org.labelrank.figures.Figure;
import org.labelrank.kernel.Internals;
import org.labelrank.live.TenantGate;
import org.labelrank.model.ChangeFeed;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.neo4j.procedure.Admin;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** Drawing communities. */
public class ViewProcedures extends Procedures {
  private static final int MAX_LIMIT = 2000;

  @Admin
  @Procedure(name = "labelrank.view", mode = Mode.READ)
  @Description(
      "Returns a sample of the graph that Neo4j Browser draws in one colour per community.")
  public Stream<GraphRow> view(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    refuseOtherIdKeys(config);
    Options options =
        options(
            config,
            "name",
            "communityIds",
            "around",
            "limit",
            "allLinks",
            "level",
            "tenant",
            "realNames",
            "caption",
            "colorBy");
    return Stream.of(drawNodes(options));
  }

  /** Users try the name under which they have just seen an id. */
  private static void refuseOtherIdKeys(@Nullable Map<String, Object> config) {
    if (config == null) return;
    config.forEach(
        (key, id) -> {
          if (Stream.of("groupId", "parentId", "communityId").anyMatch(key::equalsIgnoreCase))
            throw new Refusal(
                "Unknown key '"
                    + key
                    + "'. To draw the members of a community or a group, call labelrank.view({communityIds: ["
                    + Options.show(id)
                    + "]}). Add level: -1 to colour them by group.");
        });
  }

  private GraphRow drawNodes(Options options) {
    boolean realNames = options.flag("realNames", false);
    TenantGate gate = gate(options);
    Naming naming = naming(options);
    // Only the choice holds updates off. The database is read afterwards.
    NodePicture picture =
        calls()
            .read(
                options.modelName(),
                (view, definition) -> choose(new Choice(options, view, gate), definition));
    return picture.draw(tx, gate, naming, realNames);
  }

  @Admin
  @Procedure(name = "labelrank.overview", mode = Mode.READ)
  @Description("Returns the largest communities as nodes, with their strongest links.")
  public Stream<GraphRow> overview(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options =
        options(config, "name", "limit", "level", "parentId", "tenant", "caption", "colorBy");
    int limit = (int) options.integer("limit", 20, 1, MAX_LIMIT);
    Colours.By by = Colours.parse(options, false);
    TenantGate gate = gate(options);
    String figure = figureInCaption(options);
    Options named = figure == null ? options : options.with("caption", null);
    Naming naming = naming(named);
    Long parent = Options.wholeNumber(options.get("parentId"));
    // A finest community has no children, so the way down ends at its members.
    if (parent != null
        && options.get("level") == null
        && calls()
            .read(
                options.modelName(),
                (view, definition) ->
                    new Choice(options, view, gate).levelOf(List.of(parent)) == view.levels() - 1))
      return Stream.of(drawNodes(named.with("communityIds", parent)));
    CommunityPicture picture =
        calls()
            .read(
                options.modelName(),
                (view, definition, pause) ->
                    new CommunityPicture(
                        new Choice(options, view, gate).selection().overview(limit, pause),
                        by,
                        figure));
    return Stream.of(
        picture.draw(tx, gate, naming, calls().communityNodes(options.modelName(), picture.ids())));
  }

  /** Null unless 'caption' names a figure. A property comes before a built-in one of its name. */
  private @Nullable String figureInCaption(Options options) {
    if (!(options.get("caption") instanceof String name)) return null;
    List<String> figures =
        calls()
            .read(
                options.modelName(),
                (view, definition) -> Figure.names(definition.method().figures()));
    return figures.indexOf(name) >= (Internals.isPropertyKey(tx, name) ? Figure.BUILT_IN.size() : 0)
        ? name
        : null;
  }

  @Admin
  @Procedure(name = "labelrank.lineage", mode = Mode.READ)
  @Description("Draws what has merged into a community, and what has split from it.")
  public Stream<GraphRow> lineage(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "communityId", "limit", "tenant", "colorBy");
    if (options.get("communityId") == null)
      throw options.invalid("communityId", "the id of a community");
    long id = options.integer("communityId", 0, Long.MIN_VALUE, Long.MAX_VALUE);
    int limit = (int) options.integer("limit", 20, 1, MAX_LIMIT);
    Colours.By by = Colours.parse(options, false);
    TenantGate gate = gate(options);
    Supplier<Lineage> lineage =
        calls()
            .readChanges(
                options.modelName(),
                (view, feed) -> lineage(id, new Choice(options, view, gate), feed));
    return Stream.of(new LineagePicture(Cursor.whileRetained(lineage), limit, by).draw());
  }

  /** The model is read now, and its journal later, when no update has to wait for that. */
  private Supplier<Lineage> lineage(long id, Choice choice, ChangeFeed feed) {
    choice.refuseUnlessIssued(id);
    TenantGate gate = choice.gate();
    int level = choice.levelOfPast(id);
    List<Event> events =
        choice.view().events(level, 0).entries().stream()
            .filter(event -> gate.admits(event.tenant()))
            .toList();
    CommunityTable.Row row = choice.isKnown(id) ? choice.view().row(id) : null;
    Summary latest = choice.view().summary(level);
    Lineage.Stage now =
        row == null ? null : new Lineage.Stage(id, latest.version(), latest.time(), row.counted());
    Lineage.Stage first =
        row != null && row.created() >= feed.start().version() && row.createdAt() > 0
            ? new Lineage.Stage(id, row.created(), row.createdAt(), -1)
            : new Lineage.Stage(id, feed.start().version(), feed.start().time(), -1);
    return () ->
        new Lineage(
            id,
            events,
            feed.history(
                    id,
                    now == null ? 0 : now.size(),
                    move -> gate.admits(move.tenant()),
                    guard::check)
                .entries(),
            first,
            now);
  }

  private Naming naming(Options options) {
    return new Naming(
        tx,
        options,
        calls().statuses().stream()
            .flatMap(status -> Stream.ofNullable(status.definition()))
            .flatMap(definition -> definition.properties().stream())
            .collect(Collectors.toSet()));
  }

  private NodePicture choose(Choice choice, Definition definition) {
    Options options = choice.options();
    View view = choice.view();
    int limit = (int) options.integer("limit", 300, 1, MAX_LIMIT);
    boolean allLinks = options.flag("allLinks", false);
    Colours.By by = Colours.parse(options, true);
    boolean named = options.get("communityIds") != null;
    Selection selection = choice.selection();
    int colours = options.get("level") == null ? selection.level() : choice.level();
    if (options.get("around") == null)
      return new NodePicture(
          view, definition, selection.sample(limit, named, colours, allLinks), colours, -1, by);
    if (named) throw new Refusal("Give either 'around' or 'communityIds', not both.");
    long centre = nodeId(options, "around", options.get("around"));
    if (!choice.isKnown(view.idOf(centre, colours)))
      throw new Refusal(
          "The node in 'around' is not in the model '"
              + options.modelName()
              + "': it is outside the scope or the tenant, has too small a community, or waits for an update.");
    return new NodePicture(
        view, definition, selection.around(centre, limit, allLinks), colours, centre, by);
  }
}

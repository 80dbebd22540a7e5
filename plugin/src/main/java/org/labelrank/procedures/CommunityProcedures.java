package org.labelrank.procedures;

import static java.util.Objects.requireNonNull;
import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.CommunityProfile;
import org.labelrank.engine.Members;
import org.labelrank.engine.Membership;
import org.labelrank.engine.Placement;
import org.labelrank.engine.Selection;
import org.labelrank.engine.View;
import org.labelrank.figures.Figure;
import org.labelrank.live.Explainer;
import org.labelrank.live.Preview;
import org.labelrank.live.TenantGate;
import org.labelrank.memory.Job;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Moment;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Path;
import org.neo4j.procedure.Admin;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** Listing communities and their overlap. */
public class CommunityProcedures extends Procedures {

  @Admin
  @Procedure(name = "labelrank.communities", mode = Mode.READ)
  @Description(
      "Lists the communities, largest first; since keeps those whose members changed later.")
  public Stream<CommunityRow> communities(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options given =
        options(
            config,
            "name",
            "since",
            "limit",
            "level",
            "parentId",
            "tenant",
            "touchedSince",
            "communityIds",
            "minSize",
            "maxSize",
            "orderBy");
    Options options = withVersion(withVersion(given, "since", false), "touchedSince", false);
    long minSize = options.integer("minSize", 0, 0, Long.MAX_VALUE);
    long maxSize = options.integer("maxSize", Long.MAX_VALUE, minSize, Long.MAX_VALUE);
    AtomicReference<Figure> order = new AtomicReference<>(Figure.SIZE);
    TenantGate gate = gate(options);
    boolean writable = calls().isWritable();
    long limit = options.integer("limit", Long.MAX_VALUE, 1, Long.MAX_VALUE);
    return collect(
            options,
            "labelrank.communities",
            (view, definition, job, pause) -> {
              Choice choice = new Choice(options, view, gate);
              List<Figure> figures = definition.method().figures();
              Figure by =
                  figures.get(
                      Figure.names(figures)
                          .indexOf(options.choice("orderBy", Figure.names(figures))));
              if (!by.hasOrder())
                throw new Refusal(
                    "'orderBy' names '"
                        + by.name()
                        + "', which is a most frequent value, and has no order. Use ORDER BY on figures."
                        + by.name()
                        + " instead.");
              order.set(by);
              long since = choice.version("since", 0, writable);
              long touchedSince = choice.version("touchedSince", -1, writable);
              return choice.selections().stream()
                  .flatMap(
                      some ->
                          some
                              .and(
                                  row ->
                                      row.changed() > since
                                          && row.touched() > touchedSince
                                          && row.counted() >= minSize
                                          && row.counted() <= maxSize)
                              .by(by)
                              .list(limit, job, pause)
                              .stream())
                  .toList();
            })
        .sorted(
            Comparator.comparingDouble(
                each ->
                    -requireNonNull(order.get())
                        .rank(each.figures().get(requireNonNull(order.get()).name()))))
        .limit(limit)
        .map(each -> row(each, gate));
  }

  private CommunityRow row(CommunityProfile each, TenantGate gate) {
    return new CommunityRow(
        each.row().id(),
        each.figures().size(),
        each.figures().real("conductance"),
        gate.nodes(tx, each.central()).toList(),
        each.row().created(),
        each.row().changed(),
        each.level(),
        each.level() == 0 ? null : each.row().parent(),
        each.children(),
        each.row().tenant(),
        each.row().touched(),
        each.row().turnover(),
        each.figures().whole("innerLinks"),
        each.figures().real("innerWeight"),
        each.figures().real("density"),
        each.figures().own());
  }

  @Admin
  @Procedure(name = "labelrank.members", mode = Mode.READ)
  @Description("Lists the members of a community, most inner weight first.")
  public Stream<MemberRow> members(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "communityId", "limit", "tenant", "at");
    if (options.get("communityId") == null)
      throw options.invalid("communityId", "the id of a community");
    long id = options.integer("communityId", 0, Long.MIN_VALUE, Long.MAX_VALUE);
    long limit = options.integer("limit", Long.MAX_VALUE, 1, Long.MAX_VALUE);
    Moment at = Moment.parse(options, "at");
    if (at != null)
      return streamOf(
          "labelrank.members",
          job ->
              new PastMembers(this, options, at, job)
                  .of(id)
                  .limit(limit)
                  .map(row -> new MemberRow(row.node(), null, null, row.key(), row.elementId())));
    TenantGate gate = gate(options);
    MemberKeys keys = keys(options);
    return collect(
            options,
            "labelrank.members",
            (view, definition, job, pause) -> {
              Choice choice = new Choice(options, view, gate);
              choice.refuseUnlessIssued(id);
              return choice.isKnown(id)
                  ? Members.of(view, id, limit, job, pause)
                  : List.<Members.Member>of();
            })
        .flatMap(
            each ->
                Stream.ofNullable(gate.node(tx, each.node()))
                    .map(
                        node ->
                            new MemberRow(
                                node,
                                each.innerWeight(),
                                each.outerWeight(),
                                keys.of(node),
                                node.getElementId())));
  }

  @Admin
  @Procedure(name = "labelrank.preview", mode = Mode.READ)
  @Description("Tells where nodes would go by their links, uncommitted ones included.")
  public Stream<PreviewRow> preview(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "nodes", "keys", "tenant");
    TenantGate gate = gate(options);
    long[] asked = askedNodes(options, gate);
    if (asked == null) throw options.invalid("nodes", "given as nodes or element ids");
    Preview preview = calls().preview(options.modelName());
    return gate
        .nodes(tx, asked)
        .map(node -> PreviewRow.of(node, preview.of(node)))
        .toList()
        .stream();
  }

  @Admin
  @Procedure(name = "labelrank.memberships", mode = Mode.READ)
  @Description("Shows the overlap of the given nodes, or of every node in more than one community.")
  public Stream<MembershipRow> memberships(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "nodes", "keys", "level", "tenant", "at");
    Moment at = Moment.parse(options, "at");
    if (at != null)
      return streamOf(
          "labelrank.memberships",
          job ->
              new PastMembers(this, options, at, job)
                  .asked()
                  .map(
                      row ->
                          new MembershipRow(
                              row.node(),
                              row.communityId() == NO_ID ? null : row.communityId(),
                              null,
                              row.key())));
    TenantGate gate = gate(options);
    long[] asked = askedNodes(options, gate);
    MemberKeys keys = keys(options);
    return collect(
            options,
            "labelrank.memberships",
            (view, definition, job, pause) -> {
              int level = new Choice(options, view, gate).level();
              LongFunction<Member> member =
                  id ->
                      new Member(
                          id,
                          gate.admits(view.tenantOf(id))
                              ? view.memberships(id, level, definition.overlap())
                              : List.of());
              return asked == null
                  ? overlapping(view, member, job, pause)
                  : Arrays.stream(asked).mapToObj(member).toList();
            })
        .map(each -> MembershipRow.of(gate.node(tx, each.id), each.memberships))
        .filter(row -> row.node() != null)
        .map(row -> row.with(keys.of(row.node())));
  }

  @Admin
  @Procedure(name = "labelrank.explain", mode = Mode.READ)
  @Description(
      "Tells why two nodes are in one community, by the strongest path, or why they are not.")
  public Stream<ExplainRow> explain(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "nodes", "keys", "level", "tenant");
    TenantGate gate = gate(options);
    long[] asked = askedNodes(options, gate);
    List<Node> two = asked == null ? List.of() : gate.nodes(tx, asked).toList();
    if (two.size() != 2)
      throw new Refusal(
          "'nodes' and 'keys' must name two nodes together, but name "
              + two.size()
              + (gate.tenant() == null ? "." : " of this tenant."));
    Options leveled = options.get("level") == null ? options.with("level", -1) : options;
    return streamOf(
        "labelrank.explain",
        job -> {
          Explainer.Answer answer =
              calls()
                  .explainer(options.modelName())
                  .of(two.get(0), two.get(1), view -> new Choice(leveled, view, gate).level(), job);
          return Stream.of(
              new ExplainRow(answer.together(), answer.reason(), answer.path(), answer.weakest()));
        });
  }

  private static List<Member> overlapping(
      View view, LongFunction<Member> memberOf, Job job, Runnable pause) {
    List<Member> members = new ArrayList<>();
    int[] seen = {0};
    view.nodes()
        .forEach(
            node -> {
              Member member = memberOf.apply(node);
              if (member.memberships.size() > 1) members.add(member);
              if (++seen[0] % 1024 != 0) return;
              pause.run();
              job.need(Selection.ROW_BYTES * members.size());
            });
    return members;
  }

  private interface Query<T> {
    List<T> apply(View view, Definition definition, Job job, Runnable pause);
  }

  private <T> Stream<T> collect(Options options, String purpose, Query<T> query) {
    return streamOf(
        purpose,
        job ->
            calls()
                .read(
                    options.modelName(),
                    (view, definition, pause) -> query.apply(view, definition, job, pause))
                .stream());
  }

  private record Member(long id, List<Membership> memberships) {}

  /** One community. */
  public record CommunityRow(
      long communityId,
      long size,
      double conductance,
      List<Node> centralNodes,
      long createdVersion,
      long changedVersion,
      long level,
      @Nullable Long parentId,
      long childCount,
      @Nullable Object tenant,
      long touchedVersion,
      long turnover,
      long innerLinks,
      double innerWeight,
      double density,
      Map<String, @Nullable Object> figures) {}

  /** A member, and the weight of its links inside and outside its community. */
  public record MemberRow(
      @Nullable Node node,
      @Nullable Double innerWeight,
      @Nullable Double outerWeight,
      @Nullable Object key,
      @Nullable String elementId) {}

  /** Why two nodes are together, or are not. */
  public record ExplainRow(
      boolean together, @Nullable String reason, @Nullable Path path, @Nullable Double weakest) {}

  /** Where a node would go, and what that community would then be like. */
  public record PreviewRow(
      Node node,
      List<Long> communityIds,
      List<Map<String, Object>> memberships,
      @Nullable Long size,
      @Nullable Map<String, @Nullable Object> figures,
      @Nullable String reason) {
    static PreviewRow of(Node node, Preview.Answer answer) {
      Placement placement = answer.placement();
      if (placement == null)
        return new PreviewRow(node, List.of(), List.of(), null, null, answer.reason());
      return new PreviewRow(
          node,
          LongList.of(placement.ids()),
          MembershipRow.maps(placement.memberships()),
          placement.prospect().size(),
          placement.prospect().figures(),
          answer.reason());
    }
  }
}

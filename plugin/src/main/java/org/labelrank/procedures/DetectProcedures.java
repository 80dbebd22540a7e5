package org.labelrank.procedures;

import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Summary;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.config.OneTimeKeys;
import org.labelrank.config.SettingsChange;
import org.labelrank.engine.Membership;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.live.Reports;
import org.labelrank.memory.Estimate;
import org.labelrank.memory.MemoryBudget;
import org.labelrank.model.Solution;
import org.labelrank.options.Options;
import org.labelrank.read.Origin;
import org.labelrank.recovery.StoredModel;
import org.labelrank.replay.Replay;
import org.labelrank.replay.Timeline;
import org.labelrank.scope.Census;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.scope.Shape;
import org.labelrank.scope.WindowClock;
import org.labelrank.warnings.Warnings;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Admin;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** Finding communities. */
public class DetectProcedures extends Procedures {
  private static final List<String> DEPLOYMENT_KEYS =
      Definition.keys(Definition.DETECT_KEYS, List.of("moves"));

  @Admin
  @Procedure(name = "labelrank.detect", mode = Mode.WRITE, eager = true)
  @Description("Finds communities, writes their ids to the nodes, and keeps them current.")
  public Stream<DetectRow> detect(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, Definition.DETECT_KEYS);
    Reports.Detect done = calls().detect(options);
    Reports.Found report = done.found();
    Definition definition = report.definition();
    Map<String, @Nullable Object> configuration = definition.toMap();
    configuration.put("overwrite", options.flag("overwrite", false));
    Summary summary = report.summary();
    return Stream.of(
        new DetectRow(
            definition.name(),
            summary.nodeCount(),
            report.relationships(),
            summary.communityCount(),
            summary.modularity(),
            summary.distribution(),
            report.effort().iterations(),
            report.effort().converged(),
            done.propertiesWritten(),
            report.loadMillis(),
            report.computeMillis(),
            done.writeMillis(),
            report.warnings(),
            configuration,
            summary.version(),
            report.communityCounts()));
  }

  @Admin
  @Procedure(name = "labelrank.plan", mode = Mode.READ)
  @Description("Tells what apply would do with these settings, and changes nothing.")
  public Stream<PlanRow> plan(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, DEPLOYMENT_KEYS);
    LongPredicate followed = followed(options);
    return streamOf(
        "labelrank.plan",
        job -> Stream.of(PlanRow.of(calls().plan(options, job), followed, tx, job)));
  }

  @Admin
  @Procedure(name = "labelrank.apply", mode = Mode.WRITE, eager = true)
  @Description("Makes a model have these settings, with the least change that this takes.")
  public Stream<PlanRow> apply(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, DEPLOYMENT_KEYS);
    LongPredicate followed = followed(options);
    return streamOf(
        "the moves that labelrank.apply has made",
        job -> Stream.of(PlanRow.of(calls().apply(options), followed, tx, job)));
  }

  @Procedure(name = "labelrank.stream", mode = Mode.READ)
  @Description("Finds communities and returns each node's, without storing anything.")
  public Stream<StreamRow> stream(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, Definition.DETECT_KEYS);
    Definition definition = Definition.parse(options);
    return streamOf(
        "labelrank.stream",
        job -> {
          Solution solution =
              Solution.asTheCaller(tx, definition, origin(definition, options), job);
          // Its rows are nodes, so there is no column for these.
          besideTheModel(solution.warnings(tx, options), options)
              .forEach(warning -> log.warn("%s", "labelrank.stream: " + warning));
          View view = solution.view();
          return view.nodes()
              .boxed()
              .flatMap(id -> Stream.ofNullable(Internals.node(tx, id)))
              .map(node -> StreamRow.of(node, view, definition));
        });
  }

  @Procedure(name = "labelrank.stats", mode = Mode.READ)
  @Description("Returns the figures that detect would, or scores a result, and stores nothing.")
  public Stream<StatsRow> stats(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, Definition.keys(Definition.DETECT_KEYS, Scoring.KEYS));
    Definition definition = Definition.parse(options);
    return streamOf(
        "labelrank.stats",
        job -> {
          Scoring scoring = new Scoring(tx, options, definition, job);
          Solution solution =
              Objects.requireNonNullElseGet(
                  scoring.ofGivenPartition(),
                  () -> Solution.asTheCaller(tx, definition, origin(definition, options), job));
          List<Map<String, @Nullable Object>> agreement = scoring.agreement(solution);
          List<String> warnings = besideTheModel(solution.warnings(tx, options), options);
          warnings.addAll(scoring.warnings());
          Summary summary = solution.view().summary(0);
          return Stream.of(
              new StatsRow(
                  summary.nodeCount(),
                  solution.loaded().relationships(),
                  summary.communityCount(),
                  summary.modularity(),
                  summary.distribution(),
                  solution.effort().iterations(),
                  solution.effort().converged(),
                  solution.loadNanos() / 1_000_000,
                  solution.computeNanos() / 1_000_000,
                  warnings,
                  definition.toMap(),
                  solution.view().communityCounts(),
                  agreement));
        });
  }

  @Procedure(name = "labelrank.replay", mode = Mode.READ)
  @Description("Follows the communities through the graph's own history, and stores nothing.")
  public Stream<ReplayRow> replay(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, Definition.keys(Timeline.KEYS, Definition.DETECT_KEYS));
    Definition definition = Definition.parse(options.with("window", null));
    Timeline timeline = new Timeline(options, definition);
    LongPredicate followed = followed(options);
    return streamOf(
        "labelrank.replay",
        job -> {
          Replay replay =
              new Replay(
                  tx, definition, origin(definition, options), timeline, followed, options, job);
          return IntStream.range(0, replay.steps())
              .mapToObj(step -> ReplayRow.of(replay.next(), tx));
        });
  }

  @Procedure(name = "labelrank.estimate", mode = Mode.READ)
  @Description("Tells how much heap detect would need, and whether that is available.")
  public Stream<EstimateRow> estimate(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, Definition.DETECT_KEYS);
    Definition definition = Definition.parse(options);
    Scope scope = new Scope(definition.projection(), PropertyConflicts.NONE);
    Census census = Census.exact(tx, scope, WindowClock.millis(), guard::check);
    Shape shape =
        Shape.sample(
            tx,
            scope,
            census,
            definition.granularity().minCommunitySize(),
            WindowClock.millis(),
            guard::check);
    Estimate estimate = Estimate.of(census, shape, definition);
    return Stream.of(
        new EstimateRow(
            census.nodes(),
            census.relationships() - census.atHubs(),
            estimate.peak(),
            estimate.fits(),
            estimate.retained(),
            MemoryBudget.HEAP.available(estimate.peak()),
            besideTheModel(Warnings.about(tx, definition, null, options), options)));
  }

  /** The nodes whose moves the call asks for, or null for none. */
  private @Nullable LongPredicate followed(Options options) {
    if (options.get("moves") instanceof String text && text.equalsIgnoreCase("all"))
      return node -> true;
    LongSet named =
        LongOpenHashSet.toSet(
            options.list("moves").stream().mapToLong(node -> nodeId(options, "moves", node)));
    return named.isEmpty() ? null : named::contains;
  }

  /** With one more, if the call names a model but does not have its settings. */
  private List<String> besideTheModel(List<String> warnings, Options options) {
    for (Header header :
        options.get("name") == null ? List.<Header>of() : StoredModel.headers(tx)) {
      if (header.definition().name().equals(options.modelName())
          && SettingsChange.differs(header.definition(), options))
        warnings.add(
            "The model '"
                + options.modelName()
                + "' has other settings, and this call goes only by those that you passed. labelrank.plan tells what they would do to that model.");
    }
    return warnings;
  }

  private Origin origin(Definition definition, Options options) {
    OneTimeKeys once = OneTimeKeys.parse(options);
    // Only a model's past needs the plugin to be running.
    return once.seedAt() == null
        ? new Origin(once.firstId(), null)
        : calls().origin(definition, once.firstId(), once.seedAt());
  }

  /** The summary of a detect. */
  public record DetectRow(
      String name,
      long nodeCount,
      long relationshipCount,
      long communityCount,
      double modularity,
      Map<String, Object> communityDistribution,
      long ranIterations,
      boolean didConverge,
      long nodePropertiesWritten,
      long loadMillis,
      long computeMillis,
      long writeMillis,
      List<String> warnings,
      Map<String, @Nullable Object> configuration,
      long version,
      List<Long> communityCounts) {}

  /** The figures of a detect that wrote nothing. */
  public record StatsRow(
      long nodeCount,
      long relationshipCount,
      long communityCount,
      double modularity,
      Map<String, Object> communityDistribution,
      long ranIterations,
      boolean didConverge,
      long loadMillis,
      long computeMillis,
      List<String> warnings,
      Map<String, @Nullable Object> configuration,
      List<Long> communityCounts,
      List<Map<String, @Nullable Object>> agreement) {}

  /** A node and its communities. */
  public record StreamRow(
      Node node,
      @Nullable Long communityId,
      List<Map<String, Object>> memberships,
      @Nullable Long groupId,
      List<Long> communityIds) {
    static StreamRow of(Node entity, View view, Definition definition) {
      List<Membership> own = view.memberships(Internals.id(entity), 0, definition.overlap());
      List<Long> ids = LongList.of(view.shownIds(Internals.id(entity)));
      return new StreamRow(
          entity,
          own.isEmpty() ? null : own.get(0).communityId(),
          MembershipRow.maps(own),
          definition.levels() > 1 && ids.size() == definition.levels()
              ? ids.get(ids.size() - 1)
              : null,
          ids);
    }
  }

  /** {@code bytes} is the peak, and {@code retainedBytes} what the model keeps. */
  public record EstimateRow(
      long nodeCount,
      long relationshipCount,
      long bytes,
      boolean fits,
      long retainedBytes,
      long availableBytes,
      List<String> warnings) {}
}

package org.labelrank.procedures;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Summary;
import org.labelrank.config.Upkeep;
import org.labelrank.live.ModelCalls;
import org.labelrank.live.Reports;
import org.labelrank.live.Status;
import org.labelrank.model.ModelGauges;
import org.labelrank.options.Options;
import org.labelrank.warnings.Warnings;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Admin;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** Running a stored model. */
public class ModelProcedures extends Procedures {
  @Admin
  // Eager, or the planner reads a later clause's properties before the call.
  @Procedure(name = "labelrank.update", mode = Mode.WRITE, eager = true)
  @Description("Processes the flagged nodes, and returns once every earlier commit is reflected.")
  public Stream<UpdateRow> update(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    long began = System.nanoTime();
    String name = options(config, "name").modelName();
    Reports.Update report = calls().update(name);
    Summary summary = report.summary();
    return Stream.of(
        new UpdateRow(
            name,
            summary.version(),
            report.changedNodes(),
            report.visitedNodes(),
            report.movedNodes(),
            summary.communityCount(),
            summary.modularity(),
            (System.nanoTime() - began) / 1_000_000,
            report.propertiesWritten()));
  }

  @Admin
  @Procedure(name = "labelrank.pending", mode = Mode.READ)
  @Description("Lists the flagged nodes that wait for an update.")
  public Stream<NodeRow> pending(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name");
    return gate(options).nodes(tx, calls().pending(options.modelName())).map(NodeRow::new);
  }

  @Admin
  @Procedure(name = "labelrank.status", mode = Mode.READ)
  @Description("Shows the state of each model, or of the named one.")
  public Stream<StatusRow> status(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    String name = options(config, "name").optionalName("name");
    return (name == null ? calls().statuses() : List.of(calls().status(name)))
        .stream().map(status -> StatusRow.of(status, calls(), tx));
  }

  @Admin
  @Procedure(name = "labelrank.configure", mode = Mode.WRITE)
  @Description("Pauses or resumes automatic updates, sets rules and figures, and bounds the logs.")
  public Stream<StatusRow> configure(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, Upkeep.KEYS);
    return Stream.of(StatusRow.of(calls().configure(options.modelName(), options), calls(), tx));
  }

  @Admin
  @Procedure(name = "labelrank.drop", mode = Mode.WRITE, eager = true)
  @Description("Forgets a model; removeProperties: true also clears what it wrote.")
  public Stream<DropRow> drop(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "removeProperties");
    return Stream.of(
        new DropRow(
            options.modelName(),
            calls().drop(options.modelName(), options.flag("removeProperties", false))));
  }

  /** What one call of update did itself. */
  public record UpdateRow(
      String name,
      long version,
      long changedNodes,
      long visitedNodes,
      long movedNodes,
      long communityCount,
      double modularity,
      long millis,
      long nodePropertiesWritten) {}

  /** A flagged node. */
  public record NodeRow(Node node) {}

  /** A dropped model. */
  public record DropRow(String name, long nodePropertiesRemoved) {}

  /** One model. */
  public record StatusRow(
      String name,
      String state,
      long version,
      long pendingNodes,
      long lagMillis,
      long nodeCount,
      long communityCount,
      double modularity,
      long skippedRelationships,
      long bytes,
      @Nullable String lastError,
      Map<String, @Nullable Object> configuration,
      @Nullable String phase,
      @Nullable Long percent,
      long eventsSince,
      long historySince,
      long keptNodes,
      long refusedNodes,
      List<Long> communityCounts,
      List<String> warnings,
      long lastChange,
      long firstChange,
      long nextId,
      long changesSince,
      boolean healthy) {
    static StatusRow of(Status status, ModelCalls calls, Transaction tx) {
      ModelGauges figures = status.gauges();
      Summary summary = figures.summary();
      return new StatusRow(
          status.name(),
          status.state().name(),
          summary.version(),
          status.pendingNodes(),
          status.lagMillis(),
          summary.nodeCount(),
          summary.communityCount(),
          summary.modularity(),
          figures.skipped(),
          figures.bytes(),
          status.lastError(),
          status.definition() == null ? new HashMap<>() : status.definition().toMap(),
          status.phase(),
          status.phase() == null ? null : status.percent(),
          figures.eventsSince(),
          figures.historySince(),
          figures.kept(),
          figures.refused(),
          figures.communityCounts(),
          status.definition() == null
              ? List.of()
              : Warnings.about(tx, status.definition(), figures.findings(), Options.NONE),
          figures.numbering().lastChange(),
          figures.numbering().firstChange(),
          figures.nextId(),
          figures.numbering().floor().version(),
          calls.isHealthy(status));
    }
  }
}

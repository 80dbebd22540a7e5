package org.labelrank.procedures;

import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.Move;
import org.labelrank.live.Reports;
import org.labelrank.memory.Job;
import org.labelrank.replay.NodeMove;
import org.neo4j.graphdb.Transaction;

/** What apply has done to a model, or would do. */
public record PlanRow(
    String name,
    String action,
    Map<String, Object> changedKeys,
    long nodeCount,
    List<Long> communityCounts,
    double modularity,
    List<String> warnings,
    List<Long> movedNodes,
    List<Long> endedIds,
    List<Long> newIds,
    List<Map<String, Object>> moves) {

  /** {@code followed} are the nodes whose moves are listed, if any. */
  static PlanRow of(
      Reports.Apply report, @Nullable LongPredicate followed, Transaction tx, Job job) {
    Definition definition = report.change().definition();
    List<Move> moves =
        report.moves().stream()
            .filter(move -> !move.deleted() && !move.from().equals(move.to()))
            .toList();
    if (followed != null)
      job.need(
          NodeMove.BYTES
              * moves.stream()
                  .flatMapToLong(move -> move.nodes().longStream())
                  .filter(followed)
                  .count());
    return new PlanRow(
        definition.name(),
        report.change().action().name(),
        report.change().changedKeys(),
        report.summary().nodeCount(),
        report.communityCounts(),
        report.summary().modularity(),
        report.warnings(),
        report.impact().movedNodes(),
        report.impact().endedIds(),
        report.impact().newIds(),
        followed == null ? List.of() : NodeMove.list(moves.stream(), followed, tx, definition));
  }
}

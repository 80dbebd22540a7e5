package org.labelrank.procedures;

import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Alert;
import org.labelrank.api.Event;
import org.labelrank.api.Summary;
import org.labelrank.kernel.Internals;
import org.labelrank.replay.Replay;
import org.neo4j.graphdb.Transaction;

/** One snapshot of a replay. */
public record ReplayRow(
    long step,
    Object time,
    long nodeCount,
    long relationshipCount,
    long communityCount,
    List<Long> communityCounts,
    double modularity,
    Map<String, Object> communityDistribution,
    long changedNodes,
    double millis,
    List<Map<String, @Nullable Object>> events,
    List<Map<String, Object>> moves,
    List<Map<String, @Nullable Object>> alerts,
    List<String> warnings,
    List<Map<String, Object>> arrivals) {

  static ReplayRow of(Replay.Result result, Transaction tx) {
    List<Map<String, @Nullable Object>> events = new ArrayList<>();
    for (int level = 0; level < result.events().size(); level++) {
      for (Event event : result.events().get(level))
        events.add(asMap(LogProcedures.EventRow.of(level, event), result.time()));
    }
    Summary summary = result.summary();
    return new ReplayRow(
        result.step(),
        result.time(),
        summary.nodeCount(),
        result.relationships(),
        summary.communityCount(),
        result.communityCounts(),
        summary.modularity(),
        summary.distribution(),
        result.changedNodes(),
        result.millis(),
        events,
        result.moves(),
        result.alerts().stream()
            .<Map<String, @Nullable Object>>map(
                alert ->
                    asMap(
                        LogProcedures.AlertRow.of(
                            alert,
                            null,
                            alert.node() == Alert.NO_NODE
                                ? null
                                : Internals.node(tx, alert.node())),
                        result.time()))
            .toList(),
        result.warnings(),
        result.arrivals());
  }

  /** The columns of another procedure's row, at the snapshot's time. */
  private static Map<String, @Nullable Object> asMap(Record row, Object time) {
    Map<String, @Nullable Object> map = new HashMap<>();
    try {
      for (RecordComponent column : row.getClass().getRecordComponents())
        map.put(column.getName(), column.getAccessor().invoke(row));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    map.put("time", time);
    return map;
  }
}

package org.labelrank.procedures;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.labelrank.config.Options;
import org.labelrank.config.Refusal;
import org.labelrank.tracking.Ledger;
import org.labelrank.tracking.Series;
import org.neo4j.procedure.Admin;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** Following communities over time. */
public class LogProcedures extends Procedures {
  @Admin
  @Procedure(name = "labelrank.events", mode = Mode.READ)
  @Description("Lists births, deaths, merges and splits, oldest first.")
  public Stream<EventRow> events(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "since", "communityId");
    long id = options.integer("communityId", 0, Long.MIN_VALUE, Long.MAX_VALUE);
    return retained(options, Ledger::events, "events", "eventLimit")
        .filter(event -> options.get("communityId") == null || event.concerns(id))
        .map(
            event ->
                new EventRow(
                    event.version(),
                    time(event.time()),
                    event.type().name(),
                    event.fromIds(),
                    event.toIds(),
                    event.size()));
  }

  @Admin
  @Procedure(name = "labelrank.history", mode = Mode.READ)
  @Description("Lists the community count, the sizes and the modularity of each version.")
  public Stream<HistoryRow> history(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    return retained(options(config, "name", "since"), Ledger::history, "history", "historyLimit")
        .map(
            point ->
                new HistoryRow(
                    point.version(),
                    time(point.time()),
                    point.nodeCount(),
                    point.communityCount(),
                    point.modularity(),
                    point.distribution()));
  }

  private <T> Stream<T> retained(
      Options options, Function<Ledger, Series<T>> series, String what, String limit) {
    long since = options.integer("since", 0, 0, Long.MAX_VALUE);
    Series.Slice<T> slice =
        calls()
            .read(
                options.modelName(),
                (tracker, definition) -> series.apply(tracker.ledger()).after(since));
    if (options.get("since") != null && since < slice.floor()) {
      throw new Refusal(
          "The "
              + what
              + " since version "
              + since
              + " can no longer be listed in full: all is retained only since version "
              + slice.floor()
              + ". Ask from there, or leave out since. labelrank.configure can raise "
              + limit
              + ".");
    }
    return slice.entries().stream();
  }

  private static ZonedDateTime time(long millis) {
    return Instant.ofEpochMilli(millis).atZone(ZoneOffset.UTC);
  }

  /** One event. */
  public record EventRow(
      long version,
      ZonedDateTime time,
      String type,
      List<Long> fromIds,
      List<Long> toIds,
      long size) {}

  /** One version. */
  public record HistoryRow(
      long version,
      ZonedDateTime time,
      long nodeCount,
      long communityCount,
      double modularity,
      Map<String, Object> communityDistribution) {}
}

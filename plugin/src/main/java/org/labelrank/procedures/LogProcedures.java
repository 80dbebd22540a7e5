package org.labelrank.procedures;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Alert;
import org.labelrank.engine.Event;
import org.labelrank.engine.Figures;
import org.labelrank.engine.Series;
import org.labelrank.engine.View;
import org.labelrank.live.ModelCalls;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.values.Span;
import org.neo4j.procedure.Admin;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** Following communities over time. */
public class LogProcedures extends Procedures {
  private static final long MAX_WAIT_MILLIS = 300_000;

  @Admin
  @Procedure(name = "labelrank.events", mode = Mode.READ)
  @Description("Lists births, deaths, merges and splits, oldest first.")
  public Stream<EventRow> events(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "since", "communityId", "level", "tenant", "limit");
    long limit = options.integer("limit", Long.MAX_VALUE, 1, Long.MAX_VALUE);
    TenantGate gate = gate(options);
    long id = options.integer("communityId", 0, Long.MIN_VALUE, Long.MAX_VALUE);
    return retained(
            options,
            View::events,
            "events",
            "eventLimit",
            view -> level(new Choice(options, view, gate), id),
            EventRow::of)
        .filter(row -> gate.admits(row.tenant))
        .filter(
            row ->
                options.get("communityId") == null
                    || row.fromIds.contains(id)
                    || row.toIds.contains(id))
        .limit(limit);
  }

  /** An id tells its level, also after its end, as long as an event names it. */
  private static int level(Choice choice, long id) {
    int asked = choice.level();
    if (choice.options().get("communityId") == null) return asked;
    View view = choice.view();
    return IntStream.range(0, view.levels())
        .filter(
            level ->
                view.levelOf(id) == level
                    || view.events(level, 0).entries().stream()
                        .anyMatch(event -> event.concerns(id)))
        .findFirst()
        .orElse(asked);
  }

  private interface Log<T> {
    Series.Slice<T> after(View view, int level, long since);
  }

  @Admin
  @Procedure(name = "labelrank.history", mode = Mode.READ)
  @Description("Lists the community count, the sizes and the modularity of each version.")
  public Stream<HistoryRow> history(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "since", "level");
    return retained(
        options,
        View::history,
        "history",
        "historyLimit",
        view -> new Choice(options, view, gate(options)).level(),
        (level, point) ->
            new HistoryRow(
                point.version(),
                time(point.time()),
                point.nodeCount(),
                point.communityCount(),
                point.modularity(),
                point.distribution()));
  }

  @Admin
  @Procedure(name = "labelrank.alerts", mode = Mode.READ)
  @Description("Lists the communities that have come to satisfy a rule, and can wait for the next.")
  public Stream<AlertRow> alerts(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "after", "wait", "tenant");
    Span wait = Span.of(requireNonNullElse(options.get("wait"), "PT0S"));
    if (wait == null || wait.after(0, 1) > MAX_WAIT_MILLIS)
      throw options.invalid(
          "wait", "a duration or ISO text such as 'PT30S', of at most five minutes");
    TenantGate gate = gate(options);
    // Other tenants' alerts are passed over once, so they cannot outrun a caller who waits.
    long[] after = {options.integer("after", 0, 0, Long.MAX_VALUE)};
    ModelCalls calls = calls();
    return calls
        .await(
            options.modelName(),
            wait.after(0, 1) * 1_000_000,
            view -> {
              Series.Slice<Alert> slice = view.alerts(after[0]);
              if (options.get("after") != null && after[0] < slice.floor())
                throw new Refusal(
                    "The alerts after "
                        + after[0]
                        + " can no longer be listed in full: all is retained only after "
                        + slice.floor()
                        + ". Ask from there, or leave out after. labelrank.configure can raise eventLimit.");
              if (after[0] > view.lastAlert() && calls.isWritable())
                throw new Refusal(
                    "'after' is "
                        + after[0]
                        + ", but the last alert is "
                        + view.lastAlert()
                        + ". A model that is dropped and detected anew starts again at 1.");
              slice.entries().forEach(alert -> after[0] = alert.sequence());
              return slice.entries().stream()
                  .filter(alert -> gate.admits(alert.tenant()))
                  .map(AlertRow::of)
                  .toList();
            })
        .stream();
  }

  @Admin
  @Procedure(name = "labelrank.resolve", mode = Mode.READ)
  @Description("Tells what has become of community ids, over any number of merges.")
  public Stream<FateRow> resolve(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "communityIds", "tenant");
    if (options.get("communityIds") == null)
      throw options.invalid("communityIds", "a whole number or a list of them");
    List<Long> ids = Choice.givenIds(options);
    TenantGate gate = gate(options);
    return calls()
        .read(
            options.modelName(),
            (view, definition) ->
                ids.stream().map(new Resolution(view, definition, gate)::of).toList())
        .stream();
  }

  private <T, R> Stream<R> retained(
      Options options,
      Log<T> series,
      String what,
      String limit,
      ToIntFunction<View> levelOf,
      BiFunction<Integer, T, R> row) {
    long since = options.integer("since", 0, 0, Long.MAX_VALUE);
    Map.Entry<Integer, Series.Slice<T>> found =
        calls()
            .read(
                options.modelName(),
                (view, definition) -> {
                  int level = levelOf.applyAsInt(view);
                  return Map.entry(level, series.after(view, level, since));
                });
    Series.Slice<T> slice = found.getValue();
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
    return slice.entries().stream().map(entry -> row.apply(found.getKey(), entry));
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
      long size,
      long level,
      @Nullable Object tenant,
      @Nullable List<Long> fromSizes,
      @Nullable List<Long> toSizes) {
    static EventRow of(int level, Event event) {
      return new EventRow(
          event.version(),
          LogProcedures.time(event.time()),
          event.type().name(),
          event.fromIds(),
          event.toIds(),
          event.size(),
          level,
          event.tenant(),
          event.fromSizes(),
          event.toSizes());
    }
  }

  /** One alert, with the community's figures at that moment. */
  public record AlertRow(
      long sequence,
      String rule,
      long version,
      ZonedDateTime time,
      long communityId,
      long level,
      @Nullable Object tenant,
      long size,
      double density,
      long innerLinks,
      double innerWeight,
      double conductance) {
    static AlertRow of(Alert alert) {
      Figures figures = alert.figures();
      return new AlertRow(
          alert.sequence(),
          alert.rule(),
          alert.version(),
          LogProcedures.time(alert.time()),
          alert.communityId(),
          alert.level(),
          alert.tenant(),
          figures.size(),
          figures.real("density"),
          figures.whole("innerLinks"),
          figures.real("innerWeight"),
          figures.real("conductance"));
    }
  }

  /** One version. */
  public record HistoryRow(
      long version,
      ZonedDateTime time,
      long nodeCount,
      long communityCount,
      double modularity,
      Map<String, Object> communityDistribution) {}

  /** What has become of one id. */
  public record FateRow(long givenId, @Nullable Long communityId, String state) {}
}

package org.labelrank.procedures;

import static org.labelrank.api.CommunityTable.NO_ID;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Alert;
import org.labelrank.api.Event;
import org.labelrank.api.Series;
import org.labelrank.engine.Lineage;
import org.labelrank.engine.View;
import org.labelrank.figures.FigureValues;
import org.labelrank.journal.Cursors;
import org.labelrank.live.ModelCalls;
import org.labelrank.live.TenantGate;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.neo4j.graphdb.Node;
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
    Options options =
        withVersion(
            options(config, "name", "since", "communityId", "level", "tenant", "limit"),
            "since",
            true);
    long limit = options.integer("limit", Long.MAX_VALUE, 1, Long.MAX_VALUE);
    TenantGate gate = gate(options);
    long id = options.integer("communityId", 0, Long.MIN_VALUE, Long.MAX_VALUE);
    return retained(
            options,
            View::events,
            "events",
            "eventLimit",
            view -> new Choice(options, view, gate).levelOfPast(id),
            EventRow::of)
        .filter(row -> gate.admits(row.tenant))
        .filter(
            row ->
                options.get("communityId") == null
                    || row.fromIds.contains(id)
                    || row.toIds.contains(id))
        .limit(limit);
  }

  private interface Log<T> {
    Series.Slice<T> after(View view, int level, long since);
  }

  @Admin
  @Procedure(name = "labelrank.history", mode = Mode.READ)
  @Description("Lists the figures of each version, or how the members of one community changed.")
  public Stream<HistoryRow> history(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options =
        withVersion(
            options(config, "name", "since", "level", "communityId", "tenant"), "since", false);
    if (options.get("communityId") != null) return communityHistory(options);
    if (options.get("tenant") != null)
      throw new Refusal(
          "The history of a whole model covers all its tenants. 'tenant' needs 'communityId'.");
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
                (long) point.communityCount(),
                point.modularity(),
                point.distribution(),
                null,
                null));
  }

  private Stream<HistoryRow> communityHistory(Options options) {
    long id = options.integer("communityId", 0, Long.MIN_VALUE, Long.MAX_VALUE);
    TenantGate gate = gate(options);
    ModelCalls calls = calls();
    // Only the size is read under the model's lock, and the log afterwards.
    Supplier<Series.Slice<Lineage.Turn>> turns =
        calls.readChanges(
            options.modelName(),
            (view, feed) -> {
              Choice choice = new Choice(options, view, gate);
              choice.refuseUnlessIssued(id);
              choice.version("since", 0, calls.isWritable());
              long size = choice.isKnown(id) ? view.row(id).counted() : 0;
              return () -> feed.history(id, size, move -> gate.admits(move.tenant()), guard::check);
            });
    long since = options.integer("since", 0, 0, Long.MAX_VALUE);
    return whole(Cursor.whileRetained(turns), options, "history", "changeLimit or changeRetention")
        .filter(turn -> turn.version() > since)
        .map(
            turn ->
                new HistoryRow(
                    turn.version(),
                    time(turn.time()),
                    turn.size(),
                    null,
                    null,
                    null,
                    turn.joined(),
                    turn.left()));
  }

  @Admin
  @Procedure(name = "labelrank.changes", mode = Mode.READ)
  @Description("Lists each change of a member's ids in order, and can wait for the next.")
  public Stream<ChangeRow> changes(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    return new ChangeQuery(this, options(config, ChangeQuery.KEYS)).rows();
  }

  @Admin
  @Procedure(name = "labelrank.alerts", mode = Mode.READ)
  @Description("Lists the communities that have come to satisfy a rule, and can wait for the next.")
  public Stream<AlertRow> alerts(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "after", "wait", "tenant");
    TenantGate gate = gate(options);
    ModelCalls calls = calls();
    Cursor cursor = new Cursor(options, Cursor.Log.ALERTS, calls);
    return cursor.await(
        () ->
            calls.readChanges(
                options.modelName(),
                (view, feed) -> {
                  Cursors cursors = feed.numbering().alerts();
                  Series.Slice<Alert> slice =
                      view.alerts(
                          cursor.advance(
                              cursor.isSequence() ? Cursors.PLAIN : cursors,
                              view.alerts(Long.MAX_VALUE).floor(),
                              view.lastAlert()));
                  return slice.entries().stream()
                      .filter(alert -> gate.admits(alert.tenant()))
                      .map(
                          alert ->
                              AlertRow.of(
                                  alert,
                                  cursors.cursorOf(alert.sequence()),
                                  view.isNodeOf(alert)
                                      ? gate.node(tx, view.nodeOf(alert.node()))
                                      : null))
                      .toList()
                      .iterator();
                }));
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
    ModelCalls calls = calls();
    TenantGate gate = gate(options);
    Map.Entry<Integer, Series.Slice<T>> found =
        calls.read(
            options.modelName(),
            (view, definition) -> {
              int level = levelOf.applyAsInt(view);
              return Map.entry(
                  level,
                  series.after(
                      view,
                      level,
                      new Choice(options, view, gate).version("since", 0, calls.isWritable())));
            });
    return whole(found.getValue(), options, what, limit)
        .map(entry -> row.apply(found.getKey(), entry));
  }

  /** The entries, unless some after the caller's version were dropped. */
  private static <T> Stream<T> whole(
      Series.Slice<T> slice, Options options, String what, String limit) {
    long since = options.integer("since", 0, 0, Long.MAX_VALUE);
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

  static ZonedDateTime time(long millis) {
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
      @Nullable Long communityId,
      long level,
      @Nullable Object tenant,
      long size,
      @Nullable Double density,
      @Nullable Long innerLinks,
      @Nullable Double innerWeight,
      @Nullable Double conductance,
      Map<String, @Nullable Object> figures,
      @Nullable Node node,
      @Nullable Long cursor) {
    static AlertRow of(Alert alert, @Nullable Long cursor, @Nullable Node node) {
      FigureValues figures = alert.figures();
      return new AlertRow(
          alert.sequence(),
          alert.rule(),
          alert.version(),
          LogProcedures.time(alert.time()),
          alert.communityId() == NO_ID ? null : alert.communityId(),
          alert.level(),
          alert.tenant(),
          figures.size(),
          (Double) figures.get("density"),
          (Long) figures.get("innerLinks"),
          (Double) figures.get("innerWeight"),
          (Double) figures.get("conductance"),
          figures.own(),
          node,
          cursor);
    }
  }

  /** One version. */
  public record HistoryRow(
      long version,
      ZonedDateTime time,
      long nodeCount,
      @Nullable Long communityCount,
      @Nullable Double modularity,
      @Nullable Map<String, Object> communityDistribution,
      @Nullable Long joined,
      @Nullable Long left) {}

  /** One change of a member's ids, or a heartbeat, which has only a sequence. */
  public record ChangeRow(
      long sequence,
      @Nullable Long version,
      @Nullable ZonedDateTime time,
      @Nullable Node node,
      @Nullable String elementId,
      @Nullable List<Long> from,
      @Nullable List<Long> to,
      @Nullable Object tenant,
      @Nullable Object key) {}

  /** What has become of one id. */
  public record FateRow(long givenId, @Nullable Long communityId, String state) {}
}

package org.labelrank.procedures;

import static org.labelrank.api.CommunityTable.NO_ID;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Move;
import org.labelrank.journal.Numbering;
import org.labelrank.kernel.Internals;
import org.labelrank.live.ModelCalls;
import org.labelrank.live.TenantGate;
import org.labelrank.model.ChangeFeed;
import org.labelrank.model.Past;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.procedures.LogProcedures.ChangeRow;
import org.labelrank.values.Moment;
import org.neo4j.graphdb.Node;

/** One call of changes. */
final class ChangeQuery {
  static final List<String> KEYS =
      List.of(
          "name",
          "after",
          "wait",
          "limit",
          "communityId",
          "tenant",
          "heartbeat",
          "nodes",
          "keys",
          "since",
          "level");

  private final Procedures call;
  private final Options options;
  private final ModelCalls calls;
  private final TenantGate gate;
  private final Cursor cursor;
  private final long limit;
  private final @Nullable Moment since;
  private final @Nullable Asked asked;
  private final String property;
  private final Predicate<Move> moves;

  /** The changes as of the latest look. */
  private ChangeFeed feed;

  ChangeQuery(Procedures call, Options options) {
    this.call = call;
    this.options = options;
    limit = options.integer("limit", Long.MAX_VALUE, 1, Long.MAX_VALUE);
    since = Moment.parse(options, "since");
    gate = call.gate(options);
    calls = call.calls();
    cursor = new Cursor(options, Cursor.Log.CHANGES, calls);
    property = calls.read(options.modelName(), (view, definition) -> definition.writeProperty());
    moves =
        calls.read(
            options.modelName(), (view, definition) -> moves(new Choice(options, view, gate)));
    asked = Asked.of(call, options, gate);
    feed = look();
  }

  private ChangeFeed look() {
    return calls.readChanges(options.modelName(), (view, current) -> current);
  }

  private Predicate<Move> moves(Choice choice) {
    long id = options.integer("communityId", NO_ID, Long.MIN_VALUE, Long.MAX_VALUE);
    choice.refuseUnlessIssued(id);
    if (options.get("since") instanceof Number) choice.version("since", 0, calls.isWritable());
    int level = options.get("level") == null ? -1 : choice.level();
    return move ->
        gate.admits(move.tenant())
            && (id == NO_ID || move.gain(id) != 0)
            && (level < 0 || move.from().memberId(level) != move.to().memberId(level));
  }

  Stream<ChangeRow> rows() {
    boolean heartbeat = options.flag("heartbeat", false);
    long start = start();
    Stream<ChangeRow> rows =
        cursor
            .await(
                () -> {
                  feed = look();
                  Numbering numbering = feed.numbering();
                  return feed.after(
                      Math.max(
                          start,
                          cursor.advance(
                              numbering.changes(), numbering.floor().number(), numbering.last())),
                      new Past.Interest(moves, asked == null ? Past.Interest.ALL.members() : asked),
                      call.guard::check);
                })
            .filter(change -> since == null || since.isBefore(change.batch().moment()))
            .flatMap(this::row)
            .limit(limit);
    return heartbeat ? withHeartbeat(rows) : rows;
  }

  /** The number of the last change before those that {@code since} asks for. */
  private long start() {
    Moment moment = since;
    if (moment == null) return 0;
    if (options.get("after") == null && !feed.reaches(moment))
      throw new Refusal(
          "'since' is "
              + moment.describe()
              + ", but the changes are kept only since "
              + feed.start().describe()
              + ". labelrank.configure can raise changeLimit or changeRetention.");
    return Cursor.whileRetained(() -> feed.lastChangeBy(moment));
  }

  private Stream<ChangeRow> row(ChangeFeed.Change change) {
    Node found = feed.node(call.tx, change, property);
    if (asked != null && asked.isOfAStranger(change, found)) return Stream.empty();
    long node = found == null ? change.node() : Internals.id(found);
    return Stream.of(
        new ChangeRow(
            change.sequence(),
            change.batch().version(),
            LogProcedures.time(change.batch().time()),
            found == null ? null : gate.node(call.tx, node),
            Internals.elementId(call.db, node),
            change.move().from().memberIds(),
            change.move().to().memberIds(),
            change.move().tenant(),
            change.key()));
  }

  /** A call that has reached its limit has looked no further than its last row. */
  private Stream<ChangeRow> withHeartbeat(Stream<ChangeRow> rows) {
    AtomicLong given = new AtomicLong();
    AtomicLong place = new AtomicLong(cursor.after());
    return Stream.concat(
        rows.map(
            row -> {
              if (given.incrementAndGet() == limit) place.set(row.sequence());
              return row;
            }),
        Stream.generate(
                () -> new ChangeRow(place.get(), null, null, null, null, null, null, null, null))
            .limit(1));
  }
}

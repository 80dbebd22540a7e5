package org.labelrank.procedures;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Members;
import org.labelrank.engine.Selection;
import org.labelrank.engine.Standing;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.live.TenantGate;
import org.labelrank.memory.Job;
import org.labelrank.model.ChangeFeed;
import org.labelrank.model.Past;
import org.labelrank.options.Options;
import org.labelrank.values.Key;
import org.labelrank.values.Moment;
import org.neo4j.graphdb.Node;

/**
 * Answers a call that has {@code at}. It first lists members as they are, in slices between which
 * updates go on. Then it undoes all changes since the moment, which also puts right those that
 * moved meanwhile.
 */
final class PastMembers {
  /**
   * A member as it was. {@code node} is null if it has been deleted since, and the id is NO_ID if
   * it had none.
   */
  record Row(
      @Nullable Node node, @Nullable String elementId, @Nullable Object key, long communityId) {}

  private record Present(long node, long identity, long communityId) {}

  private final Procedures call;
  private final Options options;
  private final Moment moment;
  private final TenantGate gate;
  private final Job job;
  private final MemberKeys keys;

  PastMembers(Procedures call, Options options, Moment moment, Job job) {
    this.call = call;
    this.options = options;
    this.moment = moment;
    this.job = job;
    gate = call.gate(options);
    keys = call.keys(options);
  }

  Stream<Row> of(long id) {
    List<Present> now =
        call.calls()
            .read(
                options.modelName(),
                (view, definition, pause) -> {
                  Choice choice = new Choice(options, view, gate);
                  choice.refuseUnlessIssued(id);
                  List<Present> members = new ArrayList<>();
                  if (choice.isKnown(id))
                    Members.forEach(
                        view,
                        id,
                        job,
                        pause,
                        node -> members.add(new Present(node, view.identity(node), id)));
                  return members;
                });
    return undo(
        now,
        new Past.Interest(move -> move.gain(id) != 0, Past.Interest.ALL.members()),
        was -> was.memberIds().contains(id) ? id : NO_ID,
        null);
  }

  /** Those that the call names, or all that had an id. */
  Stream<Row> asked() {
    Asked asked = Asked.of(call, options, gate);
    int level =
        call.calls()
            .read(
                options.modelName(), (view, definition) -> new Choice(options, view, gate).level());
    List<Present> now =
        call.calls()
            .read(
                options.modelName(),
                (view, definition, pause) -> {
                  List<Present> members = new ArrayList<>();
                  int[] seen = {0};
                  (asked == null ? view.nodes() : nodesOf(asked, view))
                      .forEach(
                          node -> {
                            Standing standing = view.standing(node);
                            if (gate.admits(standing.tenant()))
                              members.add(
                                  new Present(node, view.identity(node), standing.memberId(level)));
                            if (++seen[0] % 1024 != 0) return;
                            pause.run();
                            job.need(Selection.ROW_BYTES / 2 * members.size());
                          });
                  return members;
                });
    return undo(
        now,
        asked == null ? Past.Interest.ALL : new Past.Interest(move -> true, asked),
        was -> was.memberId(level),
        asked);
  }

  private static LongStream nodesOf(Asked asked, View view) {
    return LongStream.concat(
            LongStream.concat(
                    asked.living().keySet().longStream(), asked.keys().keySet().longStream())
                .map(view::nodeOf),
            asked.deleted().longStream())
        .filter(view::contains)
        .distinct();
  }

  private Stream<Row> undo(
      List<Present> now,
      Past.Interest interest,
      ToLongFunction<Standing> pick,
      @Nullable Asked asked) {
    ChangeFeed feed = call.calls().readChanges(options.modelName(), (view, current) -> current);
    Past past = Cursor.whileRetained(() -> feed.past(moment, "at", interest, job));
    Stream<Row> unchanged =
        now.stream()
            .filter(each -> each.communityId != NO_ID && past.firstChangeOf(each.identity) == null)
            .flatMap(each -> row(each, feed, asked));
    Stream<Row> changed =
        past.firstChanges().stream()
            .filter(
                first ->
                    pick.applyAsLong(first.move().from()) != NO_ID
                        && gate.admits(first.move().from().tenant()))
            .flatMap(
                first -> {
                  Node found = feed.node(call.tx, first, keys.definition().writeProperty());
                  return asked != null && asked.isOfAStranger(first, found)
                      ? Stream.empty()
                      : Stream.of(
                          row(
                              found == null ? first.node() : Internals.id(found),
                              found != null,
                              first.key(),
                              pick.applyAsLong(first.move().from())));
                });
    Stream<Row> rows = Stream.concat(unchanged, changed);
    return asked == null ? rows : withTheRest(rows.toList(), asked);
  }

  private Stream<Row> row(Present member, ChangeFeed feed, @Nullable Asked asked) {
    boolean lives = !feed.wasDeleted(member.node);
    if (!lives && asked != null && asked.living().containsKey(member.node)) return Stream.empty();
    Key given = asked == null ? null : asked.keys().get(member.identity);
    Object key =
        given != null
            ? given.value()
            : lives ? keys.of(Internals.node(call.tx, member.node)) : null;
    return Stream.of(row(member.node, lives, key, member.communityId));
  }

  private Row row(long node, boolean lives, @Nullable Object key, long id) {
    return new Row(
        lives ? gate.node(call.tx, node) : null, Internals.elementId(call.db, node), key, id);
  }

  /** A node that was named, or that holds a key which was, has a row even if it had no id. */
  private Stream<Row> withTheRest(List<Row> found, Asked asked) {
    LongSet told =
        LongOpenHashSet.toSet(
            found.stream().flatMap(row -> Stream.ofNullable(row.node)).mapToLong(Internals::id));
    long[] rest =
        LongStream.concat(asked.living().values().longStream(), keys.holders(options, gate))
            .filter(told::add)
            .toArray();
    return Stream.concat(
        found.stream(),
        gate.nodes(call.tx, rest).map(node -> row(Internals.id(node), true, keys.of(node), NO_ID)));
  }
}

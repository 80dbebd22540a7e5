package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Collection;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.Move;
import org.labelrank.engine.Standing;
import org.labelrank.engine.Traits;
import org.labelrank.journal.Floor;
import org.labelrank.journal.Journal;
import org.labelrank.journal.MoveBatch;
import org.labelrank.options.Refusal;
import org.labelrank.values.Moment;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;

/**
 * The ids that a model's members had at one moment. It undoes the changes since, so it costs only
 * those.
 */
public final class Past {
  /** A change, its entry, and its share of a batch. */
  private static final long BYTES_PER_MEMBER = 160;

  /**
   * By identity, for the members that have changed since: the first change, which tells where each
   * stood.
   */
  private final Long2ObjectMap<ChangeFeed.Change> firsts = new Long2ObjectLinkedOpenHashMap<>();

  /** The node ids that have passed from a member without a key to another node since. */
  private final LongSet reused = new LongOpenHashSet();

  /** The changes that matter to a reader. */
  public record Interest(Predicate<Move> moves, Members members) {
    public static final Interest ALL = new Interest(move -> true, (node, identity) -> true);

    /** Tells members by their node id at the time, or by their identity. */
    public interface Members {
      boolean include(long node, long identity);
    }
  }

  /** The journal must be able to tell the moment, as {@link #check} finds out. */
  Past(
      GraphDatabaseService db, Journal journal, Moment moment, Interest interest, Control control) {
    journal
        .changesAfter(db, journal.lastChangeBy(db, moment))
        .forEach(
            batch -> {
              control.check();
              for (Move move : batch.moves()) {
                if (interest.moves.test(move)) undo(batch, move, interest.members);
              }
              control.need(BYTES_PER_MEMBER * (firsts.size() >> 12 << 12));
            });
  }

  private void undo(MoveBatch batch, Move move, Interest.Members members) {
    boolean isChange = move.isChange();
    for (int i = 0; i < move.nodes().size(); i++) {
      long node = move.nodes().getLong(i);
      long identity = move.identities().getLong(i);
      if (!members.include(node, identity)) continue;
      if (isChange)
        firsts.putIfAbsent(identity, new ChangeFeed.Change(0, batch, move, node, identity));
      if (move.deleted() && !Traits.isKey(identity)) reused.add(identity);
    }
  }

  /** Refuses a moment that the journal cannot tell. {@code key} is the one that named it. */
  static void check(Journal journal, Moment moment, String key, long lastVersion) {
    Floor floor = journal.numbering().floor();
    String named = "'" + key + "' is " + moment.describe() + ", but ";
    Moment since = journal.header().since();
    if (moment.isAfterVersion(lastVersion))
      throw new Refusal(named + "the model is at version " + lastVersion + ".");
    if (moment.isBefore(since) && !since.isBefore(floor.moment()))
      throw new Refusal(
          named
              + "the model has had its present 'levels' and 'keyProperty' only since "
              + since.describe()
              + ".");
    if (moment.isBefore(floor.moment()) || moment.isBefore(since))
      throw new Refusal(
          named
              + "the changes are kept only since "
              + floor.moment().describe()
              + ". labelrank.configure can raise changeLimit or changeRetention.");
  }

  /**
   * Refuses a detect whose seeds cannot come from this model's past. {@code earlier} is null if
   * there is none.
   */
  public static void checkSeeding(@Nullable Definition earlier, Definition next) {
    if (earlier == null)
      throw new Refusal(
          "'seedAt' goes back in the past of a model, but there is none named '"
              + next.name()
              + "'.");
    if (!next.sharesAPastWith(earlier))
      throw new Refusal(
          "'seedAt' cannot go with a change of 'levels' or 'keyProperty'. Make that change in a detect of its own, afterwards.");
    if (next.seedProperty().isSet() && !next.seedProperty().equals(earlier.seedProperty()))
      throw new Refusal(
          "'seedAt' and a new 'seedProperty' both give seeds. Leave out one of them.");
  }

  /** Null if the member has not changed since. */
  public ChangeFeed.@Nullable Change firstChangeOf(long identity) {
    return firsts.get(identity);
  }

  public Collection<ChangeFeed.Change> firstChanges() {
    return firsts.values();
  }

  /** The ids, coarsest first, that the member had which now has this identity and stands there. */
  public LongList idsOf(long identity, Standing now) {
    ChangeFeed.Change first = firsts.get(identity);
    return reused.contains(identity)
        ? LongList.of()
        : (first == null ? now : first.move().from()).memberIds();
  }
}

package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.Move;
import org.labelrank.engine.Standing;
import org.labelrank.engine.Traits;
import org.labelrank.journal.Floor;
import org.labelrank.journal.Journal;
import org.labelrank.options.Refusal;
import org.labelrank.values.Moment;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;

/**
 * The ids that a model's members had at one moment. It undoes the changes since, so it costs only
 * those.
 */
public final class Past {
  /** By identity, for the members that have changed since. */
  private final Long2ObjectMap<LongList> ids = new Long2ObjectOpenHashMap<>();

  /** The node ids that have passed from a member without a key to another node since. */
  private final LongSet reused = new LongOpenHashSet();

  /** Refuses a moment that the journal cannot tell. {@code key} is the one that named it. */
  Past(
      GraphDatabaseService db,
      Journal journal,
      Moment moment,
      String key,
      long lastVersion,
      Control control) {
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
    journal
        .changesAfter(db, floor.number())
        .forEach(
            batch -> {
              control.check();
              if (moment.isBefore(batch.moment())) batch.moves().forEach(this::undo);
              control.need(64L * ids.size());
            });
  }

  private void undo(Move move) {
    move.identities()
        .forEach(
            member -> {
              if (move.isChange()) ids.putIfAbsent(member, move.from().memberIds());
              if (move.deleted() && !Traits.isKey(member)) reused.add(member);
            });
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

  /** The ids, coarsest first, that the member had which now has this identity and stands there. */
  public LongList idsOf(long identity, Standing now) {
    return reused.contains(identity) ? LongList.of() : ids.getOrDefault(identity, now.memberIds());
  }
}

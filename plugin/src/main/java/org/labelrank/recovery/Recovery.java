package org.labelrank.recovery;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Comparison;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Standing;
import org.labelrank.engine.Start;
import org.labelrank.engine.View;
import org.labelrank.work.Workers;
import org.labelrank.write.CarriedValues;
import org.labelrank.write.Ownership;

/**
 * One load's way from a stored model and the values on the nodes to a starting state. Each node in
 * scope goes through {@link #judge}. A load then calls {@link #resume}, and a repeated detect
 * {@link #settle} and {@link #unseen}.
 */
public final class Recovery {
  /** Tells what a node outside the scope carries. */
  public interface Values {
    /** The node's community id or NO_ID, and null if the node is gone. */
    @Nullable Long of(long node);
  }

  /**
   * A model that goes on.
   *
   * @param unfinished the nodes on which one of the model's values is absent or wrong
   * @param unwritten the nodes whose latest move may not have been written
   */
  public record Resumed(Engine engine, Unseen unseen, LongList unfinished, LongList unwritten) {}

  private final Definition definition;
  private Checkpoint stored;
  private final Ownership ownership;
  private final Roster roster;
  private final boolean hasRoster;
  private final Recognition recognition;

  /**
   * Without a {@code roster}, node ids tell nothing, as in a copy of the database.
   *
   * @param overwriting a detect that may replace users' values has not written all nodes
   */
  public Recovery(
      Definition definition,
      Checkpoint stored,
      Ownership ownership,
      @Nullable Roster roster,
      boolean overwriting) {
    this.definition = definition;
    this.ownership = ownership;
    hasRoster = roster != null;
    this.stored = stored;
    this.roster = roster == null ? new Roster(false) : roster;
    if (roster == null) this.roster.keepOnlyKeys();
    recognition =
        new Recognition(ownership, definition, stored, this.roster, hasRoster && overwriting);
  }

  /** Once it is settled, its members have the identities that they have in the graph. */
  public Checkpoint checkpoint() {
    return stored;
  }

  /** Returns the finest community to start from, as far as that is certain yet. Thread-safe. */
  public long judge(long node, long key, CarriedValues values) {
    return recognition.judge(node, key, values);
  }

  /** Decides the rest, fills in their communities by place, and returns whose values are whose. */
  public Ownership settle(BulkLoad graph, long[] ids) {
    Ownership found = recognition.finish(graph, ids);
    stored = stored.renaming(member -> recognition.identityNow(member, graph));
    return found;
  }

  /**
   * For a graph that was read under another {@code keyProperty}, which moves no member. It comes
   * after {@link #settle}.
   */
  public void adoptKeys(BulkLoad graph) {
    roster.rename(member -> recognition.identityNow(member, graph));
  }

  /**
   * Where the journal has the member that now has this identity. Null if it is a stranger on a
   * member's node id.
   */
  public @Nullable Standing logged(long identity) {
    return recognition.replaced().contains(identity) ? null : roster.of(identity);
  }

  /** Whether the model has written this value on the node. */
  public boolean wrote(long node, long value) {
    return roster.wrote(roster.memberAt(node), value) && ownership.keptOn(node) == 0;
  }

  /** How the nodes stand in the view, against the roster. */
  public Unseen unseen(View view, Values outside) {
    return hasRoster
        ? Unseen.find(roster, view, recognition, ownership.keptNodes(), outside)
        : Unseen.NOTHING;
  }

  /**
   * Builds the engine, in which all that differs from the stored model is flagged. The ownership
   * then has the values as they were found.
   *
   * @param copied the graph is an imported copy, whose other node ids are no change
   */
  public Resumed resume(
      BulkLoad graph, long[] ids, boolean copied, Values outside, Workers workers) {
    Ownership found = settle(graph, ids);
    Engine engine = Start.resume(graph, definition.method(), stored, ids, workers);
    Comparison comparison = new Comparison(engine);
    comparison.compareContent(copied && comparison.matches());
    Unseen unseen = unseen(engine.view(), outside);
    ownership.become(found);
    return new Resumed(
        engine,
        unseen,
        recognition.unfinished(),
        LongArrayList.toList(
            roster
                .unwritten()
                .longStream()
                .map(engine.view()::nodeOf)
                .filter(node -> node != View.NOBODY)));
  }
}

package org.labelrank.model;

import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.ClassicParameters;
import org.labelrank.engine.Comparison;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Move;
import org.labelrank.engine.Start;
import org.labelrank.engine.Traits;
import org.labelrank.engine.View;
import org.labelrank.journal.Contents;
import org.labelrank.kernel.Transactions;
import org.labelrank.read.Inbox;
import org.labelrank.read.Notes;
import org.labelrank.read.Rereader;
import org.labelrank.recovery.Unseen;
import org.labelrank.scope.WindowClock;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Transaction;

/**
 * Brings a follower's copy of a model up to what its leader has stored. From the database it reads
 * only the members of the communities that differ, and the new nodes that they lead to.
 */
public final class CatchUp {
  private CatchUp() {}

  /** Takes the old model's graph over. Null if it missed nodes, which only a load can find. */
  public static @Nullable Model run(
      Database database, Model old, StartingPoint start, Inbox inbox, Workers workers) {
    LongSet renumbered = new LongOpenHashSet(0);
    Contents stored =
        start
            .journal()
            .replay(
                database.db,
                (move, written) -> compare(move, old.view(), renumbered),
                workers.control());
    if (!renumbered.isEmpty()) return null;
    old.guard().retire();
    Notes notes = new Notes();
    notes.nodes.addAll(new Comparison(old.engine).nodesThatDifferFrom(stored.checkpoint()));
    // What did not match at the last look: the leader may have been writing it.
    old.view().flagged().forEach(notes.nodes::add);
    Long2LongOpenHashMap read = new Long2LongOpenHashMap();
    Transactions.run(
        database.db,
        tx -> reread(tx, old, stored, notes, read, WindowClock.millis(), workers.control()));
    // Multilevel communities are connected, so one member leads to all.
    boolean classic = start.definition().parameters() instanceof ClassicParameters;
    if (classic && old.view().nodeCount() < stored.checkpoint().summary().nodeCount()) return null;

    Engine engine =
        Start.resume(
            old.engine,
            stored.checkpoint(),
            node -> read.getOrDefault(node, old.view().finestIdOf(node)),
            workers);
    return new Model(
        database,
        engine,
        old.readState,
        inbox,
        Recorder.resuming(
            engine,
            start,
            stored,
            new KeySearch(database.db, inbox, start.writer()),
            Unseen.NOTHING));
  }

  /**
   * A key that has passed to another node changes no community, so no row would lead to that node.
   */
  private static void compare(Move move, View view, LongSet renumbered) {
    for (int i = 0; i < move.nodes().size(); i++) {
      long identity = move.identities().getLong(i);
      long node =
          Traits.isKey(identity) && !move.to().isAbsent() ? view.nodeOf(identity) : View.NOBODY;
      if (node == View.NOBODY || node == move.nodes().getLong(i)) renumbered.remove(identity);
      else renumbered.add(identity);
    }
  }

  private static void reread(
      Transaction tx,
      Model old,
      Contents stored,
      Notes first,
      Long2LongMap ids,
      long now,
      Control control) {

    for (Notes notes = first; !notes.nodes.isEmpty(); ) {
      Notes next = new Notes();
      notes.nodes.forEach(
          id -> ids.put(id, stored.ownership().idOf(tx, id, old.inbox().scope, old.definition())));
      new Rereader(
              old.db,
              tx,
              old.inbox(),
              old.engine,
              old.readState,
              now,
              id -> {
                if (!ids.containsKey(id)) next.nodes.add(id);
              },
              control)
          .apply(notes);
      notes = next;
    }
  }
}

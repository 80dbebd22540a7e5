package org.labelrank.model;

import static org.labelrank.tracking.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.labelrank.classic.ClassicParameters;
import org.labelrank.graph.Graph;
import org.labelrank.graph.NodeIndex;
import org.labelrank.kernel.Transactions;
import org.labelrank.partition.Partition;
import org.labelrank.read.Flags;
import org.labelrank.read.Notes;
import org.labelrank.read.Rereader;
import org.labelrank.tracking.CommunityTable;
import org.labelrank.tracking.Tracker;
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
      Database database, Model old, Baseline stored, Flags flags, Workers workers) {
    old.retire();
    Graph graph = old.tracker.graph();
    Notes notes = differing(old.tracker, stored.checkpoint().communities());
    Long2LongOpenHashMap read = new Long2LongOpenHashMap();
    Transactions.run(database.db, tx -> reread(tx, old, stored, notes, read, workers.control()));
    long[] ids = new long[graph.nodes().bound()];
    Arrays.setAll(
        ids,
        node ->
            !graph.nodes().exists(node)
                ? NO_ID
                : read.getOrDefault(graph.nodes().id(node), old.tracker.id(node)));
    old.tracker.changes().finish();
    graph.tidy();
    // Multilevel communities are connected, so one member leads to all.
    boolean classic = stored.definition().parameters() instanceof ClassicParameters;
    if (classic && graph.nodes().count() < stored.checkpoint().summary().nodeCount()) return null;
    Tracker tracker =
        new Tracker(graph, stored.definition().parameters(), stored.checkpoint(), ids);
    tracker.resume(workers);
    return new Model(
        database.db, tracker, old.skipped(), flags, stored.store(), stored.ownership());
  }

  private static Notes differing(Tracker tracker, CommunityTable stored) {
    Notes notes = new Notes();
    Long2ObjectOpenHashMap<CommunityTable.Row> rows = new Long2ObjectOpenHashMap<>();
    for (int row = 0; row < stored.rows(); row++) rows.put(stored.id(row), stored.get(row));
    Partition partition = tracker.partition();
    NodeIndex nodes = tracker.graph().nodes();
    for (int c = 0; c < partition.bound(); c++) {
      CommunityTable.Row row = rows.get(tracker.ledger().id(c));
      if (row != null && row.equals(tracker.ledger().row(c))) rows.remove(row.id());
      else partition.forMembers(c, node -> notes.nodes.add(nodes.id(node)));
    }
    // What did not match at the last look: the leader may have been writing it.
    for (int node : tracker.changes().nodes()) notes.nodes.add(nodes.id(node));
    partition.touched().forEach(c -> notes.nodes.add(tracker.ledger().row(c).member()));
    rows.values().forEach(row -> notes.nodes.add(row.member()));
    notes.nodes.remove(-1);
    return notes;
  }

  private static void reread(
      Transaction tx, Model old, Baseline stored, Notes first, Long2LongMap ids, Control control) {
    Rereader rereader =
        new Rereader(
            tx,
            stored.scope(),
            old.tracker.graph(),
            old.tracker.changes(),
            old.skipped(),
            old.flags.reads,
            control);
    for (Notes notes = first; !notes.nodes.isEmpty(); ) {
      Notes next = new Notes();
      notes.nodes.forEach(id -> ids.put(id, stored.ownership().idOf(tx, id, stored.definition())));
      rereader.onStranger(
          id -> {
            if (!ids.containsKey(id)) next.nodes.add(id);
          });
      rereader.apply(notes);
      notes = next;
    }
  }
}

package org.labelrank.read;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Edits;
import org.labelrank.engine.Engine;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.work.Control;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * Brings an engine's graph in line with the database at the noted places. It reads the present
 * state and applies no deltas, so reordered callbacks, reused ids and repeats do no harm.
 *
 * @param stranger hears of each neighbour that is not in the graph
 */
public record Rereader(
    GraphDatabaseService db,
    Transaction tx,
    Inbox inbox,
    Engine engine,
    ReadState readState,
    long now,
    LongConsumer stranger,
    Control control) {
  /**
   * The ids of the nodes that entered the scope, and of those that left it but still exist.
   *
   * @param heirs the nodes that have taken the place of a member with their key
   */
  public record Crossings(LongList entered, LongList left, LongList heirs) {}

  public Crossings apply(Notes notes) {
    Crossings crossings =
        new Crossings(new LongArrayList(), new LongArrayList(), new LongArrayList(0));
    engine.edit(
        edits -> {
          NodeReader nodes = new NodeReader(this, edits);
          LongSet whole = nodes.apply(notes, crossings);
          // After the nodes, since the listener drops the ends that are not in the graph.
          Notes through = readState.linkNodes().expand(tx, notes, control);
          for (Notes some : List.of(notes, through))
            some.overlapped.longStream().filter(this::isKnown).forEach(whole::add);
          readState.forgetAllAt(IntOpenHashSet.toSet(whole.longStream().mapToInt(view()::slot)));
          through.pairs.addAll(notes.pairs);
          through.unlinked.addAll(notes.unlinked);
          PairReader links = new PairReader(this, edits);
          whole.forEach(node -> links.reread(node, null));
          pairs(through.pairs, whole, edits).forEach(links::reread);
          links.removeLostLinks();
          notes.watched.forEach(nodes::rereadTraits);
          for (int i = 0; i < through.unlinked.size(); i += 2) {
            long a = through.unlinked.getLong(i);
            long b = through.unlinked.getLong(i + 1);
            // A node that is loaded again must lose its relationships first, and that is no change.
            if (!notes.deleted.contains(a) && !notes.deleted.contains(b)) edits.touch(a, b);
          }
        });
    readState.expiries().sweepIfGrown();
    return crossings;
  }

  View view() {
    return engine.view();
  }

  private boolean isKnown(long id) {
    return view().slot(id) != BulkLoad.ABSENT;
  }

  /** By each pair's end of lower degree, so that one read serves a node. */
  private Map<Long, LongSet> pairs(LongArrayList ends, LongSet whole, Edits edits) {
    Map<Long, LongSet> pairs = new TreeMap<>();
    for (int i = 0; i < ends.size(); i += 2) {
      long a = ends.getLong(i);
      long b = ends.getLong(i + 1);
      if (!isKnown(a) || !isKnown(b) || whole.contains(a) || whole.contains(b)) continue;
      boolean fromA = degree(a, edits) <= degree(b, edits);
      pairs.computeIfAbsent(fromA ? a : b, node -> new LongOpenHashSet(2)).add(fromA ? b : a);
    }
    return pairs;
  }

  private int degree(long node, Edits edits) {
    if (inbox.scope.coversAllNodes()) return edits.degree(node);
    // A read also passes the relationships that lead out of the scope.
    try {
      Node entity = Internals.node(tx, node);
      return entity == null ? 0 : entity.getDegree();
    } catch (NotFoundException e) {
      return 0;
    }
  }
}

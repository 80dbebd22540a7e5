package org.labelrank.read;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Edits;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Traits;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.work.Control;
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
    Transaction tx,
    Inbox inbox,
    Engine engine,
    ReadState readState,
    long now,
    LongConsumer stranger,
    Control control) {
  /** The ids of the nodes that entered the scope, and of those that left it but still exist. */
  public record Crossings(LongList entered, LongList left) {}

  public Crossings apply(Notes notes) {
    Crossings crossings = new Crossings(new LongArrayList(), new LongArrayList());
    engine.edit(
        edits -> {
          LongSet whole = applyNodes(notes, edits, crossings);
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
          notes.watched.forEach(node -> rereadTraits(node, edits));
          for (int i = 0; i < through.unlinked.size(); i += 2)
            edits.touch(through.unlinked.getLong(i), through.unlinked.getLong(i + 1));
        });
    readState.expiries().sweepIfGrown();
    return crossings;
  }

  View view() {
    return engine.view();
  }

  /**
   * Returns the nodes to read whole. A new node is added before its links are read, since the
   * listener drops pairs with an unknown end.
   */
  private LongSet applyNodes(Notes notes, Edits edits, Crossings crossings) {
    IntSet slots = new IntOpenHashSet();
    LongConsumer remove =
        id -> {
          slots.add(view().slot(id));
          edits.removeNode(id);
        };
    notes.deleted.forEach(remove);
    LongSet whole = new LongLinkedOpenHashSet();
    for (long id : notes.nodes.toLongArray()) {
      control.check();
      Node entity = Internals.node(tx, id);
      Traits traits = traits(entity);
      boolean known = isKnown(id);
      if ((traits != null) != known && entity != null)
        (known ? crossings.left : crossings.entered).add(id);
      if (known && (traits == null || !Objects.equals(traits.tenant(), view().tenantOf(id))))
        remove.accept(id);
      if (traits == null) continue;
      if (isKnown(id)) edits.setTraits(id, traits);
      else edits.addNode(id, traits);
      whole.add(id);
    }
    // The warnings need to know which labels are in scope.
    notes.relabelled.forEach(id -> traits(Internals.node(tx, id)));

    readState.forgetAllAt(slots);
    return whole;
  }

  private boolean isKnown(long id) {
    return view().slot(id) != BulkLoad.ABSENT;
  }

  /** Null if the node is gone, or out of scope. */
  private @Nullable Traits traits(@Nullable Node node) {
    try {
      return node == null ? null : readState.sightings().see(node, node.getLabels());
    } catch (NotFoundException e) {
      return null;
    }
  }

  /** A node that has no traits now is left alone, since a note of that is coming. */
  private void rereadTraits(long id, Edits edits) {
    Traits traits = traits(Internals.node(tx, id));
    if (traits != null) edits.setTraits(id, traits);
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

package org.labelrank.read;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Edits;
import org.labelrank.engine.Traits;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;

/**
 * Sets the noted nodes to what they are now. A new node that has the key of a member that has gone
 * takes its place.
 */
final class NodeReader {

  private final Rereader reader;
  private final Inbox inbox;
  private final View view;
  private final Edits edits;

  /** By each node that was read and is in scope. */
  private final Long2ObjectMap<Traits> present = new Long2ObjectOpenHashMap<>();

  /** The nodes that were to be read, and do not exist. */
  private final LongSet missing = new LongOpenHashSet(0);

  /** The members that were deleted, or have left the scope or their tenant. */
  private final LongSet gone = new LongLinkedOpenHashSet();

  /** By each of those that has one: the node that takes its place. */
  private final Long2LongMap heirs = new Long2LongLinkedOpenHashMap(0);

  NodeReader(Rereader reader, Edits edits) {
    this.reader = reader;
    this.edits = edits;
    inbox = reader.inbox();
    view = reader.view();
  }

  /**
   * Returns the nodes to read whole. A new node is added before its links are read, since the
   * listener drops pairs with an unknown end.
   */
  LongSet apply(Notes notes, Rereader.Crossings crossings) {
    notes.deleted.longStream().filter(view::contains).forEach(gone::add);
    for (long id : notes.nodes.toLongArray()) {
      Traits traits = read(id);
      boolean known = view.contains(id) && !notes.deleted.contains(id);
      if ((traits != null) != known && !missing.contains(id))
        (known ? crossings.left() : crossings.entered()).add(id);
      if (known && (traits == null || !Objects.equals(traits.tenant(), view.tenantOf(id))))
        gone.add(id);
    }
    if (inbox.definition.hasKeys() && !gone.isEmpty()) findHeirs(notes, crossings);
    IntSet slots = IntOpenHashSet.toSet(gone.longStream().mapToInt(view::slot));
    gone.longStream().filter(id -> !heirs.containsKey(id)).forEach(edits::removeNode);
    edits.renumber(heirs);
    crossings.heirs().addAll(heirs.values());
    LongSet whole = new LongLinkedOpenHashSet();
    for (long id : notes.nodes.toLongArray()) {
      Traits traits = present.get(id);
      if (traits == null) continue;
      if (view.contains(id)) edits.setTraits(id, traits);
      else edits.addNode(id, traits);
      whole.add(id);
    }
    // The warnings need to know which labels are in scope.
    notes.relabelled.forEach(this::read);
    reader.readState().forgetAllAt(slots);
    return whole;
  }

  /**
   * A node that has no traits now, or another key, is left alone, since a note of that is coming.
   */
  void rereadTraits(long id) {
    Traits traits = read(id);
    if (traits != null && traits.key() == view.keyOf(id)) edits.setTraits(id, traits);
  }

  private void findHeirs(Notes notes, Rereader.Crossings crossings) {
    notes.nodes.forEach(this::inherits);
    missing.removeAll(notes.deleted);
    // A later commit has deleted a node that was read, and may have made another with its key.
    for (long deadline = System.nanoTime() + Inbox.PATIENCE_NANOS;
        !missing.isEmpty() && heirs.size() < gone.size() && System.nanoTime() - deadline < 0; ) {
      if (!missing.longStream().allMatch(inbox::wasDeleted)) {
        LockSupport.parkNanos(100_000);
        continue;
      }
      long[] later =
          Arrays.stream(inbox.laterNodes())
              .filter(id -> !view.contains(id) && !present.containsKey(id))
              .toArray();
      missing.clear();
      for (long id : later) {
        if (read(id) == null || !inherits(id)) continue;
        inbox.takeEarly(id);
        crossings.entered().add(id);
      }
    }
  }

  private boolean inherits(long id) {
    Traits traits = present.get(id);
    if (traits == null
        || traits.key() == Traits.NO_KEY
        || (view.contains(id) && !gone.contains(id))) return false;
    long holder = view.nodeOf(traits.key());
    if (!gone.contains(holder) || heirs.containsKey(holder)) return false;
    heirs.put(holder, id);
    return true;
  }

  /** Null if the node is gone, or out of scope. */
  private @Nullable Traits read(long id) {
    reader.control().check();
    try {
      Node node = Internals.node(reader.tx(), id);
      Traits traits =
          node == null ? null : reader.readState().sightings().see(node, node.getLabels());
      // A node that is deleted while it is read seems to have lost its labels or properties.
      if (node == null || Internals.node(reader.tx(), id) == null) {
        missing.add(id);
        return null;
      }
      if (traits != null) present.put(id, traits);
      return traits;
    } catch (NotFoundException e) {
      missing.add(id);
      return null;
    }
  }
}

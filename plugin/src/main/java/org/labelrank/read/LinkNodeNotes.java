package org.labelrank.read;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scans;
import org.labelrank.scope.NodeLinks;
import org.labelrank.scope.Scope;
import org.labelrank.scope.Sightings;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Transaction;

/**
 * Turns the notes about link nodes into notes about the pairs that they link, or did link.
 *
 * <p>A link node can lose its two ends in two commits, and an update can find both gone with the
 * note of only the first. So what the notes said is remembered for a while, until the other note
 * has come.
 */
public final class LinkNodeNotes {
  /** Far longer than a commit takes to reach the listener. */
  private static final long REMEMBER_NANOS = 10_000_000_000L;

  /** With fewer neighbours, a link node cannot give too many links. */
  private static final int WIDE_DEGREE = (int) Math.sqrt(2 * NodeLinks.MAX_LINKS);

  private static final class Past {
    final LongSet from = new LongOpenHashSet(2);
    final LongSet to = new LongOpenHashSet(2);
    boolean relabelled;
    long notedAt;
  }

  /** By link node, the least recently noted first. */
  private final Long2ObjectLinkedOpenHashMap<Past> pasts = new Long2ObjectLinkedOpenHashMap<>(0);

  private final Scope scope;
  private final NodeLinks links;
  private final Sightings sightings;

  LinkNodeNotes(Scope scope, Sightings sightings) {
    this.sightings = sightings;
    this.scope = scope;
    links = new NodeLinks(scope);
  }

  /** Further notes, of the pairs and the nodes to read again. */
  Notes expand(Transaction tx, Notes notes, Control control) {
    Notes found = new Notes();
    if (scope.projection().linkNodes().isEmpty()) return found;
    found.linkNodes.addAll(notes.linkNodes);
    long now = System.nanoTime();
    for (int i = 0; i < notes.lostEnds.size(); i += 2) {
      Past past = remember(notes.lostEnds.getLong(i), now);
      long end = notes.lostEnds.getLong(i + 1);
      if (end >= 0) past.from.add(end);
      else past.to.add(~end);
    }
    notes.formerLinkNodes.forEach(node -> remember(node, now).relabelled = true);
    notes.nodes.forEach(node -> noteWideNeighbours(Internals.node(tx, node), found, control));
    found.linkNodes.forEach(
        node -> addPairs(Internals.node(tx, node), pasts.get(node), found, control));
    while (!pasts.isEmpty() && now - pasts.get(pasts.firstLongKey()).notedAt > REMEMBER_NANOS)
      pasts.removeFirst();
    if (pasts.isEmpty()) pasts.trim();
    return found;
  }

  private Past remember(long node, long now) {
    Past past = requireNonNullElseGet(pasts.get(node), Past::new);
    past.notedAt = now;
    pasts.putAndMoveToLast(node, past);
    return past;
  }

  /** A node that enters or leaves the scope can take a link node across its bound. */
  private void noteWideNeighbours(@Nullable Node node, Notes notes, Control control) {
    try {
      if (node != null)
        Scans.scan(
            node.getRelationships(),
            control,
            relationship -> {
              Node other = relationship.getOtherNode(node);
              if (links.labelOf(other) != null && other.getDegree() >= WIDE_DEGREE)
                notes.linkNodes.add(Internals.id(other));
            });
    } catch (NotFoundException ignored) {
      // Its deletion has a note of its own.
    }
  }

  private void addPairs(@Nullable Node node, @Nullable Past past, Notes notes, Control control) {
    control.check();
    boolean relabelled = past != null && past.relabelled;
    LongSet from = new LongLinkedOpenHashSet(past == null ? LongSet.of() : past.from);
    LongSet to = new LongLinkedOpenHashSet(past == null ? LongSet.of() : past.to);
    try {
      String label = node == null ? null : links.labelOf(node);
      if (node != null && label == null && !relabelled) return;
      for (String each :
          node == null
              ? List.<String>of()
              : relabelled
                  ? scope.projection().linkNodes().keySet()
                  : List.of(requireNonNull(label))) {
        NodeLinks.Ends ends = links.ends(requireNonNull(node), each, control);
        from.addAll(LongList.of(ends.from()));
        to.addAll(LongList.of(ends.to()));
      }
      if (node != null) sightings.barren.mark(node, links.isBarren(node));
    } catch (NotFoundException ignored) {
      // The notes of its deletion will bring the other ends.
    }
    // One neighbour that points the other way makes or ends the links among all the rest.
    if (links.mayBeMutual()) {
      from.addAll(to);
      to.addAll(from);
    }
    if ((long) from.size() * to.size() > NodeLinks.MAX_LINKS) {
      notes.overlapped.addAll(from.size() < to.size() ? from : to);
      return;
    }
    for (long start : from.toLongArray()) {
      for (long end : to.toLongArray()) {
        notes.pairs.addAll(LongList.of(start, end));
        if (past != null && !(past.from.isEmpty() && past.to.isEmpty()))
          notes.unlinked.addAll(LongList.of(start, end));
      }
    }
  }

  long bytes() {
    return 250L * pasts.size();
  }
}

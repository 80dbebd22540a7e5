package org.labelrank.live;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Graph;
import org.labelrank.graph.NodeIndex;
import org.labelrank.store.ChainReads;
import org.labelrank.store.Internals;
import org.labelrank.store.Notes;
import org.labelrank.store.Scope;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.event.LabelEntry;
import org.neo4j.graphdb.event.PropertyEntry;
import org.neo4j.graphdb.event.TransactionData;

/**
 * The notes that commits leave for one model. Past a bound they collapse into "reload everything",
 * so their memory is bounded whatever is written.
 */
final class Flags {
  private static final int BOUND = (int) Math.min(400_000, Runtime.getRuntime().maxMemory() / 1024);

  final Scope scope;
  final ChainReads reads = new ChainReads();
  private final List<String> properties;

  /** Null while the graph is being loaded: any node may turn out to be in it. */
  private volatile @Nullable NodeIndex known;

  private volatile boolean foreignValues;
  private volatile int bound = BOUND;
  private Notes notes = new Notes();
  private Notes taken = new Notes();
  private boolean overflowed;
  private long notedAt;
  private long takenAt;

  /** What waits: the distinct node ids, unless there were too many, and for how long. */
  record Waiting(long[] ids, boolean overflowed, long millis) {}

  Flags(Scope scope, List<String> properties) {
    this.scope = scope;
    this.properties = properties;
  }

  /** The graph is loaded. On a large one, a reload is worth more notes. */
  void follow(Graph graph) {
    known = graph.nodes();
    bound = (int) Math.max(BOUND, graph.rows().entries() / 32);
  }

  /** Returns whether the updater has something new to wake up for. */
  synchronized boolean note(TransactionData data, long began) {
    boolean idle = !hasNotes();
    boolean foreign = foreignValues;
    if (idle) notedAt = System.nanoTime();
    if (scope.coversAllNodes()) {
      each(data.createdNodes(), node -> notes.nodes.add(Internals.id(node)));
    }
    each(data.assignedLabels(), entry -> noteLabel(data, entry));
    each(data.removedLabels(), entry -> noteLabel(data, entry));
    each(
        data.deletedNodes(),
        node -> {
          if (mayBeInScope(Internals.id(node))) notes.deleted.add(Internals.id(node));
        });
    each(data.createdRelationships(), relationship -> noteLink(relationship, began));
    each(data.deletedRelationships(), relationship -> noteLink(relationship, began));
    if (scope.projection().weightProperty() != null) {
      each(data.assignedRelationshipProperties(), this::noteWeight);
      each(data.removedRelationshipProperties(), this::noteWeight);
    }
    each(data.removedNodeProperties(), this::noteEdit);
    each(data.assignedNodeProperties(), this::noteEdit);
    if (!scope.coversAllNodes() && !foreignValues) lookForForeignValues(data);
    return (idle && hasNotes()) || foreign != foreignValues;
  }

  synchronized boolean overflow() {
    if (!hasNotes()) notedAt = System.nanoTime();
    overflowed = true;
    notes = new Notes();
    return true;
  }

  synchronized boolean hasNotes() {
    return overflowed || notes.size() > 0;
  }

  /** Whether a user has written the property on a node that may be outside the scope. */
  boolean sawForeignValues() {
    return foreignValues;
  }

  void seeForeignValues() {
    foreignValues = true;
  }

  /** The notes so far, which count as waiting until {@link #done}; null after an overflow. */
  synchronized @Nullable Notes take() {
    if (overflowed) return null;
    taken = notes;
    takenAt = notedAt;
    notes = new Notes();
    return taken;
  }

  synchronized void done() {
    taken = new Notes();
  }

  Waiting waiting() {
    LongArrayList ids = new LongArrayList();
    boolean all;
    long nanos;
    synchronized (this) {
      notes.addTo(ids);
      taken.addTo(ids);
      all = overflowed;
      nanos =
          taken.size() > 0
              ? System.nanoTime() - takenAt
              : hasNotes() ? System.nanoTime() - notedAt : 0;
    }
    return new Waiting(new LongLinkedOpenHashSet(ids).toLongArray(), all, nanos / 1_000_000);
  }

  private <T> void each(Iterable<T> entries, Consumer<T> action) {
    if (overflowed) return;
    for (T entry : entries) {
      action.accept(entry);
      if (notes.size() > bound) {
        overflow();
        return;
      }
    }
  }

  private void noteLabel(TransactionData data, LabelEntry entry) {
    if (!scope.dependsOn(entry.label().name())) return;
    (data.isDeleted(entry.node()) ? notes.deleted : notes.nodes).add(Internals.id(entry.node()));
  }

  private void noteLink(Relationship relationship, long began) {
    notePair(relationship);
    noteIfReadSince(Internals.startId(relationship), began);
    noteIfReadSince(Internals.endId(relationship), began);
  }

  private void noteIfReadSince(long node, long began) {
    if (reads.readSince(node, began)) notes.nodes.add(node);
  }

  private void noteWeight(PropertyEntry<Relationship> entry) {
    if (entry.key().equals(scope.projection().weightProperty())) notePair(entry.entity());
  }

  private void notePair(Relationship relationship) {
    long start = Internals.startId(relationship);
    long end = Internals.endId(relationship);
    int size = notes.pairs.size();
    boolean repeat =
        size > 0 && notes.pairs.getLong(size - 2) == start && notes.pairs.getLong(size - 1) == end;
    if (!repeat && scope.hasType(relationship) && mayBeInScope(start) && mayBeInScope(end)) {
      notes.pairs.add(start);
      notes.pairs.add(end);
    }
  }

  private void noteEdit(PropertyEntry<Node> entry) {
    long id = Internals.id(entry.entity());
    if (properties.contains(entry.key()) && mayBeInScope(id)) notes.edited.add(id);
  }

  private void lookForForeignValues(TransactionData data) {
    for (PropertyEntry<Node> entry : data.assignedNodeProperties()) {
      if (entry.key().equals(properties.get(0))
          && (known == null || !mayBeInScope(Internals.id(entry.entity())))) {
        foreignValues = true;
        return;
      }
    }
  }

  // Labels cannot be read after the commit. A node that enters unseen is read whole later.
  private boolean mayBeInScope(long id) {
    NodeIndex nodes = known;
    return scope.coversAllNodes()
        || nodes == null
        || notes.nodes.contains(id)
        || nodes.contains(id);
  }
}

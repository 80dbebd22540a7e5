package org.labelrank.read;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongCollection;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Projection;
import org.labelrank.graph.Graph;
import org.labelrank.graph.NodeIndex;
import org.labelrank.kernel.Commit;
import org.labelrank.kernel.Internals;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.event.LabelEntry;
import org.neo4j.graphdb.event.TransactionData;

/**
 * The notes that commits leave for one model. Past a bound they collapse into "reload everything",
 * so their memory is bounded whatever is written.
 */
public final class Flags {
  private static final int BOUND = (int) Math.min(400_000, Runtime.getRuntime().maxMemory() / 1024);

  public final Scope scope;
  public final ChainReads reads = new ChainReads();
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
  public record Waiting(long[] ids, boolean overflowed, long millis) {}

  public Flags(Scope scope, List<String> properties) {
    this.scope = scope;
    this.properties = properties;
  }

  /** The graph is loaded. On a large one, a reload is worth more notes. */
  public void follow(Graph graph) {
    known = graph.nodes();
    bound = (int) Math.max(BOUND, graph.rows().entries() / 32);
  }

  /** Returns whether the updater has something new to wake up for. */
  public synchronized boolean note(Commit commit) {
    boolean idle = !hasNotes();
    boolean foreign = foreignValues;
    boolean noDeletions = notes.deleted.isEmpty();
    if (idle) notedAt = System.nanoTime();
    if (!overflowed) noteAll(commit);
    return (idle && hasNotes())
        || foreign != foreignValues
        || noDeletions != notes.deleted.isEmpty();
  }

  private void noteAll(Commit commit) {
    TransactionData data = commit.data();
    LongSet excluded = new LongOpenHashSet(0);
    for (String label : scope.projection().excludedLabels())
      commit.forNodesThatGainedLabel(
          label,
          id -> {
            if (!mayBeInScope(id)) excluded.add(id);
          });
    LongConsumer mayCross =
        id -> {
          if (!excluded.contains(id)) add(notes.nodes, id);
        };
    if (scope.takesAnyLabel())
      each(
          data.createdNodes(),
          node -> {
            if (!commit.isOwn(Internals.id(node))) mayCross.accept(Internals.id(node));
          });
    commit.forNodesThatChanged(scope.projection().nodeProperties(), mayCross);
    each(
        data.assignedLabels(),
        entry -> {
          if (!excluded.contains(Internals.id(entry.node()))) noteLabel(commit, entry);
        });
    each(data.removedLabels(), entry -> noteLabel(commit, entry));
    for (String label : scope.decidingLabels()) commit.forNodesThatChangedLabel(label, mayCross);
    each(
        data.deletedNodes(),
        node -> {
          if (!commit.isOwn(Internals.id(node)) && mayBeInScope(Internals.id(node)))
            add(notes.deleted, Internals.id(node));
        });
    each(data.createdRelationships(), relationship -> noteLink(relationship, commit));
    each(data.deletedRelationships(), relationship -> noteLink(relationship, commit));
    Projection projection = scope.projection();
    Stream.concat(Stream.of(projection.weighting()), projection.byType().values().stream())
        .distinct()
        .forEach(
            weighting ->
                commit.forRelationshipsThatChanged(
                    projection.relationshipProperties(weighting),
                    (type, start, end) -> {
                      if (projection.weighting(type).equals(weighting)) notePair(type, start, end);
                    }));
    commit.forNodesThatChanged(properties, id -> noteEdit(commit, id));
  }

  /** A relationship between these nodes has left the window. */
  public synchronized void noteExpiry(long a, long b) {
    if (!hasNotes()) notedAt = System.nanoTime();
    add(notes.pairs, a);
    add(notes.pairs, b);
  }

  /** Whether a commit that waits has deleted the node, so that its id may be another's. */
  public synchronized boolean wasDeleted(long id) {
    return notes.deleted.contains(id) || taken.deleted.contains(id);
  }

  public synchronized boolean hasOverflowed() {
    return overflowed;
  }

  public synchronized boolean overflow() {
    if (!hasNotes()) notedAt = System.nanoTime();
    overflowed = true;
    notes = new Notes();
    return true;
  }

  public synchronized boolean hasNotes() {
    return overflowed || notes.size() > 0;
  }

  /** Whether a user has written the property on a node that may be outside the scope. */
  public boolean sawForeignValues() {
    return foreignValues;
  }

  public void seeForeignValues() {
    foreignValues = true;
  }

  /** The notes so far, which count as waiting until {@link #done}; null after an overflow. */
  public synchronized @Nullable Notes take() {
    if (overflowed) return null;
    taken = notes;
    takenAt = notedAt;
    notes = new Notes();
    return taken;
  }

  public synchronized void done() {
    taken = new Notes();
  }

  public Waiting waiting() {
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
    for (Iterator<T> rest = entries.iterator(); !overflowed && rest.hasNext(); )
      action.accept(rest.next());
  }

  private void add(LongCollection ids, long id) {
    if (overflowed) return;
    ids.add(id);
    if (notes.size() > bound) overflow();
  }

  private void noteLabel(Commit commit, LabelEntry entry) {
    long id = Internals.id(entry.node());
    boolean deleted = commit.data().isDeleted(entry.node());
    if (scope.dependsOn(entry.label().name())) {
      if (!commit.isOwn(id)) add(deleted ? notes.deleted : notes.nodes, id);
    } else if (!deleted && !notes.nodes.contains(id) && !commit.isOwn(id) && mayBeInScope(id)) {
      add(notes.relabelled, id);
    }
  }

  private void noteLink(Relationship relationship, Commit commit) {
    long start = Internals.startId(relationship);
    long end = Internals.endId(relationship);
    notePair(relationship.getType().name(), start, end);
    if (reads.readSince(start, commit.beganNanos())) add(notes.overlapped, start);
    if (reads.readSince(end, commit.beganNanos())) add(notes.overlapped, end);
  }

  private void notePair(String type, long start, long end) {
    int size = notes.pairs.size();
    boolean repeat =
        size > 0 && notes.pairs.getLong(size - 2) == start && notes.pairs.getLong(size - 1) == end;
    if (!repeat && scope.projection().hasType(type) && mayBeInScope(start) && mayBeInScope(end)) {
      add(notes.pairs, start);
      add(notes.pairs, end);
    }
  }

  private void noteEdit(Commit commit, long id) {
    if (commit.isOwn(id)) return;
    if (mayBeInScope(id)) add(notes.edited, id);
    if (!scope.coversAllNodes() && (known == null || !mayBeInScope(id))) foreignValues = true;
  }

  // Labels cannot be read after the commit. A node that enters unseen is read whole later.
  private boolean mayBeInScope(long id) {
    NodeIndex nodes = known;
    return scope.coversAllNodes()
        || nodes == null
        || notes.nodes.contains(id)
        || taken.nodes.contains(id)
        || nodes.contains(id);
  }
}

package org.labelrank.read;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongCollection;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.View;
import org.labelrank.kernel.Commit;
import org.labelrank.memory.UpdateNeeds;
import org.labelrank.scope.LinkSource;
import org.labelrank.scope.Scope;

/**
 * The notes that commits leave for one model. Past a bound they collapse into "reload everything",
 * so their memory is bounded whatever is written.
 */
public final class Inbox {
  private static final int BOUND = (int) Math.min(400_000, Runtime.getRuntime().maxMemory() / 1024);

  /** How long to wait for the notes of a commit whose writes have been seen. */
  public static final long PATIENCE_NANOS = 50_000_000;

  public final Scope scope;
  public final ChainReads reads = new ChainReads();
  final Definition definition;
  final List<LinkSource> sources;
  final Watchlist watchlist;

  /** Null until the model has looked for its community nodes. */
  private volatile @Nullable LongPredicate communityNodes;

  /** Null while the graph is being loaded: any node may turn out to be in it. */
  private volatile @Nullable View known;

  /** Tells the nodes outside the graph whose deletion the model must hear of. */
  private volatile LongPredicate departed = node -> false;

  private volatile boolean anyDeleted;

  /** Whether a commit has ever noted something. */
  private volatile boolean anyNoted;

  private volatile int bound = BOUND;

  @GuardedBy("this")
  private Notes notes = new Notes();

  @GuardedBy("this")
  private Notes taken = new Notes();

  @GuardedBy("this")
  private boolean overflowed;

  @GuardedBy("this")
  private long notedAt;

  @GuardedBy("this")
  private long takenAt;

  @GuardedBy("this")
  private boolean commitsOverlapped;

  @GuardedBy("this")
  private boolean pluginWrote;

  /** What waits: the distinct node ids, unless there were too many, and for how long. */
  public record Waiting(long[] ids, boolean overflowed, long millis) {}

  public Inbox(Scope scope, Definition definition) {
    this.scope = scope;
    this.definition = definition;
    sources = LinkSource.of(scope);
    watchlist = Watchlist.of(scope);
  }

  /** The graph is loaded. On a large one, a reload is worth more notes. */
  public void follow(View graph, LongPredicate departedNodes) {
    departed = departedNodes;
    known = graph;
    bound = (int) Math.max(BOUND, graph.linkEnds() / 32);
  }

  /** Returns whether the updater has something new to wake up for. */
  public synchronized boolean note(Commit commit) {
    boolean idle = !hasNotes();
    if (commit.isOwn()) pluginWrote = true;
    else if (!idle || taken.size() > 0) commitsOverlapped = true;
    boolean noDeletions = notes.deleted.isEmpty();
    if (idle) notedAt = System.nanoTime();
    if (!overflowed) new CommitNotes(this, notes, commit).run();
    if (!notes.deleted.isEmpty()) anyDeleted = true;
    if (hasNotes()) anyNoted = true;
    return (idle && hasNotes()) || noDeletions != notes.deleted.isEmpty();
  }

  /**
   * Whether a writer may have waited for its ids since the last call: the plugin wrote something,
   * and no user's commit came before an earlier one was read.
   */
  public synchronized boolean takeAwaited() {
    boolean awaited = pluginWrote && !commitsOverlapped;
    pluginWrote = false;
    commitsOverlapped = false;
    return awaited;
  }

  /** A relationship between these nodes has left the window. */
  public synchronized void noteExpiry(long a, long b) {
    if (!hasNotes()) notedAt = System.nanoTime();
    add(notes.pairs, a);
    add(notes.pairs, b);
  }

  /** Whether a commit that waits has deleted the node, so that its id may be another's. */
  public boolean wasDeleted(long id) {
    // Writers ask for every node, from several threads, and there is seldom any.
    if (!anyDeleted) return false;
    synchronized (this) {
      return notes.deleted.contains(id) || taken.deleted.contains(id);
    }
  }

  /**
   * Whether a commit that waits may have taken the node out of the scope, or written one of the
   * model's properties on it.
   */
  public boolean hasTouched(long id) {
    if (!anyNoted) return false;
    synchronized (this) {
      return overflowed || notes.touches(id) || taken.touches(id);
    }
  }

  /** Whether a commit that waits may have written one of the model's properties on the node. */
  public synchronized boolean mayHaveEdited(long id) {
    return overflowed || notes.edited.contains(id) || taken.edited.contains(id);
  }

  /** How many nodes the commits that wait have deleted. */
  public synchronized int deletions() {
    return notes.deleted.size();
  }

  /** What the node's key properties have held, as far as the notes tell. */
  public synchronized List<Object> keyValues(long node) {
    return Stream.concat(taken.keyValues(node).stream(), notes.keyValues(node).stream()).toList();
  }

  /**
   * The nodes that commits have noted since the running update began, and not deleted. Both are
   * judged at one moment, so that a node that was replaced is not left out before its heir is in.
   */
  synchronized long[] laterNodes() {
    return notes.nodes.longStream().filter(id -> !wasDeleted(id)).toArray();
  }

  /** Has the running update follow one of those. */
  synchronized void takeEarly(long node) {
    taken.nodes.add(node);
  }

  public synchronized boolean hasOverflowed() {
    return overflowed;
  }

  /** About how much memory an update takes for the notes so far. */
  public synchronized long bytesToFollow() {
    return UpdateNeeds.toFollow(notes.size(), notes.nodes.size());
  }

  public synchronized boolean overflow() {
    if (!hasNotes()) notedAt = System.nanoTime();
    overflowed = true;
    anyNoted = true;
    notes = new Notes();
    return true;
  }

  public synchronized boolean hasNotes() {
    return overflowed || notes.size() > 0;
  }

  boolean hasDeparted(long id) {
    return departed.test(id);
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
    anyDeleted = !notes.deleted.isEmpty();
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

  /** Whether the node is in the graph, and nothing that waits could take it out. */
  synchronized boolean isSurelyMember(long id) {
    View nodes = known;
    return nodes != null
        && nodes.contains(id)
        && !notes.nodes.contains(id)
        && !taken.nodes.contains(id)
        && !wasDeleted(id);
  }

  synchronized void add(LongCollection ids, long id) {
    if (overflowed) return;
    ids.add(id);
    if (notes.size() > bound) overflow();
  }

  // Labels cannot be read after the commit. A node that enters unseen is read whole later.
  boolean mayBeInScope(long id) {
    return scope.coversAllNodes() || isLoading() || hasMet(id);
  }

  /** Whether the node is in the graph, or on its way there. */
  synchronized boolean hasMet(long id) {
    View nodes = known;
    return notes.nodes.contains(id)
        || taken.nodes.contains(id)
        || (nodes != null && nodes.contains(id));
  }

  /** Has the running update leave the node out of the graph. */
  public synchronized void keepOutOfScope(long id) {
    taken.nodes.remove(id);
  }

  boolean isLoading() {
    return known == null;
  }

  public void followCommunityNodes(LongPredicate ids) {
    communityNodes = ids;
  }

  // A deleted community node's id may have passed to a user's node, which the model has then met.
  boolean isCommunityNode(long id) {
    LongPredicate test = communityNodes;
    return test != null && test.test(id) && !isLoading() && !hasMet(id);
  }

  boolean mayBeCommunityNode(long id) {
    LongPredicate test = communityNodes;
    return definition.mirror().label() != null && (test == null || test.test(id));
  }
}

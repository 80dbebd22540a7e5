package org.labelrank.partition;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntComparators;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.Graph;
import org.labelrank.graph.MemberLists;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.graph.Volumes;

/**
 * The communities of a live graph, with their members and sums, and a log of what changed since the
 * last {@link #commit}. A community is a small reusable number here; lasting ids are not this
 * class's concern.
 */
public final class Partition implements Assignment {
  /** No community, or the end of a member list. */
  public static final int NONE = MemberLists.END;

  /** Fewer unused numbers are not worth giving back. */
  private static final int LEAST_GATHERED = 1000;

  /** About what the arrays of a level take for each number. */
  private static final long BYTES_A_NUMBER = 160;

  private final Graph graph;
  private final CommunitySums sums;

  private final Tallies tallies;
  private int[] community;
  private final MemberLists members = new MemberLists();
  private final Origins origins = new Origins();
  private final IntArrayList moved = new IntArrayList();

  private boolean[] isTouched = new boolean[0];
  private int bound;
  private final IntArrayList free = new IntArrayList();
  private final IntArrayList touched = new IntArrayList();
  private final BitSet stirred = new BitSet();

  private final List<Sums> observers = new ArrayList<>();

  /** It observes the partition too, but comes and goes. Readers may set it. */
  private volatile @Nullable OverviewSums overview;

  /** Starts with communities 0 to {@code count - 1}, and keeps the array. */
  public Partition(Graph graph, int[] community, int count) {
    this.graph = graph;
    this.community = community;
    sums = new CommunitySums(this);
    observers.add(sums);
    tallies = new Tallies(this);
    observers.add(tallies);
    members.resizeNodes(community.length);

    bound = count;
    ensureCommunities();
    relist();
  }

  public Graph graph() {
    return graph;
  }

  public CommunitySums sums() {
    return sums;
  }

  public Tallies tallies() {
    return tallies;
  }

  public @Nullable OverviewSums overview() {
    return overview;
  }

  /** Tells each of the running sums of a change. */
  void tell(Consumer<Sums> change) {
    observers.forEach(change);
    OverviewSums kept = overview;
    if (kept != null) change.accept(kept);
  }

  /** Has further sums hear of every change from now on. */
  public void observe(Sums further) {
    observers.add(further);
    further.recount();
  }

  void keep(@Nullable OverviewSums next) {
    overview = next;
  }

  public int of(int node) {
    return community[node];
  }

  /** All communities are below this; some may be empty. */
  public int bound() {
    return bound;
  }

  @Override
  public int size(int c) {
    return members.size(c);
  }

  /** The members that {@link Graph#isCounted count}. */
  public int countedSize(int c) {
    return size(c) - sums.uncounted(c);
  }

  public void forMembers(int c, IntConsumer action) {
    for (int node = members.first(c); node != NONE; node = members.next(node)) action.accept(node);
  }

  /** Of a community that has members. */
  public int tenant(int c) {
    return graph.tenants().of(members.first(c));
  }

  /**
   * The weight that leaves the community, over the smaller of its volume and the rest of its
   * tenant's.
   */
  public double conductance(int c) {
    if (size(c) == 0) return 0;
    double volume = volumes().total(c);
    double smaller = Math.min(volume, 2 * sums.weight(tenant(c)) - volume);
    return smaller <= 1e-12 * volume ? 0 : Math.min(1, sums.cut(c) / smaller);
  }

  /** In ascending order. */
  public int[] members(int c) {
    return members.sorted(c);
  }

  /** A member that was one at the last commit too, or NONE. It costs the arrivals since. */
  public int anyStayer(int c) {
    int node = members.first(c);
    while (node != NONE && origin(node) != c) node = members.next(node);
    return node;
  }

  /** Some member of a community that has any. */
  public int anyMember(int c) {
    return members.first(c);
  }

  @Override
  public int[] communities() {
    return community;
  }

  @Override
  public Volumes volumes() {
    return sums.volumes();
  }

  /** The nodes that came, left or moved since the last commit, even if they moved back. */
  public IntList moved() {
    return moved;
  }

  /** The node's community at the last commit. */
  public int origin(int node) {
    int origin = origins.get(node);
    return origin == Origins.UNMOVED ? community[node] : origin;
  }

  /** The communities whose members or links changed since the last commit. */
  public IntList touched() {
    return touched;
  }

  public void touch(int c) {
    if (c != NONE && !isTouched[c]) {
      isTouched[c] = true;
      touched.add(c);
    }
  }

  /** Notes that a link or a digest inside the community has changed. */
  void stir(int c) {
    touch(c);
    if (c != NONE) stirred.set(c);
  }

  public boolean isStirred(int c) {
    return stirred.get(c);
  }

  /**
   * Where most numbers are unused, moves the communities with high numbers to low ones, so that the
   * next commit can shorten every array by community. It costs the links of those that move, and so
   * waits until the unused numbers take about a quarter as much memory as the graph.
   */
  public void gatherIfSparse() {
    if (free.size() < Math.max(bound / 2, LEAST_GATHERED)
        || free.size() * BYTES_A_NUMBER < graph.bytes() / 4) return;
    free.unstableSort(IntComparators.OPPOSITE_COMPARATOR);
    overview = null;
    for (int c = bound - 1; !free.isEmpty() && c > free.topInt(); c--) {
      if (size(c) == 0) continue;
      int low = open();
      for (int node : members(c)) move(node, low);
    }
  }

  /** Forgets the unused numbers at the end, if they are most. */
  private void shorten() {
    if (free.size() < Math.max(bound / 2, LEAST_GATHERED) || size(bound - 1) > 0) return;
    while (bound > 0 && size(bound - 1) == 0) bound--;
    free.removeIf((int c) -> c >= bound);
    free.trim();
    if (Capacity.above(bound) > isTouched.length / 2) return;
    resizeCommunities(bound);
    tallies.recount();
    tallies.committed();
  }

  /** Clears the log. Only now are the numbers of emptied communities used again. */
  public void commit() {
    origins.clear(moved);
    tallies.committed();
    OverviewSums kept = overview;
    if (kept != null && !kept.tidy()) overview = null;
    for (int i = 0; i < touched.size(); i++) {
      int c = touched.getInt(i);
      isTouched[c] = false;
      stirred.clear(c);
      if (size(c) == 0) free.add(c);
    }
    moved.clear();
    moved.trim(1024);
    touched.clear();
    touched.trim(1024);
    shorten();
  }

  @Override
  public int open() {
    int c = free.isEmpty() ? bound++ : free.popInt();
    ensureCommunities();
    sums.clear(c);
    touch(c);
    return c;
  }

  @Override
  public void move(int node, int to) {
    int from = community[node];
    if (from == to) return;
    log(node);
    touch(from);
    touch(to);

    if (from != NONE) members.remove(from, node);
    community[node] = to;
    if (to != NONE) members.add(to, node);
    tell(each -> each.moved(node, from, to));
  }

  /** Moves the smaller of two communities into the larger, and returns how many nodes that took. */
  public int join(int a, int b) {
    boolean intoA = size(a) > size(b);
    int[] nodes = members(intoA ? b : a);
    for (int node : nodes) move(node, intoA ? a : b);
    return nodes.length;
  }

  /** Puts all nodes with the same label, a number below {@code labelBound}, in a new community. */
  public void replace(int[] labels, int labelBound) {
    for (int c = 0; c < bound; c++) {
      if (size(c) > 0) touch(c);
    }
    overview = null;
    BitSet used = new BitSet(labelBound);
    for (int node = 0; node < graph.nodes().bound(); node++) {
      if (graph.nodes().exists(node)) used.set(labels[node]);
    }
    // Room for all at once spares the copies of growing.
    int most = bound + Math.max(0, used.cardinality() - free.size());
    if (most > isTouched.length) resizeCommunities(most);
    moved.ensureCapacity(graph.nodes().count());
    int[] opened = new int[labelBound];
    Arrays.fill(opened, NONE);
    for (int node = 0; node < graph.nodes().bound(); node++) {
      if (!graph.nodes().exists(node)) continue;
      if (opened[labels[node]] == NONE) opened[labels[node]] = open();
      log(node);
      community[node] = opened[labels[node]];
    }
    relist();
  }

  /** Makes room for a node that the graph has gained. It has no community yet. */
  void admit(int node) {
    if (node == community.length) {
      int capacity = Capacity.above(node);
      community = Arrays.copyOf(community, capacity);
      members.resizeNodes(capacity);
    }
    community[node] = NONE;
  }

  public long bytes() {
    return 4L * community.length
        + isTouched.length
        + members.bytes()
        + sums.bytes()
        + tallies.bytes();
  }

  private void log(int node) {
    if (origins.get(node) == Origins.UNMOVED) {
      origins.set(node, community[node]);
      moved.add(node);
    }
  }

  private void relist() {
    members.clear();
    for (int node = graph.nodes().bound() - 1; node >= 0; node--) {
      if (community[node] != NONE) members.add(community[node], node);
    }

    observers.forEach(Sums::recount);
  }

  private void ensureCommunities() {
    if (bound > isTouched.length) resizeCommunities(bound);
  }

  private void resizeCommunities(int needed) {
    int capacity = Capacity.above(needed);
    members.resizeLists(capacity);
    isTouched = Arrays.copyOf(isTouched, capacity);
    sums.resize(capacity);
  }

  /** Sums the weights of the node's links by community. */
  public void links(int node, Scores sums) {
    Rows rows = graph.rows();
    sums.reset(rows.size(node));
    for (int e = rows.start(node); e < rows.end(node); e++)
      sums.add(of(Graph.neighbour(rows.keys(node)[e])), rows.values(node)[e]);
  }
}

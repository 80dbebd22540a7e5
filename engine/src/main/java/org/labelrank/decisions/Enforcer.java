package org.labelrank.decisions;

import static java.util.Objects.requireNonNull;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Decisions;
import org.labelrank.graph.Graph;
import org.labelrank.partition.Changes;
import org.labelrank.partition.HeapSizes;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;
import org.labelrank.work.Control;

/**
 * Restores the rules about identity at one level, once its search has ended:
 *
 * <ol>
 *   <li>takes back the moves that have broken a rule;
 *   <li>joins the communities of nodes that must be together;
 *   <li>divides each community that breaks a rule, by adding its links in order and skipping those
 *       that would;
 *   <li>under components, joins again what no rule keeps apart any longer.
 * </ol>
 *
 * <p>It looks only at the nodes that changed or moved. A division costs the links of its community.
 * Deterministic.
 */
public final class Enforcer {
  private final Partition partition;
  private final Graph graph;
  private final @Nullable Partition parents;
  private final int cap;

  /** Null above the finest level, where nothing needs to be apart. */
  private final @Nullable Conflicts conflicts;

  private final @Nullable CutLinks cutLinks;

  /** The pairs that should be together, and are not. */
  private final LongSet lost = new LongLinkedOpenHashSet(0);

  private Enforcer(
      Partition partition,
      @Nullable Partition parents,
      int cap,
      @Nullable Conflicts conflicts,
      boolean components) {
    this.partition = partition;
    this.parents = parents;
    this.cap = cap;
    this.conflicts = conflicts;
    graph = partition.graph();
    cutLinks = components && conflicts != null ? new CutLinks(partition, conflicts) : null;
  }

  /** For level 0 of several. */
  public static Enforcer above(Partition partition) {
    return new Enforcer(partition, null, Integer.MAX_VALUE, null, false);
  }

  /** {@code parents} is level 0, or null if that is the finest. */
  public static Enforcer finest(
      Partition partition,
      @Nullable Partition parents,
      int cap,
      ValueRules rules,
      boolean components) {
    return new Enforcer(partition, parents, cap, new Conflicts(partition, rules), components);
  }

  public Conflicts conflicts() {
    return requireNonNull(conflicts);
  }

  /** The ends of each decision that has lost, packed as {@link SharedMembers#pair} does. */
  public LongSet lost() {
    return lost;
  }

  /**
   * After a load: has the next update look at each node at which a rule does not hold, or no longer
   * needs to.
   */
  public void resume(Changes changes) {
    Ties ties = ties();
    for (int node = 0; node < graph.nodes().bound(); node++) {
      if (partition.of(node) == NONE) continue;
      boolean wrong = clashes(node) || (cutLinks != null && cutLinks.couldRejoin(node));
      if (cutLinks != null) cutLinks.note(node);
      for (int other : separated(node))
        wrong |= partition.of(other) == NONE || !loses(node, other, ties);
      if (wrong) changes.redecide(node, false);
    }
  }

  /** {@code changes} is null in a detect, whose result must not depend on earlier ones. */
  public void run(@Nullable Changes changes, Control control) {
    if (changes == null) lost.clear();
    if (changes != null && cutLinks == null) retract(changes, control);
    Ties ties = ties();
    for (int node : suspects(changes))
      Arrays.stream(separated(node)).forEach(other -> keepTogether(node, other, ties));
    if (changes == null && cutLinks == null) suspects(null).forEach(this::joinLeftBehind);
    IntList cut = new IntArrayList();
    retryLost(loosened(changes, cut));
    // A decision that lost to the nodes around it may hold once those are divided. Each round lets
    // more hold.
    do {
      for (int c : broken(suspects(changes))) cut.addAll(divide(c, changes, control));
    } while (!cut.isEmpty() && retryLost(loosened(changes, cut)));
    if (cutLinks != null) cutLinks.rejoin(loosened(changes, cut), control);
    lost.removeIf((long pair) -> !isSeparated(SharedMembers.from(pair), SharedMembers.to(pair)));
  }

  /** Returns whether any lost decision at these communities holds now. */
  private boolean retryLost(IntSet communities) {
    boolean any = false;
    Ties ties = ties();
    for (long pair : lost.toLongArray()) {
      int a = SharedMembers.from(pair);
      int b = SharedMembers.to(pair);
      if (communities.contains(partition.of(a)) || communities.contains(partition.of(b)))
        any |= keepTogether(a, b, ties);
    }
    return any;
  }

  private void retract(Changes changes, Control control) {
    IntList suspects = suspects(changes);
    Retraction retraction = new Retraction(partition, parents);
    // The search took a new decision for a link, and may have moved its end alone. The two
    // communities must join whole.
    IntSet joining = new IntOpenHashSet(0);
    for (int i = 0; i < changes.tied().size(); i++) {
      int origin = partition.origin(changes.tied().getInt(i));
      if (origin != NONE && origin != partition.origin(changes.tied().getInt(i ^ 1)))
        joining.add(origin);
    }
    retraction.restore(joining);
    for (int node : suspects)
      Arrays.stream(separated(node)).forEach(other -> retraction.reunite(node, other));
    for (int c : broken(suspects)) retraction.expelArrivals(c, cap);
    retraction.finish(control);
  }

  private IntList suspects(@Nullable Changes changes) {
    IntList nodes = new IntArrayList(partition.moved());
    if (changes != null) {
      nodes.addAll(changes.redecided());
      nodes.addAll(IntList.of(changes.nodes()));
    }
    nodes.removeIf((int node) -> partition.of(node) == NONE);
    return nodes;
  }

  /**
   * The communities that have lost a node, a value or a decision, and those that have taken such
   * nodes.
   */
  private IntSet loosened(@Nullable Changes changes, IntList cut) {
    IntSet communities = new IntLinkedOpenHashSet();
    cut.forEach(node -> communities.add(partition.of(node)));
    for (int node : partition.moved()) {
      if (partition.origin(node) == NONE) continue;
      communities.add(partition.origin(node));
      communities.add(partition.of(node));
    }
    if (changes != null) changes.redecided().forEach(node -> communities.add(partition.of(node)));
    communities.remove(NONE);
    return communities;
  }

  private IntSet broken(IntList suspects) {
    return new IntLinkedOpenHashSet(
        suspects.intStream().filter(this::clashes).map(partition::of).toArray());
  }

  private boolean clashes(int node) {
    return conflicts != null && conflicts.clashes(node, partition.of(node));
  }

  /** The nodes that should be with this one, and are not. */
  private int[] separated(int node) {
    int[] others = graph.decisions().others(node, Decisions.TOGETHER);
    return others.length == 0
        ? others
        : Arrays.stream(others)
            .filter(other -> partition.of(other) != partition.of(node))
            .toArray();
  }

  private boolean isSeparated(int a, int b) {
    return (graph.decisions().of(a, b) & Decisions.TOGETHER) != 0
        && partition.of(a) != partition.of(b);
  }

  /** Returns whether it has joined their communities. */
  private boolean keepTogether(int a, int b, @Nullable Ties ties) {
    if (!isSeparated(a, b) || loses(a, b, ties)) return false;
    if (ties != null) ties.tie(a, b);
    lost.remove(pair(a, b));
    partition.join(partition.of(a), partition.of(b));
    return true;
  }

  /** Null above the finest level, where any nodes can be tied. */
  private @Nullable Ties ties() {
    return conflicts == null ? null : new Ties(partition, conflicts.rules);
  }

  /**
   * Whether the decision cannot hold: an end is a hub, or the nodes that the two are kept with
   * would break a rule.
   */
  private boolean loses(int a, int b, @Nullable Ties ties) {
    boolean loses = !graph.areLinked(a, b) || (ties != null && !ties.mayTie(a, b));
    if (loses) lost.add(pair(a, b));
    return loses;
  }

  /**
   * In a detect, a decision's own link can draw a node away from all its other links. The community
   * of the strongest then comes along, as it would if the decision came later.
   */
  private void joinLeftBehind(int node) {
    if (!graph.decisions().hasAny(node)) return;
    int strongest = NONE;
    boolean held = false;
    for (int other : graph.neighbours(node)) {
      boolean inside = partition.of(other) == partition.of(node);
      if ((graph.decisions().of(node, other) & Decisions.TOGETHER) != 0) held |= inside;
      else if (inside) return;
      else if ((parents == null || parents.of(other) == parents.of(node))
          && (strongest == NONE || weight(node, other) > weight(node, strongest)))
        strongest = other;
    }
    if (held
        && strongest != NONE
        && (conflicts == null || conflicts.mayJoin(partition.of(node), partition.of(strongest)))
        && partition.size(partition.of(node)) <= cap - partition.size(partition.of(strongest)))
      partition.join(partition.of(node), partition.of(strongest));
  }

  private double weight(int a, int b) {
    return graph.weight(a, b) + graph.weight(b, a);
  }

  /** Returns the ends of the links that it has cut. */
  private IntList divide(int c, @Nullable Changes changes, Control control) {
    IntList cut = new IntArrayList();
    int[] nodes = partition.members(c);
    control.need(
        HeapSizes.repair(nodes.length, Arrays.stream(nodes).mapToLong(graph.rows()::size).sum()));
    Pieces pieces = new Pieces(graph, conflicts().rules, nodes);
    // New links are new evidence, so only a community without any is divided as it was before.
    boolean calm =
        changes != null && Arrays.stream(nodes).allMatch(node -> changes.weightAt(node) == 0);
    LinkOrder links = new LinkOrder(partition, calm, lost);
    for (int node : nodes) links.add(node, other -> other > node && partition.of(other) == c);
    links.forEach(
        control,
        (a, b) -> {
          boolean decided = (graph.decisions().of(a, b) & Decisions.TOGETHER) != 0;
          int first = pieces.placeOf(a);
          int second = pieces.placeOf(b);
          if (!decided && pieces.size(first) > cap - pieces.size(second)) return;
          if (pieces.join(first, second)) return;
          if (decided) lost.add(SharedMembers.pair(a, b));
          cut.add(a);
          cut.add(b);
        });
    pieces.apply(partition);
    if (cutLinks != null) cut.forEach(cutLinks::list);
    return cut;
  }

  private static long pair(int a, int b) {
    return SharedMembers.pair(Math.min(a, b), Math.max(a, b));
  }

  public long bytes() {
    return 24L * lost.size()
        + (conflicts == null ? 0 : conflicts.bytes())
        + (cutLinks == null ? 0 : cutLinks.bytes());
  }
}

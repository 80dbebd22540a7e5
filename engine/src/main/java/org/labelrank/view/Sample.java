package org.labelrank.view;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMaps;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;

/**
 * Picks nodes to draw: a dense, connected core of each chosen community. Each core starts where its
 * community touches those drawn before, so the whole hangs together wherever the graph does.
 */
public final class Sample {
  /** Neo4j Browser has twelve colours, and fewer are easier to tell apart. */
  private static final int MOST_COMMUNITIES = 8;

  private static final int LEAST_NODES_EACH = 8;

  /** Updates wait while a path between two communities is sought. */
  private static final int MOST_SEARCHED = 50_000;

  private final Communities communities;
  private final IntLinkedOpenHashSet drawn = new IntLinkedOpenHashSet();

  /** By node not drawn: the weight of its links to drawn ones. */
  private final Int2DoubleOpenHashMap pull = new Int2DoubleOpenHashMap();

  private Sample(Communities communities) {
    this.communities = communities;
  }

  /** All of these communities if they fit, or else the first ones. */
  public static int[] main(Communities communities, int[] all, int limit) {
    if (Arrays.stream(all).mapToLong(communities::size).sum() <= limit)
      return of(communities, all, -1, limit);
    return of(communities, Arrays.copyOf(all, howMany(communities, all, limit)), -1, limit);
  }

  /** The node, its neighbours by falling weight, and then more of its and their communities. */
  public static int[] around(Communities communities, int node, int limit) {
    Rows rows = communities.graph().rows();
    Int2DoubleOpenHashMap weights = new Int2DoubleOpenHashMap();
    for (int e = rows.start(node); e < rows.end(node); e++)
      weights.addTo(Graph.neighbour(rows.keys(node)[e]), rows.values(node)[e]);
    int[] neighbours = communities.graph().neighbours(node);
    IntArrays.stableSort(neighbours, (a, b) -> Double.compare(weights.get(b), weights.get(a)));
    int[] further =
        neighbours.length < limit ? ofItsCommunities(communities, node, limit) : new int[0];
    return Stream.of(new int[] {node}, neighbours, further)
        .flatMapToInt(Arrays::stream)
        .filter(each -> communities.isWritten(communities.of(each)))
        .distinct()
        .limit(limit)
        .toArray();
  }

  private static int[] ofItsCommunities(Communities communities, int node, int limit) {
    Int2DoubleOpenHashMap direct = new Int2DoubleOpenHashMap();
    communities.forLinks(node, (other, weight) -> direct.addTo(communities.of(other), weight));
    int own = communities.of(node);
    int[] near = communities.largestFirst(c -> c == own || direct.containsKey(c), Long.MAX_VALUE);
    direct.put(own, Double.POSITIVE_INFINITY);
    IntArrays.stableSort(near, (a, b) -> Double.compare(direct.get(b), direct.get(a)));
    return of(communities, Arrays.copyOf(near, howMany(communities, near, limit)), node, limit);
  }

  /** Up to {@code limit} nodes of these communities; {@code first} is one to start from, or -1. */
  public static int[] of(Communities communities, int[] chosen, int first, int limit) {
    Sample sample = new Sample(communities);
    Int2IntOpenHashMap quotas = sample.quotas(chosen, limit);
    IntArrayList left = new IntArrayList(chosen);
    if (first >= 0) sample.grow(first, quotas.get(left.removeInt(0)), true);
    while (!left.isEmpty() && sample.drawn.size() < limit) {
      int seed = sample.touching(left);
      if (seed < 0) seed = sample.bridge(left, limit);
      if (seed < 0) seed = Survey.start(communities, left.getInt(0));
      left.rem(communities.of(seed));
      sample.grow(
          seed, Math.min(quotas.get(communities.of(seed)), limit - sample.drawn.size()), false);
    }
    return sample.drawn.toIntArray();
  }

  /** The main ones; more only while they are small enough to be drawn whole. */
  private static int howMany(Communities communities, int[] ranked, int limit) {
    int most =
        Math.min(ranked.length, Math.max(1, Math.min(MOST_COMMUNITIES, limit / LEAST_NODES_EACH)));
    int whole = 0;
    for (long nodes = 0;
        whole < ranked.length && (nodes += communities.size(ranked[whole])) <= limit; ) whole++;
    return Math.max(most, whole);
  }

  /** By the root of the size, so that large communities look larger without crowding others out. */
  private Int2IntOpenHashMap quotas(int[] chosen, int limit) {
    int[] smallestFirst = chosen.clone();
    IntArrays.stableSort(
        smallestFirst, (a, b) -> Integer.compare(communities.size(a), communities.size(b)));
    double shares = Arrays.stream(chosen).mapToDouble(c -> Math.sqrt(communities.size(c))).sum();
    long members = Arrays.stream(chosen).mapToLong(communities::size).sum();
    Int2IntOpenHashMap quotas = new Int2IntOpenHashMap();
    int room = limit;
    for (int c : smallestFirst) {
      double share = Math.sqrt(communities.size(c));
      int quota =
          members <= limit
              ? communities.size(c)
              : (int) Math.max(1, Math.min(communities.size(c), Math.round(room * share / shares)));
      quotas.put(c, quota);
      room -= quota;
      shares -= share;
    }
    return quotas;
  }

  /** The member of one of these communities that the drawing pulls hardest, or -1. */
  private int touching(IntList candidates) {
    IntOpenHashSet wanted = new IntOpenHashSet(candidates);
    return strongest(pull, node -> wanted.contains(communities.of(node)));
  }

  /**
   * Draws a short path through the drawn communities to one of these, and returns its end or -1.
   */
  private int bridge(IntList candidates, int limit) {
    IntOpenHashSet wanted = new IntOpenHashSet(candidates);
    IntOpenHashSet open = IntOpenHashSet.toSet(drawn.intStream().map(communities::of));
    Int2IntOpenHashMap cameFrom = new Int2IntOpenHashMap();
    IntArrayList queue = new IntArrayList(drawn);
    for (int i = 0; i < queue.size() && queue.size() < MOST_SEARCHED; i++) {
      int node = queue.getInt(i);
      if (wanted.contains(communities.of(node))) {
        IntArrayList path = new IntArrayList();
        for (int step = cameFrom.get(node); !drawn.contains(step); step = cameFrom.get(step))
          path.add(step);
        if (drawn.size() + path.size() >= limit) return -1;
        path.forEach(this::draw);
        return node;
      }
      communities.forLinks(
          node,
          (other, weight) -> {
            int c = communities.of(other);
            if ((open.contains(c) || wanted.contains(c))
                && !drawn.contains(other)
                && !cameFrom.containsKey(other)) {
              cameFrom.put(other, node);
              queue.add(other);
            }
          });
    }
    return -1;
  }

  /** Adds the members most tied to those already taken; if {@code egocentric}, neighbours first. */
  private void grow(int seed, int quota, boolean egocentric) {
    int community = communities.of(seed);
    Int2DoubleOpenHashMap ties = new Int2DoubleOpenHashMap();
    IntOpenHashSet neighbours = new IntOpenHashSet();
    if (egocentric) communities.forLinks(seed, (other, weight) -> neighbours.add(other));
    int node = seed;
    for (int taken = 0; taken < quota && node >= 0; taken++) {
      draw(node);
      ties.remove(node);
      communities.forLinks(
          node,
          (other, weight) -> {
            if (communities.of(other) == community && !drawn.contains(other))
              ties.addTo(other, weight);
          });
      node = neighbours.isEmpty() ? -1 : strongest(ties, neighbours::contains);
      if (node < 0) node = strongest(ties, any -> true);
      if (node < 0 && taken + 1 < communities.size(community)) node = anyNotDrawn(community);
    }
  }

  // A classic community need not be connected.
  private int anyNotDrawn(int community) {
    int[] found = {-1};
    communities
        .partition()
        .forMembers(
            community,
            node -> {
              if (found[0] < 0 && !drawn.contains(node)) found[0] = node;
            });
    return found[0];
  }

  private void draw(int node) {
    drawn.add(node);
    pull.remove(node);
    communities.forLinks(
        node,
        (other, weight) -> {
          if (!drawn.contains(other)) pull.addTo(other, weight);
        });
  }

  /** Ties go to the better-linked node, which has more to bring along. */
  private int strongest(Int2DoubleOpenHashMap scores, IntPredicate test) {
    Rows rows = communities.graph().rows();
    int best = -1;
    double bestScore = 0;
    for (Int2DoubleMap.Entry entry : Int2DoubleMaps.fastIterable(scores)) {
      int node = entry.getIntKey();
      double score = entry.getDoubleValue();
      if ((best < 0
              || score > bestScore
              || (score == bestScore && rows.size(node) > rows.size(best)))
          && test.test(node)) {
        best = node;
        bestScore = score;
      }
    }
    return best;
  }
}

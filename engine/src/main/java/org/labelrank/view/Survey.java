package org.labelrank.view;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.partition.OverviewSums;
import org.labelrank.partition.Pass;

/**
 * What only a pass over their members tells about some communities: the central members, and the
 * links between them. A long pass lets updates in between its slices, and sees each node as it is
 * then. For a few large communities the partition's {@link OverviewSums} spares the pass.
 */
public final class Survey {
  private static final int CENTRAL = 3;

  private final Communities communities;
  private final long[] ids;

  /** By community: its place in the list, or NONE. */
  private final int[] places;

  private final int[] central;
  private final double[] centralWeights;

  private final Int2DoubleOpenHashMap links = new Int2DoubleOpenHashMap();

  private Survey(Communities communities, int[] listed) {
    this.communities = communities;
    ids = Arrays.stream(listed).mapToLong(communities::id).toArray();
    places = new int[communities.partition().bound()];
    Arrays.fill(places, NONE);
    for (int place = 0; place < listed.length; place++) places[listed[place]] = place;
    central = new int[CENTRAL * listed.length];
    centralWeights = new double[central.length];
    Arrays.fill(centralWeights, -1);
  }

  /** The model may change during {@code pause}, and only then. */
  public static Survey of(
      Communities communities, int[] listed, boolean withLinks, Runnable pause) {
    Survey survey = new Survey(communities, listed);
    if (listed.length <= OverviewSums.COMMUNITIES && !fitsASlice(communities, listed)) {
      OverviewSums kept = covering(communities, listed);
      survey.read(kept != null ? kept : overview(communities, listed, pause), listed, pause);
    } else {
      Pass pass = new Pass(pause);
      pass.overMembers(
          communities.partition(),
          IntArrayList.wrap(listed),
          node -> survey.visit(node, withLinks, pass));
    }
    return survey;
  }

  /** The most central member if that is quick to find, or else any. */
  static int start(Communities communities, int community) {
    int[] listed = {community};
    return fitsASlice(communities, listed) || covering(communities, listed) != null
        ? of(communities, listed, false, () -> {})
            .central(0)
            .findFirst()
            .orElse(communities.partition().anyMember(community))
        : communities.partition().anyMember(community);
  }

  private static boolean fitsASlice(Communities communities, int[] listed) {
    return Arrays.stream(listed).mapToLong(communities::size).sum() < Pass.SLICE;
  }

  private static @Nullable OverviewSums covering(Communities communities, int[] listed) {
    OverviewSums overview = communities.partition().overview();
    return overview != null && Arrays.stream(listed).allMatch(c -> overview.covers(c, CENTRAL))
        ? overview
        : null;
  }

  private static OverviewSums overview(Communities communities, int[] listed, Runnable pause) {
    int[] largest = communities.largestFirst(any -> true, OverviewSums.COMMUNITIES);
    return OverviewSums.of(
        communities.partition(),
        IntStream.concat(Arrays.stream(listed), Arrays.stream(largest))
            .distinct()
            .limit(OverviewSums.COMMUNITIES)
            .toArray(),
        pause);
  }

  private void read(OverviewSums overview, int[] listed, Runnable pause) {
    IntArrayList candidates = new IntArrayList();
    for (int a = 0; a < listed.length; a++) {
      overview.candidates(listed[a]).forEach(candidates::add);
      for (int b = a + 1; b < listed.length; b++)
        links.put(a * ids.length + b, overview.weight(listed[a], listed[b]));
    }
    Pass pass = new Pass(pause);
    for (int node : candidates) visit(node, false, pass);
  }

  /** The members with the most link weight inside the community at this place, strongest first. */
  public IntStream central(int place) {
    return IntStream.range(CENTRAL * place, CENTRAL * (place + 1))
        .filter(at -> centralWeights[at] >= 0 && placeOf(central[at]) == place)
        .map(at -> central[at]);
  }

  /** The weight between the communities at two places, {@code a < b}, in both directions. */
  double weight(int a, int b) {
    return links.get(a * ids.length + b);
  }

  // During a pause, a community's number may pass to a new one.
  private int placeOf(int node) {
    int c = communities.of(node);
    int place = c == NONE || c >= places.length ? NONE : places[c];
    return place != NONE && communities.id(c) == ids[place] ? place : NONE;
  }

  private void visit(int node, boolean withLinks, Pass pass) {
    int place = placeOf(node);
    if (place == NONE) return;

    Graph graph = communities.graph();
    int last = CENTRAL * place + CENTRAL - 1;
    if (!withLinks && graph.degrees().total(node) <= centralWeights[last]) return;
    Rows rows = graph.rows();
    double inside = 0;
    // A hub's row takes several slices. It may move in between, so a key marks where to go on.
    for (int from = rows.start(node); ; ) {
      int to = Math.min(rows.end(node), from + Pass.SLICE);
      inside += sumInside(node, from, to, withLinks);
      int nextKey = to < rows.end(node) ? rows.keys(node)[to] : NONE;
      pass.did(to - from);
      if (placeOf(node) != place) return;
      if (nextKey == NONE) break;
      from = rows.firstFrom(node, nextKey);
    }
    for (int at = graph.isCounted(node) ? last : -1;
        at >= CENTRAL * place && inside > centralWeights[at];
        at--) {
      if (at < last) {
        central[at + 1] = central[at];
        centralWeights[at + 1] = centralWeights[at];
      }
      central[at] = node;
      centralWeights[at] = inside;
    }
  }

  /** Of these entries of the node's row. {@code withLinks} counts the others as links. */
  private double sumInside(int node, int from, int to, boolean withLinks) {
    Rows rows = communities.graph().rows();
    int[] keys = rows.keys(node);
    double[] weights = rows.values(node);
    int[] community = communities.partition().communities();
    int place = placeOf(node);
    double inside = 0;
    for (int e = from; e < to; e++) {
      int other = Graph.neighbour(keys[e]);
      if (community[other] == community[node]) inside += weights[e];
      else if (withLinks && placeOf(other) > place)
        links.addTo(place * ids.length + placeOf(other), weights[e]);
    }
    return inside;
  }
}

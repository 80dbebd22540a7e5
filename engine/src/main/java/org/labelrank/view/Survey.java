package org.labelrank.view;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.partition.Pass;
import org.labelrank.tracking.LevelLedger;

/**
 * What only a pass over their members tells about some communities: the central members, the number
 * of children, and the links between them. A long pass lets updates in between its slices, and sees
 * each node as it is then.
 */
public final class Survey {
  private static final int CENTRAL = 3;

  private final Communities communities;
  private final long[] ids;

  /** By community: its place in the list, or NONE. */
  private final int[] places;

  private final int[] central;
  private final double[] centralWeights;
  private final int[] childCounts;
  private final BitSet seenChildren = new BitSet();
  private final @Nullable Int2DoubleOpenHashMap links;

  private Survey(Communities communities, int[] listed, boolean withLinks) {
    this.communities = communities;
    ids = Arrays.stream(listed).mapToLong(communities.ledger()::id).toArray();
    places = new int[communities.partition().bound()];
    Arrays.fill(places, NONE);
    for (int place = 0; place < listed.length; place++) places[listed[place]] = place;
    central = new int[CENTRAL * listed.length];
    centralWeights = new double[central.length];
    Arrays.fill(centralWeights, -1);
    childCounts = new int[listed.length];
    links = withLinks ? new Int2DoubleOpenHashMap() : null;
  }

  /** The model may change during {@code pause}, and only then. */
  public static Survey of(
      Communities communities, int[] listed, boolean withLinks, Runnable pause) {
    Survey survey = new Survey(communities, listed, withLinks);
    Pass pass = new Pass(pause);
    pass.overMembers(
        communities.partition(), IntArrayList.wrap(listed), node -> pass.did(survey.visit(node)));
    return survey;
  }

  /** The members with the most link weight inside the community at this place, strongest first. */
  public IntStream central(int place) {
    return IntStream.range(CENTRAL * place, CENTRAL * (place + 1))
        .filter(at -> centralWeights[at] >= 0 && placeOf(central[at]) == place)
        .map(at -> central[at]);
  }

  public int childCount(int place) {
    return childCounts[place];
  }

  /** The weight between the communities at two places, {@code a < b}, in both directions. */
  double weight(int a, int b) {
    return links == null ? 0 : links.get(a * ids.length + b);
  }

  // During a pause, a community's number may pass to a new one.
  private int placeOf(int node) {
    int c = communities.of(node);
    int place = c == NONE || c >= places.length ? NONE : places[c];
    return place != NONE && communities.ledger().id(c) == ids[place] ? place : NONE;
  }

  /** Returns the work that it took. */
  private int visit(int node) {
    int place = placeOf(node);
    if (place == NONE) return 1;
    countChild(place, node);
    Graph graph = communities.tracker().graph();
    int last = CENTRAL * place + CENTRAL - 1;
    if (links == null && graph.degrees().total(node) <= centralWeights[last]) return 1;
    Rows rows = graph.rows();
    int[] keys = rows.keys(node);
    double[] weights = rows.values(node);
    int[] community = communities.partition().communities();
    double inside = 0;
    for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
      int other = Graph.neighbour(keys[e]);
      if (community[other] == community[node]) inside += weights[e];
      else if (links != null && placeOf(other) > place)
        links.addTo(place * ids.length + placeOf(other), weights[e]);
    }
    for (int at = last; at >= CENTRAL * place && inside > centralWeights[at]; at--) {
      if (at < last) {
        central[at + 1] = central[at];
        centralWeights[at + 1] = centralWeights[at];
      }
      central[at] = node;
      centralWeights[at] = inside;
    }
    return 1 + rows.size(node);
  }

  private void countChild(int place, int node) {
    List<LevelLedger> levels = communities.tracker().ledger().levels();
    if (communities.level() + 1 == levels.size()) return;
    LevelLedger below = levels.get(communities.level() + 1);
    int child = below.partition().of(node);
    if (!below.isShown(child) || seenChildren.get(child)) return;
    seenChildren.set(child);
    childCounts[place]++;
  }
}

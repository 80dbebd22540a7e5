package org.labelrank.view;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.labelrank.view.Drawing.Link;

/**
 * Orders the nodes of a drawing. Browser starts its layout from a circle in that order and seldom
 * untangles it, so each community sits together, and beside the one it has most to do with.
 */
final class CircleOrder {
  private CircleOrder() {}

  static int[] order(Communities communities, int[] nodes, List<Link> links) {
    int[] shown = Arrays.stream(nodes).map(communities::of).distinct().toArray();
    Int2IntOpenHashMap places =
        new Int2IntOpenHashMap(shown, IntStream.range(0, shown.length).toArray());
    Map<Link, Double> between = new LinkedHashMap<>();
    for (Link link : links) {
      int a = places.get(communities.of(nodes[link.from()]));
      int b = places.get(communities.of(nodes[link.to()]));
      between.merge(new Link(Math.min(a, b), Math.max(a, b), 0), link.weight(), Double::sum);
    }
    List<Link> tree = new ArrayList<>(between.keySet());
    tree.sort(Comparator.comparingDouble(link -> -between.getOrDefault(link, 0.0)));
    int[] seats = walk(tree.stream().filter(new Forest(shown.length)::join).toList(), shown.length);

    int[] ordered = nodes.clone();
    IntArrays.stableSort(
        ordered,
        (a, b) ->
            Integer.compare(
                seats[places.get(communities.of(a))], seats[places.get(communities.of(b))]));
    return ordered;
  }

  /** Numbers a forest depth first, from 1: on a circle in that order none of its links cross. */
  private static int[] walk(List<Link> forest, int count) {
    int[] seats = new int[count];
    IntArrayList stack =
        IntArrayList.toList(IntStream.range(0, count).map(place -> count - 1 - place));
    for (int seated = 0; !stack.isEmpty(); ) {
      int place = stack.popInt();
      if (seats[place] != 0) continue;
      seats[place] = ++seated;
      for (Link link : forest) {
        if (link.from() == place) stack.add(link.to());
        if (link.to() == place) stack.add(link.from());
      }
    }
    return seats;
  }
}

package org.labelrank.rank;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.graph.Volumes;
import org.labelrank.work.Workers;

/** Builds the next level: one node for each group, with the links between groups summed. */
final class Fold {
  private static final int ENTRIES_PER_TASK = 16_384;

  private Fold() {}

  /** Anchors must be groups of their own. */
  static Level fold(Level level, Groups groups, Workers workers) {
    int count = groups.count();
    int[] group = groups.of();
    Volumes degrees = new Volumes(count, level.degrees().directed());
    int[] ends = new int[count + 1];
    long[] entries = new long[count];
    for (int node = 0; node < level.size(); node++) {
      if (group[node] == Groups.LEFT_OUT) continue;
      ends[group[node] + 1]++;
      entries[group[node]] += level.rows().size(node);
      degrees.add(group[node], level.degrees().out(node), level.degrees().in(node));
    }
    for (int g = 0; g < count; g++) ends[g + 1] += ends[g];
    int[] members = new int[level.size()];
    for (int node = 0; node < level.size(); node++) {
      if (group[node] != Groups.LEFT_OUT) members[ends[group[node]]++] = node;
    }

    IntArrayList cuts = IntArrayList.of(0);
    long load = 0;
    for (int g = 0; g < count; g++) {
      load += entries[g] + 1;
      if (load >= ENTRIES_PER_TASK || g == count - 1) {
        cuts.add(g + 1);
        load = 0;
      }
    }

    Rows rows = new Rows(count);
    workers.forEach(
        cuts.size() - 1,
        (worker, task) -> {
          RowBuffer buffer = new RowBuffer();
          Scores links = new Scores();
          for (int g = cuts.getInt(task); g < cuts.getInt(task + 1); g++) {
            links.reset((int) Math.min(entries[g], count));
            for (int m = g == 0 ? 0 : ends[g - 1]; m < ends[g]; m++)
              addLinks(level.rows(), members[m], group, links);
            buffer.addLinks(links);
          }
          buffer.moveTo(rows, cuts.getInt(task));
        });
    int anchors = level.size() - level.movable();
    return new Level(rows, degrees, count - anchors, count, level.weight(), level.resolution());
  }

  private static void addLinks(Rows rows, int node, int[] group, Scores links) {
    int[] keys = rows.keys(node);
    double[] weights = rows.values(node);
    int own = group[node];
    for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
      int other = group[Graph.neighbour(keys[e])];
      if (other != own) links.add(other, weights[e]);
    }
  }
}

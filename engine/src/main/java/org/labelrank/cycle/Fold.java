package org.labelrank.cycle;

import org.labelrank.graph.Graph;
import org.labelrank.graph.RowBuffer;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.graph.Volumes;
import org.labelrank.work.Workers;

/** Builds the next level: one node for each group, with the links between groups summed. */
public final class Fold {

  private Fold() {}

  /** Anchors must be groups of their own. */
  public static Network fold(Network level, Parts groups, Workers workers) {
    int count = groups.count();
    int[] group = groups.of();
    Volumes degrees = new Volumes(count, level.degrees().directed());
    for (int node = 0; node < level.size(); node++) {
      if (group[node] != Parts.LEFT_OUT)
        degrees.add(group[node], level.degrees().out(node), level.degrees().in(node));
    }
    Members members = Members.of(level.rows(), group, level.size(), count);
    Rows rows = new Rows(count);
    RowBuffer[] buffers = new RowBuffer[workers.threads()];
    workers.forEach(
        members.tasks(),
        (worker, task) -> {
          if (buffers[worker] == null) buffers[worker] = new RowBuffer(rows);
          Scores links = new Scores();
          Lookahead ahead = new Lookahead();
          for (int g = members.cuts()[task]; g < members.cuts()[task + 1]; g++) {
            links.reset((int) Math.min(members.entries()[g], count));
            for (int m = members.starts()[g]; m < members.starts()[g + 1]; m++) {
              ahead.fetchLinks(level.rows(), members.nodes(), m, members.from(task + 1), group);
              addLinks(level.rows(), members.nodes()[m], group, links);
            }
            buffers[worker].begin(g, links.size());
            for (int i = 0; i < links.size(); i++)
              buffers[worker].addIf(links.key(i) != g, links.key(i), links.value(i));
          }
          buffers[worker].finish();
        });
    int anchors = level.size() - level.movable();
    return new Network(rows, degrees, count - anchors, count, level.weight(), level.resolution());
  }

  private static void addLinks(Rows rows, int node, int[] group, Scores links) {
    int[] keys = rows.keys(node);
    double[] weights = rows.values(node);
    for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
      links.add(group[Graph.neighbour(keys[e])], weights[e]);
    }
  }
}

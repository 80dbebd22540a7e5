package org.labelrank.multilevel;

import static java.util.Objects.requireNonNull;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;
import org.labelrank.cycle.Network;
import org.labelrank.graph.Graph;
import org.labelrank.graph.RowBuffer;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.graph.Volumes;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Pass;
import org.labelrank.repair.Numbering;
import org.labelrank.repair.Region;
import org.labelrank.work.Control;

/**
 * A copy of the members of some communities, in which each neighbouring community is one anchor.
 * Members are numbered from 0, and the anchors follow.
 */
final class Excerpt {

  private final Partition partition;
  private final IntSet chosen;
  private final Network whole;
  private int[] nodes = new int[0];
  private final LongArrayList ids = new LongArrayList();

  /** Of the members, then of the anchors. */
  private final IntArrayList communities = new IntArrayList();

  private @Nullable Network lowerEnds;

  Excerpt(Partition partition, IntSet chosen, Network whole) {
    this.partition = partition;
    this.chosen = chosen;
    this.whole = whole;
  }

  int size() {
    return nodes.length;
  }

  int node(int member) {
    return nodes[member];
  }

  int community(int memberOrAnchor) {
    return communities.getInt(memberOrAnchor);
  }

  /** Whether the member is the same node, and in the same community, as when it was read. */
  boolean isUnmoved(int member) {
    return partition.of(node(member)) == community(member)
        && partition.graph().nodes().id(node(member)) == ids.getLong(member);
  }

  /** Reads each link at one end only: after a pause, the other might say otherwise. */
  void read(Control control, Runnable pause) {
    Pass pass = new Pass(pause);
    Region members =
        new Region(
            partition,
            chosen,
            1,
            pass,
            control,
            node -> {
              ids.add(partition.graph().nodes().id(node));
              communities.add(partition.of(node));
            });
    nodes = members.nodes();
    Numbering anchors = new Numbering(partition.bound(), size());
    // A node that has joined one of these during a pause is left out: only links to higher places
    // are read.

    chosen.forEach(c -> anchors.put(c, 0));
    Rows rows = whole.rows();
    RowBuffer buffer = new RowBuffer(new Rows(size()));
    Volumes degrees = new Volumes(size(), whole.degrees().directed());
    Scores links = new Scores();
    for (int i = 0; i < size(); i++) {
      int node = node(i);
      pass.did(1 + rows.size(node));
      int[] keys = rows.keys(node);
      double[] weights = rows.values(node);
      links.reset(rows.size(node));
      for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
        int neighbour = Graph.neighbour(keys[e]);
        int other = members.placeOf(neighbour);
        if (other == NONE) other = anchors.get(partition.of(neighbour));
        if (other == NONE) other = addAnchor(partition.of(neighbour), anchors);
        if (other > i) links.add(other, weights[e]);
      }
      buffer.begin(i, links.size());
      for (int k = 0; k < links.size(); k++) buffer.addIf(true, links.key(k), links.value(k));
      degrees.set(i, whole.degrees().out(node), whole.degrees().in(node));
    }
    degrees.resize(communities.size());
    for (int a = size(); a < communities.size(); a++)
      degrees.set(a, partition.volumes().out(community(a)), partition.volumes().in(community(a)));
    lowerEnds =
        new Network(
            buffer.finish(),
            degrees,
            size(),
            communities.size(),
            whole.weight(),
            whole.resolution());
  }

  private int addAnchor(int community, Numbering anchors) {
    anchors.put(community, communities.size());
    communities.add(community);
    return communities.size() - 1;
  }

  /** Hands over what was read. It does not look at the model. */
  Network takeNetwork(Control control) {
    Network read = requireNonNull(lowerEnds);
    lowerEnds = null;
    Rows rows = RowBuffer.bothEnds(read.rows(), size(), control);
    rows.ensureRows(read.size());
    return new Network(rows, read.degrees(), size(), read.size(), read.weight(), read.resolution());
  }
}

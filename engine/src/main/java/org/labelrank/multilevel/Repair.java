package org.labelrank.multilevel;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import org.labelrank.graph.Graph;
import org.labelrank.graph.RowBuffer;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.graph.Volumes;
import org.labelrank.partition.Footprint;
import org.labelrank.partition.Overlaps;
import org.labelrank.partition.Partition;
import org.labelrank.work.Control;

/**
 * Runs a cycle over the members of some communities while all others stay as they are. This is what
 * splits and merges communities between two detects. Its cost follows the members' links.
 */
final class Repair {
  private final Partition partition;
  private final IntArrayList members = new IntArrayList();

  /** The neighbouring communities, each one fixed node of the level. */
  private final IntArrayList anchors = new IntArrayList();

  private Repair(Partition partition) {
    this.partition = partition;
  }

  /** Leaves the repaired communities connected, and returns how many nodes it visited. */
  static int run(Partition partition, IntList due, Network whole, Cycle cycle) {
    Repair repair = new Repair(partition);
    for (int i = 0; i < due.size(); i++) partition.forMembers(due.getInt(i), repair.members::add);
    IntArrays.unstableSort(repair.members.elements(), 0, repair.members.size());
    Network level = repair.extract(whole, cycle.workers().control());
    int[] community = repair.startingCommunities();
    Settle.all(level, community, cycle.stickiness(), cycle.workers());
    cycle.improve(level, community);
    repair.apply(Parts.connectedParts(level, community, cycle.workers()));
    return repair.members.size();
  }

  private Network extract(Network whole, Control control) {
    Rows rows = whole.rows();
    int count = members.size();
    long entries = 0;
    for (int i = 0; i < count; i++) entries += rows.size(members.getInt(i));
    control.need(Footprint.repair(count, entries));
    Int2IntOpenHashMap local = new Int2IntOpenHashMap(count);
    local.defaultReturnValue(NONE);
    for (int i = 0; i < count; i++) local.put(members.getInt(i), i);
    Int2IntOpenHashMap anchorOf = new Int2IntOpenHashMap();
    RowBuffer buffer = new RowBuffer(new Rows(count));
    Scores links = new Scores();
    for (int i = 0; i < count; i++) {
      if (i % 4096 == 0) control.check();
      int node = members.getInt(i);
      int[] keys = rows.keys(node);
      double[] weights = rows.values(node);
      links.reset(rows.size(node));
      for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
        int neighbour = Graph.neighbour(keys[e]);
        int other = local.get(neighbour);
        links.add(
            other != NONE ? other : count + anchor(partition.of(neighbour), anchorOf), weights[e]);
      }
      buffer.begin(i, links.size());
      for (int k = 0; k < links.size(); k++) buffer.addIf(true, links.key(k), links.value(k));
    }
    Rows extracted = buffer.finish();
    int size = count + anchors.size();
    extracted.ensureRows(size);
    Volumes degrees = new Volumes(size, whole.degrees().directed());
    for (int i = 0; i < size; i++) {
      Volumes source = i < count ? whole.degrees() : partition.volumes();
      int at = i < count ? members.getInt(i) : anchors.getInt(i - count);
      degrees.set(i, source.out(at), source.in(at));
    }
    return new Network(extracted, degrees, count, size, whole.weight(), whole.resolution());
  }

  private int anchor(int community, Int2IntOpenHashMap anchorOf) {
    int anchor = anchorOf.getOrDefault(community, NONE);
    if (anchor == NONE) {
      anchor = anchors.size();
      anchorOf.put(community, anchor);
      anchors.add(community);
    }
    return anchor;
  }

  private int[] startingCommunities() {
    int[] community = new int[members.size() + anchors.size()];
    Int2IntOpenHashMap first = new Int2IntOpenHashMap();
    for (int i = 0; i < community.length; i++) {
      community[i] = i;
      if (i < members.size()) {
        first.putIfAbsent(partition.of(members.getInt(i)), i);
        community[i] = first.get(partition.of(members.getInt(i)));
      }
    }
    return community;
  }

  private void apply(Parts groups) {
    int[] target = new int[groups.count()];
    Arrays.fill(target, NONE);
    for (int a = 0; a < anchors.size(); a++)
      target[groups.of()[members.size() + a]] = anchors.getInt(a);
    Overlaps.move(partition, members.toIntArray(), groups.of(), target);
  }
}

package org.labelrank.classic;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.labelrank.graph.Capacity;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Variant;
import org.labelrank.work.Workers;

/** Turns the rows of {@link LabelRankT} into communities: a node's is its most probable label. */
public final class ClassicVariant implements Variant {
  private final Partition partition;
  private final Graph graph;
  private final LabelRows rows = new LabelRows();
  private final LabelRankT method;
  private final Restarts restarts;
  private final Int2IntOpenHashMap communityOfLabel = new Int2IntOpenHashMap();
  private int[] labelOfCommunity = new int[0];

  public ClassicVariant(Partition partition, ClassicSettings parameters) {
    this.partition = partition;
    graph = partition.graph();
    method = new LabelRankT(graph, rows, parameters);
    restarts = new Restarts(partition, parameters.restartShare());
    communityOfLabel.defaultReturnValue(NONE);
    for (int node = 0; node < graph.nodes().bound(); node++) rows.admit(node);
  }

  LabelRows labelRows() {
    return rows;
  }

  @Override
  public Run detect(boolean seeded, Workers workers) {
    int[] all = allNodes();
    if (seeded) resumeCertain();
    method.restart(
        seeded ? Arrays.stream(all).filter(node -> partition.of(node) == NONE).toArray() : all,
        workers);
    Run run = iterate(all, workers);
    int[] labels = new int[graph.nodes().bound()];
    for (int node : all) labels[node] = rows.topLabel(node);
    partition.replace(labels, rows.labelCount());
    restarts.startFrom(Drift.NONE);
    communityOfLabel.clear();
    for (int node : all) name(partition.of(node), labels[node]);
    return run;
  }

  @Override
  public Run update(Changes changes, Workers workers) {
    changes.added().forEach(rows::admit);
    for (int node : changes.nodes()) {
      if (!graph.nodes().exists(node)) rows.rows().resize(node, 0);
    }
    int[] changed =
        IntStream.concat(
                Arrays.stream(changes.nodes())
                    .filter(
                        node -> graph.nodes().exists(node) && changes.receivesDifferently(node)),
                restarts
                    .due(changes)
                    .intStream()
                    .flatMap(tenant -> Arrays.stream(graph.tenants().members(tenant))))
            .distinct()
            .toArray();
    method.restart(changed, workers);
    Run run = iterate(changed, workers);
    for (int node : changed) {
      int label = rows.topLabel(node);
      if (!communityOfLabel.containsKey(label)) name(partition.open(), label);
      partition.move(node, communityOfLabel.get(label));
    }
    return run;
  }

  @Override
  public boolean needsItsNumbers() {
    return true;
  }

  @Override
  public void endUpdate(Changes changes) {
    for (int c : partition.touched().toIntArray()) {
      if (partition.size(c) == 0 && c < labelOfCommunity.length)
        communityOfLabel.remove(labelOfCommunity[c], c);
    }
  }

  @Override
  public Drift drift() {
    return restarts.drift();
  }

  @Override
  public void resumeDrift(Drift stored) {
    restarts.startFrom(stored);
  }

  /** Rows are not stored. One step from the stored communities gives back their overlap. */
  @Override
  public void resume(Workers workers) {
    resumeCertain();
    method.updateOnce(
        allNodes(),
        workers,
        node -> {
          int label =
              partition.of(node) == NONE
                  ? rows.ownLabel(node)
                  : labelOfCommunity[partition.of(node)];
          if (rows.topLabel(node) != label) rows.setCertain(node, label);
        });
    rows.rows().compactIfWasteful();
  }

  /** Makes each node certain of its community, which takes the label of its strongest member. */
  private void resumeCertain() {
    int[] strongest = new int[partition.bound()];
    Arrays.fill(strongest, NONE);
    int[] all = allNodes();
    for (int node : all) {
      int c = partition.of(node);
      if (c != NONE
          && (strongest[c] == NONE
              || graph.degrees().total(node) > graph.degrees().total(strongest[c])))
        strongest[c] = node;
    }
    for (int node : all) {
      int c = partition.of(node);
      int label = rows.ownLabel(c == NONE ? node : strongest[c]);
      rows.setCertain(node, label);
      if (c != NONE) name(c, label);
    }
  }

  /** Labels that no neighbour has as its community are left out, which keeps the result local. */
  @Override
  public void row(int node, Scores row) {
    Rows links = graph.rows();
    IntOpenHashSet near = IntOpenHashSet.of(partition.of(node));
    for (int e = links.start(node); e < links.end(node); e++)
      near.add(partition.of(Graph.neighbour(links.keys(node)[e])));
    Rows labels = rows.rows();
    row.reset(labels.size(node));
    for (int e = labels.start(node); e < labels.end(node); e++) {
      int c = communityOfLabel.get(labels.keys(node)[e]);
      if (c != NONE && near.contains(c)) row.add(c, labels.values(node)[e]);
    }
  }

  @Override
  public BitSet fallenApart(Workers workers) {
    return new BitSet();
  }

  @Override
  public long bytes() {
    return rows.bytes()
        + method.bytes()
        + 4L * labelOfCommunity.length
        + 16L * communityOfLabel.size();
  }

  /** Tenant by tenant, since the stopping rule counts all nodes that iterate. */
  private Run iterate(int[] nodes, Workers workers) {
    Run all = new Run(nodes.length, 0, true);
    for (IntList some : graph.tenants().split(Arrays.stream(nodes)).values()) {
      Run run = method.iterate(some.toIntArray(), workers);
      all =
          new Run(
              nodes.length,
              Math.max(all.iterations(), run.iterations()),
              all.converged() && run.converged());
    }
    return all;
  }

  private void name(int community, int label) {
    if (community >= labelOfCommunity.length)
      labelOfCommunity = Arrays.copyOf(labelOfCommunity, Capacity.above(community));
    labelOfCommunity[community] = label;
    communityOfLabel.put(label, community);
  }

  private int[] allNodes() {
    return IntStream.range(0, graph.nodes().bound()).filter(graph.nodes()::exists).toArray();
  }
}

package org.labelrank.components;

import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import org.labelrank.cycle.Network;
import org.labelrank.cycle.Parts;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.graph.Scores;
import org.labelrank.partition.Changes;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Reconnect;
import org.labelrank.partition.Variant;
import org.labelrank.work.Workers;

/**
 * A new link moves the smaller component into the larger. After a lost one, {@link Reconnect}
 * searches from both ends, at the cost of the smaller part or of the way round. Deterministic.
 *
 * @param mayBeCut rules about identity can keep a link between two components
 */
public record Components(Partition partition, boolean mayBeCut) implements Variant {
  @Override
  public Run detect(boolean seeded, Workers workers) {
    Network whole = Network.of(partition, 0, 1);
    Parts parts = Parts.connectedParts(whole, new int[whole.size()], workers);
    partition.replace(parts.of(), parts.count());
    return new Run(partition.graph().nodes().count(), 1, true);
  }

  @Override
  public void resume(Workers workers) {}

  @Override
  public Run update(Changes changes, Workers workers) {
    Rows rows = partition.graph().rows();
    int visited = changes.count();
    IntList ends = changes.bridges();
    for (int i = 0; i < ends.size(); i += 2) {
      workers.control().check();
      int a = ends.getInt(i);
      int b = ends.getInt(i + 1);
      if (partition.of(a) != partition.of(b) && partition.graph().weight(a, b) > 0)
        visited += partition.join(partition.of(a), partition.of(b));
    }
    for (int node : changes.unchecked()) {
      workers.control().check();
      for (int e = rows.start(node), end = rows.end(node); e < end; e++) {
        int other = partition.of(Graph.neighbour(rows.keys(node)[e]));
        if (other != partition.of(node)) visited += partition.join(partition.of(node), other);
      }
    }
    return new Run(
        visited + Reconnect.around(partition, changes.cutEnds(0), workers.control()), 1, true);
  }

  @Override
  public void row(int node, Scores row) {
    partition.links(node, row);
  }

  /** Those with a link to another are no components either. */
  @Override
  public BitSet fallenApart(Workers workers) {
    BitSet wrong = Parts.fallenApart(partition, workers);
    if (mayBeCut) return wrong;
    Rows rows = partition.graph().rows();
    for (int node = 0; node < partition.graph().nodes().bound(); node++) {
      for (int e = rows.start(node), end = rows.end(node);
          e < end && partition.of(node) != NONE;
          e++) {
        int other = partition.of(Graph.neighbour(rows.keys(node)[e]));
        if (other != NONE && other != partition.of(node)) wrong.set(partition.of(node));
      }
    }
    return wrong;
  }

  @Override
  public long bytes() {
    return 0;
  }
}

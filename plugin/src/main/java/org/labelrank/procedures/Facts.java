package org.labelrank.procedures;

import java.util.Arrays;
import org.labelrank.tracking.CommunityTable;
import org.labelrank.view.Communities;

/** What is listed of one community. {@code central} has node ids. */
record Facts(
    CommunityTable.Row row, int size, double conductance, long[] central, int level, int children) {
  private static final int CENTRAL_NODES = 3;

  static Facts of(Communities communities, int c) {
    long[] central =
        Arrays.stream(communities.central(c, CENTRAL_NODES))
            .mapToLong(communities.tracker().graph().nodes()::id)
            .toArray();
    return new Facts(
        communities.ledger().row(c),
        communities.partition().size(c),
        communities.partition().conductance(c),
        central,
        communities.level(),
        communities.children(c).size());
  }
}

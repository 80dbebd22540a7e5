package org.labelrank.levels;

import static org.labelrank.partition.Partition.NONE;

import java.util.Arrays;
import org.labelrank.cycle.Ranking;
import org.labelrank.graph.Graph;
import org.labelrank.partition.Partition;
import org.labelrank.repair.Subnetwork;
import org.labelrank.work.Workers;

/**
 * Finds the groups of every community. Communities share only the total cut, so they run on threads
 * against a total that is frozen for each round. The result is the same for any number of threads.
 */
final class GroupDetection {
  private static final int ROUNDS = 4;

  /** A community of so few nodes is one group. */
  private static final int TINY = 3;

  private GroupDetection() {}

  static void run(Partition communities, Partition groups, Ranking parameters, Workers workers) {
    Graph graph = communities.graph();
    int[] tasks = Levels.largestFirst(communities, TINY);
    int[] place = new int[graph.nodes().bound()];
    int[][] members = new int[tasks.length][];
    GroupSearch[] searches = new GroupSearch[tasks.length];
    workers.forEach(
        tasks.length,
        (worker, t) -> {
          members[t] = communities.members(tasks[t]);
          for (int i = 0; i < members[t].length; i++) place[members[t][i]] = i;
          searches[t] =
              GroupSearch.of(
                  graph,
                  members[t],
                  Subnetwork.of(
                      graph,
                      members[t],
                      node -> communities.of(node) == tasks[t] ? place[node] : NONE));
        });
    for (int round = 0; round < ROUNDS; round++) {
      workers.control().progress("grouping", (double) round / ROUNDS);
      double[] totals = totalCuts(communities, tasks, searches);
      boolean first = round == 0;
      boolean last = round == ROUNDS - 1;
      workers.forEach(
          tasks.length,
          (worker, t) -> {
            searches[t].setOtherCut(totals[communities.tenant(tasks[t])] - searches[t].ownCut());
            if (first) searches[t].settle(workers.control());
            else if (last) searches[t] = searches[t].orFromItsParts(parameters, workers.control());
            else searches[t].improve(workers.control());
          });
    }
    // A group takes the index of a member of its community as its label.
    int[] labels = new int[place.length];
    Arrays.setAll(
        labels,
        node -> communities.of(node) == NONE ? 0 : communities.anyMember(communities.of(node)));
    workers.forEach(
        tasks.length,
        (worker, t) -> {
          int[] part = searches[t].connectedGroups(workers.control()).of();
          for (int i = 0; i < part.length; i++) labels[members[t][i]] = members[t][part[i]];
        });
    groups.replace(labels, labels.length);
  }

  private static double[] totalCuts(Partition communities, int[] tasks, GroupSearch[] searches) {
    double[] totals = new double[communities.graph().tenants().bound()];
    Arrays.setAll(totals, communities.sums()::totalCut);
    for (int t = 0; t < tasks.length; t++)
      totals[communities.tenant(tasks[t])] +=
          searches[t].ownCut() - communities.sums().cut(tasks[t]);
    return totals;
  }
}

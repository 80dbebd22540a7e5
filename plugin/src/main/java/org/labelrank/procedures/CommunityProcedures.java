package org.labelrank.procedures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.labelrank.config.Options;
import org.labelrank.graph.NodeIndex;
import org.labelrank.kernel.Internals;
import org.labelrank.memory.Job;
import org.labelrank.tracking.CommunityTable;
import org.labelrank.tracking.Membership;
import org.labelrank.tracking.Tracker;
import org.labelrank.view.Communities;
import org.neo4j.graphdb.Node;
import org.neo4j.procedure.Admin;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Mode;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.Procedure;

/** Listing communities and their overlap. */
public class CommunityProcedures extends Procedures {
  private static final int CENTRAL_NODES = 3;

  /** A row that waits in memory, so that a slow client does not hold updates off. */
  private static final long ROW_BYTES = 160;

  @Admin
  @Procedure(name = "labelrank.communities", mode = Mode.READ)
  @Description(
      "Lists the communities, largest first; since keeps those whose members changed later.")
  public Stream<CommunityRow> communities(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "since", "limit");
    long since = options.integer("since", 0, 0, Long.MAX_VALUE);
    long limit = options.integer("limit", Long.MAX_VALUE, 1, Long.MAX_VALUE);
    return collect(
            options,
            "labelrank.communities",
            (tracker, job) -> {
              Communities communities = new Communities(tracker);
              int[] listed =
                  communities.largestFirst(c -> tracker.ledger().row(c).changed() > since);
              job.need(ROW_BYTES * Math.min(limit, listed.length));
              return Arrays.stream(listed)
                  .limit(limit)
                  .mapToObj(
                      c -> {
                        job.check();
                        long[] central =
                            Arrays.stream(communities.central(c, CENTRAL_NODES))
                                .mapToLong(tracker.graph().nodes()::id)
                                .toArray();
                        return new Community(
                            tracker.ledger().row(c),
                            tracker.partition().size(c),
                            tracker.partition().sums().conductance(c),
                            central);
                      })
                  .toList();
            })
        .map(
            each ->
                new CommunityRow(
                    each.row.id(),
                    each.size,
                    each.conductance,
                    nodes(each.central).toList(),
                    each.row.created(),
                    each.row.changed()));
  }

  @Admin
  @Procedure(name = "labelrank.memberships", mode = Mode.READ)
  @Description("Shows the overlap of the given nodes, or of every node in more than one community.")
  public Stream<MembershipRow> memberships(
      @Name(value = "config", defaultValue = "{}") Map<String, Object> config) {
    Options options = options(config, "name", "nodes");
    long[] asked =
        options.list("nodes").stream().mapToLong(node -> nodeId(options, "nodes", node)).toArray();
    return collect(
            options,
            "labelrank.memberships",
            (tracker, job) -> {
              if (options.get("nodes") == null) return overlapping(tracker, job);
              return Arrays.stream(asked).mapToObj(id -> member(tracker, id)).toList();
            })
        .map(each -> MembershipRow.of(Internals.node(tx, each.id), each.memberships))
        .filter(row -> row.node() != null);
  }

  private static List<Member> overlapping(Tracker tracker, Job job) {
    NodeIndex nodes = tracker.graph().nodes();
    List<Member> members = new ArrayList<>();
    for (int node = 0; node < nodes.bound(); node++) {
      if (node % 4096 == 0) {
        job.check();
        job.need(ROW_BYTES * members.size());
      }
      if (!nodes.exists(node)) continue;
      Member member = member(tracker, nodes.id(node));
      if (member.memberships.size() > 1) members.add(member);
    }
    return members;
  }

  private static Member member(Tracker tracker, long id) {
    int node = tracker.graph().nodes().indexOf(id);
    return new Member(
        id,
        node == NodeIndex.ABSENT || tracker.id(node) == CommunityTable.NO_ID
            ? List.of()
            : tracker.memberships(node));
  }

  private <T> Stream<T> collect(
      Options options, String purpose, BiFunction<Tracker, Job, List<T>> query) {
    return streamOf(
        purpose,
        job ->
            calls()
                .read(options.modelName(), (tracker, definition) -> query.apply(tracker, job))
                .stream());
  }

  private record Community(CommunityTable.Row row, int size, double conductance, long[] central) {}

  private record Member(long id, List<Membership> memberships) {}

  /** One community. */
  public record CommunityRow(
      long communityId,
      long size,
      double conductance,
      List<Node> centralNodes,
      long createdVersion,
      long changedVersion) {}
}

package org.labelrank.procedures;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.labelrank.engine.Membership;
import org.neo4j.graphdb.Node;

/** A node and its communities, its own first. */
public record MembershipRow(
    @Nullable Node node,
    @Nullable Long communityId,
    @Nullable List<Map<String, Object>> memberships,
    @Nullable Object key) {
  static MembershipRow of(@Nullable Node node, List<Membership> memberships) {
    return new MembershipRow(
        node,
        memberships.isEmpty() ? null : memberships.get(0).communityId(),
        maps(memberships),
        null);
  }

  static List<Map<String, Object>> maps(List<Membership> memberships) {
    return memberships.stream()
        .map(
            each ->
                Map.<String, Object>of(
                    "communityId", each.communityId(), "probability", each.probability()))
        .toList();
  }

  MembershipRow with(@Nullable Object itsKey) {
    return new MembershipRow(node, communityId, memberships, itsKey);
  }
}

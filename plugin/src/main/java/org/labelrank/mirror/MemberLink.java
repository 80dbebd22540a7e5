package org.labelrank.mirror;

import static org.labelrank.api.CommunityTable.NO_ID;

import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.write.Item;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;

/** A member's link to its finest community, by the member's node id. */
record MemberLink(Blueprint blueprint, Directory directory, CommunityNode communities)
    implements Item<OwnTransaction> {
  @Override
  public int write(OwnTransaction own, long nodeId) {
    try {
      Node node = Internals.node(own.tx(), nodeId);
      // A community node's links of this type, if any, lead to its parent.
      if (node == null
          || node.hasLabel(Stamp.MARKER)
          || directory.stands(own.tx(), nodeId) != NO_ID) return 0;
      return communities.link(own, node, blueprint.names.member(), blueprint.communityOf(nodeId));
    } catch (NotFoundException e) {
      return 0;
    }
  }
}

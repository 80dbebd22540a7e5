package org.labelrank.mirror;

import static org.labelrank.api.CommunityTable.NO_ID;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.labelrank.config.LinkShape;
import org.labelrank.config.OwnNames;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Scans;
import org.labelrank.work.Control;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;

/** Tells a model's links from its users', and those that it wants from those that it does not. */
record Links(Blueprint blueprint, Directory directory) {
  /** How many changes a link counts for: itself, and its mark. */
  static final int COST = 2;

  /** How many links of one node a write deletes at most. */
  static final int A_TURN = 1024;

  static boolean isKeptBy(Relationship link, String model) {
    return model.equals(link.getProperty(OwnNames.KEPT_BY, null));
  }

  /**
   * The community whose node should stand at this end of the link, going by the other end; or
   * NO_ID.
   */
  long target(Relationship link, long end) {
    boolean reverse = Internals.startId(link) == end;
    long from = reverse ? Internals.endId(link) : Internals.startId(link);
    long child = directory.id(from);
    if (!new LinkShape(link.getType().name(), reverse)
        .equals(child == NO_ID ? blueprint.names.member() : blueprint.names.parent())) return NO_ID;
    return child == NO_ID ? blueprint.communityOf(from) : blueprint.parentOf(child);
  }

  /** Whether it rightly leads to this node from a member or a child. */
  boolean leadsTo(Relationship link, long end) {
    return directory.node(target(link, end)) == end;
  }

  boolean isWanted(Relationship link) {
    return leadsTo(link, Internals.endId(link)) || leadsTo(link, Internals.startId(link));
  }

  /** The node's own links of this shape. There is one, but after a change of the schema. */
  List<Relationship> from(Node node, LinkShape shape) {
    // A stale entry of the directory can name a member, but a community's own write restores its
    // marker first.
    boolean community = node.hasLabel(Stamp.MARKER);
    try (Stream<Relationship> all =
        node
            .getRelationships(
                shape.reverse() ? Direction.INCOMING : Direction.OUTGOING,
                RelationshipType.withName(shape.type()))
            .stream()) {
      // The links of a community's members may have the same type and direction as its own.
      return all.filter(
              link ->
                  isKeptBy(link, blueprint.model)
                      && (!community || isCommunity(link.getOtherNode(node))))
          .limit(A_TURN)
          .toList();
    }
  }

  // A user may have removed the marker.
  private boolean isCommunity(Node node) {
    return directory.id(Internals.id(node)) != NO_ID || node.hasLabel(Stamp.MARKER);
  }

  /** Visits the node's links that the model keeps. */
  void forKept(Node node, Control control, Consumer<Relationship> action) {
    Scans.scan(
        node.getRelationships().iterator(),
        control,
        link -> {
          if (isKeptBy(link, blueprint.model)) action.accept(link);
        });
  }
}

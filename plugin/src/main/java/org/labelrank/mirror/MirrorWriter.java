package org.labelrank.mirror;

import static java.util.Objects.requireNonNull;
import static org.labelrank.tracking.CommunityTable.NO_ID;
import static org.labelrank.write.WriteQueue.LOCKED;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.config.MirrorNames;
import org.labelrank.config.OwnNames;
import org.labelrank.graph.NodeIndex;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.tracking.CommunityTable;
import org.labelrank.tracking.Tracker;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;

/**
 * Makes one community node, or one member's link, agree with the model. It compares and changes
 * only what differs, so repeats do no harm. One thread uses it.
 */
final class MirrorWriter {
  private final Tracker tracker;
  private final Header header;
  private final String model;
  private final MirrorNames names;
  private final Directory directory;

  /** New community nodes that have yet to be linked to their parents. */
  final LongSet unfinished = new LongOpenHashSet();

  // The community nodes that the present transaction has checked or made.
  private final Long2ObjectOpenHashMap<Node> checked = new Long2ObjectOpenHashMap<>();
  private @Nullable OwnTransaction checkedIn;

  MirrorWriter(Tracker tracker, Header header, Directory directory) {
    this.tracker = tracker;
    this.header = header;
    this.directory = directory;
    model = header.definition().name();
    names = header.definition().mirror();
  }

  /** Whether the community should have a node. */
  boolean isWanted(long id) {
    return names.label() != null
        && tracker.ledger().levels().stream().anyMatch(level -> level.isShown(level.find(id)));
  }

  int writeCommunity(OwnTransaction own, long id) {
    if (!isWanted(id)) return 0;
    int level = tracker.ledger().levelOf(id);
    CommunityTable.Row row =
        tracker.ledger().level(level).row(tracker.ledger().level(level).find(id));
    Node node = lockedNode(own, id);
    if (node == null) return LOCKED;
    Stamp was = Stamp.of(node, model);
    Stamp stamp = new Stamp(model, header.createdAt(), id, requireNonNull(names.label()));
    if (was != null && !was.label().equals(stamp.label()))
      node.removeLabel(Label.label(was.label()));
    if (!node.hasLabel(Label.label(stamp.label()))) node.addLabel(Label.label(stamp.label()));
    Map<String, Object> present =
        node.getProperties(OwnNames.COMMUNITY_PROPERTIES.toArray(String[]::new));
    Map<String, Object> wanted =
        Map.of(
            OwnNames.STANDS_FOR,
            stamp.text(),
            "model",
            model,
            "id",
            id,
            "level",
            (long) level,
            "size",
            (long) row.size(),
            "changedVersion",
            row.changed(),
            "touchedVersion",
            row.touched(),
            "turnover",
            row.turnover());
    for (String key : OwnNames.COMMUNITY_PROPERTIES) {
      if (Objects.equals(present.get(key), wanted.get(key))) continue;
      if (wanted.containsKey(key)) node.setProperty(key, wanted.get(key));
      else node.removeProperty(key);
    }
    if (row.tenant() != null && !row.tenant().equals(node.getProperty("tenant", null)))
      node.setProperty("tenant", row.tenant());
    return link(own, node, names.parentType(), row.parent());
  }

  int writeMember(OwnTransaction own, long nodeId) {
    try {
      Node node = Internals.node(own.tx(), nodeId);
      // A community node's links of this type, if any, lead to its parent.
      if (node == null || node.hasLabel(Stamp.MARKER)) return 0;
      return link(own, node, names.memberType(), communityOf(nodeId));
    } catch (NotFoundException e) {
      return 0;
    }
  }

  /** The node's finest shown community, or NO_ID. */
  long communityOf(long nodeId) {
    int node = tracker.graph().nodes().indexOf(nodeId);
    long[] ids =
        node == NodeIndex.ABSENT || names.label() == null ? new long[0] : tracker.shownIds(node);
    return ids.length == 0 ? NO_ID : ids[ids.length - 1];
  }

  /** Leaves the node one link of this type, to that community, or none for NO_ID. */
  private int link(OwnTransaction own, Node from, @Nullable String type, long id) {
    if (type == null) return 0;
    if (!own.tryLock(Internals.id(from))) return LOCKED;
    Node to = id == NO_ID ? null : lockedNode(own, id);
    if (id != NO_ID && to == null) return LOCKED;
    boolean linked = to == null;
    for (Relationship link :
        from.getRelationships(Direction.OUTGOING, RelationshipType.withName(type)).stream()
            .toList()) {
      if (!Stamp.isKeptBy(link, model)) continue;
      if (!linked && link.getEndNode().equals(to)) linked = true;
      else if (!own.tryDelete(link)) return LOCKED;
    }
    if (linked || to == null) return 0;
    own.link(from, to, RelationshipType.withName(type)).setProperty(OwnNames.KEPT_BY, model);
    return 1;
  }

  /** The community's node, made if need be; null if another transaction holds it. */
  private @Nullable Node lockedNode(OwnTransaction own, long id) {
    if (checkedIn != own) checked.clear();
    checkedIn = own;
    Node node = checked.get(id);
    if (node != null) return node;
    long known = directory.node(id);
    if (known != Directory.ABSENT) {
      if (!own.tryLock(known)) return null;
      node = Internals.node(own.tx(), known);
    }
    Stamp stamp = Stamp.of(node, model);
    if (node != null && stamp != null && stamp.id() == id) {
      checked.put(id, node);
      return node;
    }
    node = own.createNode(Stamp.MARKER);
    node.setProperty(
        OwnNames.STANDS_FOR,
        new Stamp(model, header.createdAt(), id, requireNonNull(names.label())).text());
    directory.put(id, Internals.id(node));
    checked.put(id, node);
    // It is whole from its first commit on, except that a locked parent is linked later.
    if (writeCommunity(own, id) == LOCKED) unfinished.add(id);
    return node;
  }
}

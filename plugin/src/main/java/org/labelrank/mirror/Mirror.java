package org.labelrank.mirror;

import static org.labelrank.tracking.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Header;
import org.labelrank.config.MirrorNames;
import org.labelrank.config.OwnNames;
import org.labelrank.graph.NodeIndex;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.kernel.Scans;
import org.labelrank.kernel.Transactions;
import org.labelrank.options.Options;
import org.labelrank.read.Flags;
import org.labelrank.read.Notes;
import org.labelrank.tracking.Event;
import org.labelrank.tracking.LevelLedger;
import org.labelrank.tracking.Tracker;
import org.labelrank.work.Control;
import org.labelrank.write.WriteQueue;
import org.neo4j.graphdb.Direction;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;

/**
 * Lists what a model's community nodes and links owe to its communities. The updater's thread uses
 * it.
 */
public final class Mirror {
  private final GraphDatabaseService db;
  private final Tracker tracker;
  private final Header header;
  private final String model;
  private final Flags flags;
  private final Directory directory = new Directory();
  private final MirrorWriter writer;

  // By community id, node id, relationship id and node id.
  private final WriteQueue communities;
  private final WriteQueue members;
  private final WriteQueue strayLinks;
  private final WriteQueue endings;

  /** By community that ended: when, and its successor. */
  private final Long2ObjectOpenHashMap<long[]> ends = new Long2ObjectOpenHashMap<>(0);

  private volatile boolean surveyed;

  public Mirror(GraphDatabaseService db, Tracker tracker, Header header, Flags flags) {
    this.db = db;
    this.tracker = tracker;
    this.header = header;
    this.flags = flags;
    model = header.definition().name();
    writer = new MirrorWriter(tracker, header, directory);
    communities = new WriteQueue(db, false, writer::writeCommunity);
    members = new WriteQueue(db, false, writer::writeMember);
    strayLinks = new WriteQueue(db, false, this::deleteStray);
    endings = new WriteQueue(db, false, this::end);
    surveyed =
        !isOn() && Transactions.read(db, tx -> Internals.countNodes(tx, OwnNames.COMMUNITY)) == 0;
  }

  private boolean isOn() {
    return header.definition().mirror().label() != null;
  }

  /** In the order to write them, on one thread: endings are cheap once the members have left. */
  public List<WriteQueue> queues() {
    return List.of(communities, members, strayLinks, endings);
  }

  /** Whether it has yet to compare the database with the model. */
  public boolean needsSurvey() {
    return !surveyed;
  }

  /** Lists what is left over from earlier writes, and at first all that differs. */
  public void prepare(Control control) {
    if (!surveyed) Transactions.run(db, tx -> survey(tx, control));
    writer.unfinished.forEach(communities::add);
    writer.unfinished.clear();
    if (endings.size() + endings.refusedCount() == 0) {
      ends.clear();
      ends.trim(16);
    }
  }

  public boolean hasUnfinished() {
    return !writer.unfinished.isEmpty();
  }

  /** Follows a detect or an update. */
  public void follow(Tracker.Outcome outcome) {
    if (!isOn()) return;
    long version = tracker.ledger().summary().version();
    outcome
        .revisions()
        .ended()
        .forEach((id, successor) -> ends.put(id, new long[] {version, successor}));
    if (!surveyed) return;
    outcome.revisions().ended().keySet().forEach(this::revise);
    outcome.revisions().revised().forEach(this::revise);
    if (header.definition().mirror().memberType() == null) return;
    // Where small groups are hidden, a node's link goes to a level above.
    int from =
        header.definition().granularity().minCommunitySize() > 1 ? 0 : outcome.renamed().size() - 1;
    for (IntList renamed : outcome.renamed().subList(from, outcome.renamed().size()))
      renamed.forEach(node -> members.add(tracker.graph().nodes().id(node)));
  }

  /** Follows users' writes to community nodes and links, and the nodes that left the scope. */
  public void follow(Transaction tx, Notes notes, LongList left) {
    if (!isOn() || !surveyed) return;
    left.forEach(members::add);
    for (long nodeId : notes.mirrored) {
      long id = directory.id(nodeId);
      Node node = Internals.node(tx, nodeId);
      Stamp stamp = Stamp.of(node, model);
      if (id != NO_ID && (stamp == null || stamp.id() != id)) {
        directory.remove(id);
        if (node != null) relinkAround(node);
      }
      if (id != NO_ID) revise(id);
      if (node != null && stamp != null && stamp.id() != id) adopt(node, stamp);
      if (stamp == null) members.add(nodeId);
    }
  }

  private void relinkAround(Node former) {
    Scans.scan(
        former.getRelationships().iterator(),
        Control.NONE,
        link -> {
          if (!Stamp.isKeptBy(link, model)) return;
          strayLinks.add(Internals.id(link));
          members.add(Internals.startId(link));
          revise(directory.id(Internals.startId(link)));
        });
  }

  private void revise(long id) {
    if (writer.isWanted(id)) communities.add(id);
    else if (directory.node(id) != Directory.ABSENT) endings.add(directory.node(id));
    if (tracker.ledger().levelOf(id) < 0) directory.remove(id);
  }

  /** Takes a node for its community, unless that has one, or is none of this model's. */
  private void adopt(Node node, Stamp stamp) {
    int level = tracker.ledger().levelOf(stamp.id());
    // Seeds carry the communities of a dropped model over.
    boolean seeded =
        header.definition().seedProperty() != null
            && level == 0
            && !Stamp.isRetired(node)
            && Objects.equals(Options.wholeNumber(node.getProperty("level", null)), 0L);
    if (isOn()
        && level >= 0
        && (stamp.generation() == header.createdAt() || seeded)
        && directory.node(stamp.id()) == Directory.ABSENT) {
      directory.put(stamp.id(), Internals.id(node));
      revise(stamp.id());
    } else if (!Stamp.isRetired(node)) {
      endings.add(Internals.id(node));
    }
  }

  private void survey(Transaction tx, Control control) {
    control.progress("comparing community nodes", 0);
    // A retired copy must not come before the node that is in use.
    for (boolean retired : new boolean[] {false, true})
      Stamp.forAll(
          tx,
          model,
          control,
          (node, stamp) -> {
            if (Stamp.isRetired(node) == retired) adopt(node, stamp);
          });
    BitSet linked = new BitSet();
    Stamp.forAll(
        tx,
        model,
        control,
        (node, stamp) ->
            Scans.scan(
                node.getRelationships(Direction.INCOMING).iterator(),
                control,
                link -> surveyLink(link, linked)));
    NodeIndex nodes = tracker.graph().nodes();
    for (int node = nodes.bound() - 1;
        isOn() && header.definition().mirror().memberType() != null && node >= 0;
        node--) {
      if (!linked.get(node) && nodes.exists(node) && tracker.shownIds(node).length > 0)
        members.add(nodes.id(node));
    }
    for (LevelLedger level : tracker.ledger().levels()) {
      for (int c = 0; isOn() && c < level.partition().bound(); c++) {
        if (level.isShown(c)) communities.add(level.id(c));
      }
    }
    flags.followCommunityNodes(node -> directory.id(node) != NO_ID);
    surveyed = true;
  }

  private void surveyLink(Relationship link, BitSet linked) {
    if (!Stamp.isKeptBy(link, model)) return;
    MirrorNames names = header.definition().mirror();
    long start = Internals.startId(link);
    boolean fromChild = link.getStartNode().hasLabel(Stamp.MARKER);
    if (!isOn()
        || !link.getType().name().equals(fromChild ? names.parentType() : names.memberType())) {
      strayLinks.add(Internals.id(link));
    } else if (!fromChild) {
      int node = tracker.graph().nodes().indexOf(start);
      if (node != NodeIndex.ABSENT
          && !linked.get(node)
          && directory.node(writer.communityOf(start)) == Internals.endId(link)) linked.set(node);
      else members.add(start);
    }
  }

  private int deleteStray(OwnTransaction own, long id) {
    try {
      Relationship link = Internals.relationship(own.tx(), id);
      return !Stamp.isKeptBy(link, model) || own.tryDelete(link) ? 0 : WriteQueue.LOCKED;
    } catch (NotFoundException e) {
      return 0;
    }
  }

  private int end(OwnTransaction own, long nodeId) {
    Stamp stamp = Stamp.of(Internals.node(own.tx(), nodeId), model);
    if (stamp == null || (directory.id(nodeId) == stamp.id() && writer.isWanted(stamp.id())))
      return 0;
    long[] end =
        stamp.generation() != header.createdAt()
            ? null
            : ends.containsKey(stamp.id()) ? ends.get(stamp.id()) : fromTheEvents(stamp.id());
    if (end == null) end = new long[] {tracker.ledger().summary().version(), NO_ID};
    return Retirement.of(header.definition()).end(own, nodeId, end[0], end[1]);
  }

  /** After a crash, only the log knows. */
  private long @Nullable [] fromTheEvents(long id) {
    return tracker.ledger().levels().stream()
        .flatMap(level -> level.events().after(0).entries().stream())
        .filter(
            event ->
                event.type() != Event.Type.SPLIT
                    && event.fromIds().contains(id)
                    && !event.toIds().contains(id))
        .map(
            event ->
                new long[] {
                  event.version(), event.toIds().isEmpty() ? NO_ID : event.toIds().get(0)
                })
        .findFirst()
        .orElse(null);
  }

  /** For any thread: the nodes of these communities, as far as they have one. */
  public Map<Long, Node> nodes(Transaction tx, Set<Long> ids) {
    Map<Long, Node> found = new HashMap<>();
    BiConsumer<Node, Stamp> take =
        (node, stamp) -> {
          if (ids.contains(stamp.id())
              && stamp.generation() == header.createdAt()
              && !Stamp.isRetired(node)) found.put(stamp.id(), node);
        };
    if (!surveyed) Stamp.forAll(tx, model, Control.NONE, take);
    for (long id : ids) {
      Node node =
          directory.node(id) == Directory.ABSENT ? null : Internals.node(tx, directory.node(id));
      Stamp stamp = Stamp.of(node, model);
      if (node != null && stamp != null) take.accept(node, stamp);
    }
    return found;
  }

  public long bytes() {
    return directory.bytes();
  }
}

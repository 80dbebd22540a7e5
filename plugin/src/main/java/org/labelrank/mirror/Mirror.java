package org.labelrank.mirror;

import static java.util.Objects.requireNonNull;
import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.View;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.OwnTransaction;
import org.labelrank.read.Inbox;
import org.labelrank.read.Notes;
import org.labelrank.work.Control;
import org.labelrank.write.Owed;
import org.labelrank.write.Scheduler;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/**
 * Lists the community nodes and links that may be behind the model. The updater's thread uses it.
 */
public final class Mirror {
  private final View view;
  private final Inbox inbox;
  private final Blueprint blueprint;
  private final Directory directory;
  private final Links links;
  private final Owed<OwnTransaction> communities;
  private final Owed<OwnTransaction> members;
  private final Owed<OwnTransaction> leftovers;
  private volatile boolean compared;

  public Mirror(
      Scheduler<OwnTransaction> scheduler,
      View view,
      Header header,
      Inbox inbox,
      boolean anyMarked) {
    this.view = view;
    this.inbox = inbox;
    blueprint = new Blueprint(header, view, () -> view.summary(0).version());
    directory =
        new Directory(blueprint.model, node -> inbox.hasOverflowed() || inbox.wasDeleted(node));
    links = new Links(blueprint, directory);
    CommunityNode nodes = new CommunityNode(blueprint, directory, this::revise);
    communities = scheduler.register(nodes);
    members = scheduler.register(new MemberLink(blueprint, directory, nodes));
    leftovers = scheduler.register(new Leftovers(blueprint, directory, this::tidy));
    compared = !isOn() && !anyMarked;
  }

  /** Lists all of a model's nodes, as if it wanted none. */
  public static Owed<OwnTransaction> endAll(
      Scheduler<OwnTransaction> scheduler,
      Transaction tx,
      Header header,
      long version,
      Control control) {
    Blueprint nothing = new Blueprint(header, null, () -> version);
    AtomicReference<Owed<OwnTransaction>> all = new AtomicReference<>();
    Owed<OwnTransaction> owed =
        scheduler.register(
            new Leftovers(
                nothing,
                new Directory(nothing.model, any -> false),
                node -> requireNonNull(all.get()).add(node)));
    all.set(owed);
    Stamp.forAll(tx, nothing.model, control, (node, stamp) -> owed.add(Internals.id(node)));
    return owed;
  }

  private boolean isOn() {
    return blueprint.names.label() != null;
  }

  /** Whether it has yet to {@link #compare} the database with the model. */
  public boolean needsComparing() {
    return !compared;
  }

  /** Follows a detect or an update. */
  public void follow(Outcome outcome) {
    if (!isOn()) return;
    if (compared && leftovers.isEmpty()) {
      blueprint.ends.clear();
      blueprint.ends.trim(16);
    }
    long version = view.summary(0).version();
    outcome
        .revisions()
        .ended()
        .forEach((id, successor) -> blueprint.ends.put(id, new Blueprint.End(version, successor)));
    if (!compared) return;
    outcome.revisions().ended().keySet().forEach(this::revise);
    // The last listed is written first, and a parent should be there before its children.
    LongList revised = outcome.revisions().revised();
    for (int i = revised.size() - 1; i >= 0; i--) revise(revised.getLong(i));
    // Where small groups are hidden, a node's link goes to a level above.
    Definition definition = blueprint.header.definition();
    int from =
        definition.granularity().minCommunitySize() > 1
                || !definition.projection().memberLabels().isEmpty()
            ? 0
            : view.levels() - 1;
    for (int level = from; level < view.levels(); level++)
      outcome.renamed(level).forEach(this::relink);
  }

  /** Follows users' writes to community nodes and links. It comes before the notes are read. */
  public void follow(Transaction tx, Notes notes) {
    if (!isOn() || !compared) return;
    notes.deleted.forEach(node -> directory.setRetired(node, false));
    LongSet noted = new LongLinkedOpenHashSet(notes.mirrored);
    notes.deleted.longStream().filter(node -> directory.id(node) != NO_ID).forEach(noted::add);
    for (long nodeId : noted.toLongArray()) {
      long id = directory.id(nodeId);
      if (directory.stands(tx, nodeId) == NO_ID) directory.remove(id);
      if (id != NO_ID) revise(id);
      Node node = Internals.node(tx, nodeId);
      Stamp stamp = Stamp.of(node, blueprint.model);
      // Without its marker label, a community's node would pass for a new member.
      if (directory.id(nodeId) != NO_ID) inbox.keepOutOfScope(nodeId);
      else if (node != null && stamp != null) adopt(node, stamp);
      else relink(nodeId);
    }
  }

  /** The node's link may be wrong. */
  public void relink(long nodeId) {
    if (isOn() && blueprint.names.member() != null) members.add(nodeId);
  }

  private void tidy(long nodeId) {
    leftovers.add(nodeId);
  }

  private void revise(long id) {
    if (blueprint.row(id) != null) communities.add(id);
    else if (directory.node(id) != Directory.ABSENT) tidy(directory.node(id));
  }

  /** Takes a node for its community, unless that has one, or is none of this model's. */
  private void adopt(Node node, Stamp stamp) {
    if (stamp.mayStandFor(blueprint.header, blueprint.level(stamp.id()), Stamp.isRetired(node))
        && claim(stamp.id(), node)) return;
    directory.setRetired(Internals.id(node), true);
    if (blueprint.mayReturn(stamp)) directory.keep(stamp.id(), Internals.id(node));
    if (!Stamp.isRetired(node)
        || !node.getProperty("size", 0L).equals(0L)
        || !blueprint.retired(stamp).equals(stamp)
        || (!node.hasProperty("successorId") && blueprint.endOf(stamp).successor() != NO_ID))
      tidy(Internals.id(node));
  }

  private boolean claim(long id, Node node) {
    if (blueprint.level(id) < 0 || directory.node(id) != Directory.ABSENT) return false;
    directory.put(id, Internals.id(node));
    revise(id);
    return true;
  }

  /** Finds the model's nodes, and lists all that may differ. */
  public void compare(Transaction tx, Control control) {
    control.progress("comparing community nodes", 0);
    List<Node> wiped = new ArrayList<>();
    // A retired copy must not come before the node that is in use.
    for (boolean retired : new boolean[] {false, true})
      Stamp.forAll(
          tx,
          blueprint.model,
          control,
          (node, stamp) -> {
            if (stamp == null) wiped.add(node);
            else if (Stamp.isRetired(node) == retired) adopt(node, stamp);
          });
    // Members tell their groups' nodes, and those then tell their parents'.
    for (int level = 0; level < view.levels(); level++) {
      for (Node node : wiped) {
        if (directory.id(Internals.id(node)) == NO_ID) claim(toldByLinks(node, control), node);
      }
    }

    LongSet linked = new LongOpenHashSet();
    Stamp.forAll(
        tx,
        blueprint.model,
        control,
        (node, stamp) ->
            links.forKept(
                node,
                control,
                link -> {
                  long from = Internals.id(link.getOtherNode(node));
                  if (!links.isWanted(link)) tidy(Internals.id(node));
                  else if (links.leadsTo(link, Internals.id(node)) && !linked.add(from))
                    relink(from);
                }));
    if (isOn()) {
      view.nodesBackwards()
          .filter(node -> !linked.contains(node) && blueprint.communityOf(node) != NO_ID)
          .forEach(this::relink);
      for (int level = view.levels() - 1; level >= 0; level--)
        view.communities(level).forEach(communities::add);
    }
    inbox.followCommunityNodes(directory::watches);
    compared = true;
  }

  /** The community that over half of the links to the node should lead to, or NO_ID. */
  private long toldByLinks(Node node, Control control) {
    Long2IntOpenHashMap votes = new Long2IntOpenHashMap();
    links.forKept(
        node,
        control,
        link -> {
          votes.addTo(links.target(link, Internals.id(node)), 1);
        });
    votes.remove(NO_ID);
    long all = votes.values().intStream().sum();
    return votes
        .keySet()
        .longStream()
        .filter(id -> 2L * votes.get(id) > all)
        .findAny()
        .orElse(NO_ID);
  }

  /** For any thread: the nodes of these communities, as far as they have one. */
  public Map<Long, Node> nodes(Transaction tx, Set<Long> ids) {
    Map<Long, Node> found = new HashMap<>();
    if (!compared)
      Stamp.forAll(
          tx,
          blueprint.model,
          Control.NONE,
          (node, stamp) -> {
            if (stamp != null
                && ids.contains(stamp.id())
                && stamp.generation() == blueprint.header.createdAt()
                && !Stamp.isRetired(node)) found.put(stamp.id(), node);
          });
    ids.forEach(id -> found.computeIfAbsent(id, any -> directory.find(tx, id)));
    return found;
  }

  public Optional<String> refusal() {
    return communities
        .refusal(id -> "The node of community " + id + Owed.RETRIED)
        .or(() -> members.refusal(id -> "A member's link" + Owed.RETRIED))
        .or(() -> leftovers.refusal(id -> "An ended community's node" + Owed.RETRIED));
  }

  public long bytes() {
    return directory.bytes();
  }
}

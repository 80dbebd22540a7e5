package org.labelrank.engine;

import static org.labelrank.api.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.labelrank.alerts.HubAlerts;
import org.labelrank.api.Alert;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.Event;
import org.labelrank.api.Fate;
import org.labelrank.api.Series;
import org.labelrank.api.Summary;
import org.labelrank.decisions.Enforcer;
import org.labelrank.figures.FigureValues;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Identities;
import org.labelrank.graph.NodeIndex;
import org.labelrank.ids.LevelIds;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;
import org.labelrank.view.Communities;

/** Reads an engine. Many threads may do so at once, while none changes it. */
public final class View {
  /** Stands for no node id, and for no identity. */
  public static final long NOBODY = Identities.NOBODY;

  private final Engine engine;
  private final Ledger ledger;
  private final Graph graph;
  private final NodeIndex nodes;

  View(Engine engine, Graph graph, Ledger ledger) {
    this.engine = engine;
    this.graph = graph;
    this.ledger = ledger;
    nodes = graph.nodes();
  }

  /** For this package, and for tests that look inside. */
  public Graph graph() {
    return graph;
  }

  /** For tests that look inside. */
  public Communities level(int level) {
    return ids(level);
  }

  LevelIds ids(int level) {
    return ledger.ids(level);
  }

  Engine engine() {
    return engine;
  }

  public int nodeCount() {
    return nodes.count();
  }

  /** Twice the links, without those of a node to itself. */
  public long linkEnds() {
    return graph.rows().entries();
  }

  /** The node's key if it holds one, and otherwise its node id. */
  public long identity(long node) {
    return slot(node) == NodeIndex.ABSENT ? node : graph.identities().of(slot(node));
  }

  /** The node's key, even if another holds it; or {@link Traits#NO_KEY}. */
  public long keyOf(long node) {
    return slot(node) == NodeIndex.ABSENT ? Traits.NO_KEY : graph.identities().key(slot(node));
  }

  /** The id of the node with this identity, or NOBODY. It is safe while the engine changes. */
  public long nodeOf(long identity) {
    return graph.identities().nodeIdOf(identity);
  }

  /** It is safe while the engine changes. */
  public boolean contains(long node) {
    return nodes.contains(node);
  }

  /**
   * A small number for the node while it exists, or {@link BulkLoad#ABSENT}. After a load it is the
   * node's place. Tables with an entry for each link save memory by it.
   */
  public int slot(long node) {
    return nodes.indexOf(node);
  }

  /** Negative if no node has the slot. */
  public long idAt(int slot) {
    return nodes.id(slot);
  }

  /** The ids of all nodes. It can be followed across changes. */
  public LongStream nodes() {
    return IntStream.range(0, nodes.bound()).mapToLong(nodes::id).filter(id -> id >= 0);
  }

  /** The same, last first. */
  public LongStream nodesBackwards() {
    int last = nodes.bound() - 1;
    return IntStream.rangeClosed(0, last).mapToLong(i -> nodes.id(last - i)).filter(id -> id >= 0);
  }

  /** The nodes that wait for an update, and how many those are with the removed ones. */
  public LongStream flagged() {
    return Arrays.stream(engine.changes.nodes()).mapToLong(nodes::id).filter(id -> id >= 0);
  }

  public int flaggedCount() {
    return engine.changes.count();
  }

  /** Of a present node. */
  public LongStream neighbours(long node) {
    return Arrays.stream(graph.neighbours(slot(node))).mapToLong(nodes::id);
  }

  /** The nodes that a present node has a decision with. */
  public LongStream decided(long node) {
    return Arrays.stream(graph.decisions().others(slot(node), ~0)).mapToLong(nodes::id);
  }

  /** Whether the node has too many neighbours for its links to count. */
  public boolean isHub(long node) {
    return engine.hubs != null && slot(node) != NodeIndex.ABSENT && engine.hubs.isHub(slot(node));
  }

  /** Only under a variant whose updates drift from a fresh run. */
  public boolean hasDoubledSinceAWholeRun() {
    double before = engine.variant.drift().weight();
    return before > 0 && ids(0).partition().sums().totalWeight() >= 2 * before;
  }

  /** How many pairs that should be together are not. */
  public int lostDecisions() {
    Enforcer enforcer = engine.finestEnforcer();
    return enforcer == null ? 0 : enforcer.lost().size();
  }

  /** The ids of one such pair, or none. */
  public List<Long> lostDecision() {
    Enforcer enforcer = engine.finestEnforcer();
    if (enforcer == null || enforcer.lost().isEmpty()) return List.of();
    long pair = enforcer.lost().iterator().nextLong();
    return List.of(idAt(SharedMembers.from(pair)), idAt(SharedMembers.to(pair)));
  }

  public boolean hasHubs() {
    return engine.hubs != null && engine.hubs.hubs().findAny().isPresent();
  }

  /** Null if the node is absent, or the graph is not divided. */
  public @Nullable Object tenantOf(long node) {
    return slot(node) == NodeIndex.ABSENT ? null : graph.tenants().keyOf(slot(node));
  }

  public boolean hasTenant(Object tenant) {
    return graph.tenants().has(tenant);
  }

  /** At least as many as there are. */
  public int tenantBound() {
    return graph.tenants().bound();
  }

  /** The node's community, shown or not; or NO_ID. */
  public long idOf(long node, int level) {
    return slot(node) == NodeIndex.ABSENT ? NO_ID : ids(level).id(ids(level).of(slot(node)));
  }

  public long finestIdOf(long node) {
    return idOf(node, levels() - 1);
  }

  /** Coarsest first, down to the last level at which the node's community is shown. */
  public long[] shownIds(long node) {
    int slot = slot(node);
    long[] shown = new long[slot == NodeIndex.ABSENT ? 0 : levels()];
    for (int level = 0; level < shown.length; level++) {
      shown[level] = ids(level).writtenId(ids(level).of(slot));
      if (shown[level] == NO_ID) return Arrays.copyOf(shown, level);
    }
    return shown;
  }

  /** Where the node stands as of the last version. */
  public Standing standing(long node) {
    return slot(node) == NodeIndex.ABSENT
        ? Standing.ABSENT
        : Standing.of(shownIds(node), tenantOf(node), graph.isCounted(slot(node)));
  }

  /** The moves that would put every node where it stands, from nowhere. */
  public Stream<Move> standings() {
    Partition finest = ids(levels() - 1).partition();
    // After a load, a node may know its community and not yet its group.
    Stream<IntList> ungrouped =
        IntStream.range(0, levels() == 1 ? 0 : nodes.bound())
            .filter(node -> nodes.exists(node) && finest.of(node) == NONE)
            .mapToObj(IntList::of);
    return Stream.concat(
            IntStream.range(0, finest.bound())
                .boxed()
                .<IntList>mapMulti(
                    (c, sink) -> {
                      IntList members = new IntArrayList(finest.countedSize(c));
                      IntList others = new IntArrayList(0);
                      finest.forMembers(
                          c, node -> (graph.isCounted(node) ? members : others).add(node));
                      if (!members.isEmpty()) sink.accept(members);
                      if (!others.isEmpty()) sink.accept(others);
                    }),
            ungrouped)
        .map(this::arrival)
        .filter(move -> !move.to().isAbsent());
  }

  private Move arrival(IntList alike) {
    long[] ids = new long[alike.size()];
    for (int i = 0; i < ids.length; i++) ids[i] = idAt(alike.getInt(i));
    long[] identities =
        graph.identities().keylessCount() == nodes.count()
            ? ids
            : alike.intStream().mapToLong(graph.identities()::of).toArray();
    return new Move(
        Standing.ABSENT,
        standing(ids[0]),
        false,
        LongArrayList.wrap(ids),
        LongArrayList.wrap(identities));
  }

  /** The node's own community, then the others, most probable first. Empty if it is not shown. */
  public List<Membership> memberships(long node, int level, Overlap rule) {
    return slot(node) == NodeIndex.ABSENT ? List.of() : rule.memberships(engine, level, slot(node));
  }

  public int levels() {
    return ledger.levels().size();
  }

  public Summary summary(int level) {
    return ledger.level(level).summary();
  }

  public List<Long> communityCounts() {
    return ledger.levels().stream().map(level -> (long) level.summary().communityCount()).toList();
  }

  /** No id from this one on has been issued. */
  public long nextId() {
    return ledger.fates().nextId();
  }

  /** No later version has been issued. */
  public long issuedVersion() {
    return ledger.issued();
  }

  /** What has become of an id that was issued. */
  public Fate fateOf(long id) {
    return ledger.fateOf(id);
  }

  /** The id that an ended one merged into directly, or NO_ID. */
  public long mergedInto(long id) {
    return ledger.fates().mergedInto(id);
  }

  /** Of a community that exists, shown or not. */
  public CommunityTable.Row row(long id) {
    LevelIds level = ids(levelOf(id));
    return level.row(level.find(id));
  }

  /** Of a community that exists, shown or not; or -1. */
  public int levelOf(long id) {
    return ledger.levelOf(id);
  }

  /** Of a community that exists, shown or not. */
  public FigureValues figures(long id) {
    LevelIds level = ids(levelOf(id));
    return level.figures(level.find(id));
  }

  /**
   * Whether the node is still the one that an alert of a hub means, and not another with its node
   * id.
   */
  public boolean isNodeOf(Alert alert) {
    return alert.node() != Alert.NO_NODE
        && alert.level() < levels()
        && HubAlerts.isNodeOf(
            alert, graph.identities().find(alert.node()), ledger.level(alert.level()).marks);
  }

  /** Null unless the community is shown. */
  public CommunityTable.@Nullable Row community(long id) {
    for (LevelLedger level : ledger.levels()) {
      int c = level.ids.find(id);
      if (level.ids.isShown(c)) return level.ids.row(c);
    }
    return null;
  }

  /** How many shown communities of the next level lie in this one, which must exist. */
  public int childCount(long id) {
    int below = levelOf(id) + 1;
    return below == levels() ? 0 : ids(below).countWithin(id);
  }

  /** The ids of a level's shown communities. */
  public LongStream communities(int level) {
    LevelIds rows = ids(level);
    return IntStream.range(0, rows.partition().bound()).filter(rows::isShown).mapToLong(rows::id);
  }

  public Series.Slice<Event> events(int level, long since) {
    return ledger.level(level).events.after(since);
  }

  /** The alerts after this sequence. */
  public Series.Slice<Alert> alerts(long after) {
    return ledger.alerts().after(after);
  }

  /** No later sequence has been issued. */
  public long lastAlert() {
    return ledger.alerts().last();
  }

  /** The latest version in the history or the events whose time passes the test, or 0. */
  public long lastListedVersion(LongPredicate time) {
    return LongStream.concat(
            history(0, 0).entries().stream()
                .filter(point -> time.test(point.time()))
                .mapToLong(Summary::version),
            IntStream.range(0, levels())
                .boxed()
                .flatMap(level -> events(level, 0).entries().stream())
                .filter(event -> time.test(event.time()))
                .mapToLong(Event::version))
        .max()
        .orElse(0);
  }

  public Series.Slice<Summary> history(int level, long since) {
    return ledger.level(level).history.after(since);
  }
}

package org.labelrank.recovery;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.ints.IntArraySet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.labelrank.config.Columns;
import org.labelrank.config.Definition;
import org.labelrank.engine.Ancestry;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Traits;
import org.labelrank.engine.View;
import org.labelrank.write.CarriedValues;
import org.labelrank.write.Ownership;
import org.labelrank.write.SavedMap;

/**
 * Works out, during a load, whose values the nodes carry, after writes that no listener saw. Keys
 * and the roster settle most of them. For the rest, node ids are only a hint, since a copy of the
 * database has others. In doubt, a value is the user's.
 */
final class Recognition {
  private final Ownership before;
  private final Ownership after = new Ownership();
  private final Definition definition;

  private final LongSet signatures = new LongOpenHashSet();
  private final IntSet keptSets = new IntArraySet();

  private final Ancestry lineage;

  /** By community: how many members have been found. */
  private final Long2IntOpenHashMap found = new Long2IntOpenHashMap();

  private final Long2ObjectOpenHashMap<CarriedValues> undecided = new Long2ObjectOpenHashMap<>();
  private final LongList unfinished = new LongArrayList();

  private final LongSet replaced = new LongOpenHashSet();

  /** By node id: the finest community of each node whose values will not tell it. */
  private final Long2LongMap places = new Long2LongLinkedOpenHashMap(0);

  private final Roster roster;
  private final KeyHolders holders;

  /** A detect that may replace users' values has not written all nodes. */
  private final boolean overwriting;

  Recognition(
      Ownership before,
      Definition definition,
      Checkpoint stored,
      Roster roster,
      boolean overwriting) {
    this.roster = roster;
    holders = new KeyHolders(roster);
    this.overwriting = overwriting;
    this.before = before;
    this.definition = definition;

    before
        .keptNodes()
        .forEach(
            node -> {
              signatures.add(before.kept.get(node));
              keptSets.add(before.keptOn(node));
            });
    before
        .labelSets
        .keys()
        .longStream()
        .filter(key -> key != Ownership.ANY_LABELS)
        .forEach(key -> after.learn((int) key));
    lineage = new Ancestry(stored);
  }

  /** Returns the finest community to start from, as far as that is certain yet. */
  long judge(long nodeId, long key, CarriedValues values) {
    long id = Traits.isKey(key) ? NO_ID : asLogged(nodeId, values);
    return id != NO_ID ? id : judgeUnderLock(nodeId, key, values);
  }

  /**
   * The finest community of a node that carries just what the roster says, or NO_ID. Nearly all do,
   * and they need no lock.
   */
  private long asLogged(long nodeId, CarriedValues values) {
    LongList ids = roster.of(nodeId).ids();
    if (ids.size() != definition.levels()
        || before.kept.get(nodeId) != SavedMap.ABSENT
        || before.labelSets.get(Integer.toUnsignedLong(values.labels())) == SavedMap.ABSENT
        || values.id() != ids.getLong(0)) return NO_ID;
    long id = ids.getLong(ids.size() - 1);
    long[] line = lineage.of(id);
    return shown(line).length == line.length && carries(values, 0, line, line.length) ? id : NO_ID;
  }

  private synchronized long judgeUnderLock(long nodeId, long key, CarriedValues values) {
    if (!Traits.isKey(key) || !isMember(key)) return judgeByNodeId(nodeId, values);
    return holders.claim(nodeId, key, values) ? judgeByKey(nodeId, key, values) : NO_ID;
  }

  private boolean isMember(long identity) {
    return roster.lists(identity) || before.places.get(identity) != NO_ID;
  }

  private long judgeByKey(long nodeId, long key, CarriedValues values) {
    if (isMember(nodeId)) replaced.add(nodeId);
    long signature = before.kept.get(nodeId);
    if (signature == SavedMap.ABSENT || !values.resembles(signature))
      signature = keptSignature(values);
    int kept =
        signature != SavedMap.ABSENT
            ? CarriedValues.properties(signature) & values.present()
            : overwriting
                ? 0
                : roster.vouchesFor(key, values.id()) ? values.odd() : before.brought(values);
    return settle(nodeId, values, kept, logged(key));
  }

  private long judgeByNodeId(long nodeId, CarriedValues values) {
    long signature = before.kept.get(nodeId);
    if (signature != SavedMap.ABSENT && values.resembles(signature))
      return settle(
          nodeId, values, before.keptOn(nodeId) & values.present(), before.places.get(nodeId));
    boolean listed = roster.lists(nodeId);
    boolean vouched = roster.vouchesFor(nodeId, values.id());
    if (listed && !vouched) replaced.add(nodeId);

    if (overwriting || (vouched && (listed || values.odd() == 0)))
      return settle(nodeId, values, 0, logged(nodeId));
    if (before.brought(values) == 0 && keptSignature(values) == SavedMap.ABSENT)
      return settle(nodeId, values, 0, finest(nodeId, values));
    undecided.put(nodeId, values);
    return NO_ID;
  }

  /** The finest community by the roster, which lacks those that are too small to be shown. */
  private long logged(long member) {
    LongList ids = roster.of(member).ids();
    if (ids.size() == definition.levels()) return ids.getLong(ids.size() - 1);
    return before.places.get(member) != NO_ID
        ? before.places.get(member)
        : roster.of(member).communityId();
  }

  /** The node ids whose nodes are not those that the roster means. */
  LongSet replaced() {
    return replaced;
  }

  /** Whether the journal has a node id that is no longer its member's. */
  boolean anyRenumbered() {
    return holders.anyRenumbered() || !replaced.isEmpty();
  }

  /**
   * What a member of the journal is called in the graph. One that is absent keeps its identity,
   * unless a stranger has that.
   */
  long identityNow(long member, BulkLoad graph) {
    if (!Traits.isKey(member) && (!roster.isAtHome() || replaced.contains(member)))
      return View.NOBODY;
    long node = Traits.isKey(member) ? holders.nodeOf(member) : member;
    int place = node == View.NOBODY ? BulkLoad.ABSENT : graph.placeOf(node);
    return place == BulkLoad.ABSENT ? member : graph.identity(place);
  }

  /** Decides the rest, and fills in their communities, by place. */
  Ownership finish(BulkLoad graph, long[] ids) {
    for (KeyHolders.Claim claim : holders.takeWaiting()) {
      long node = claim.node();
      // A duplicate, or a node that has been given the key, stays the member that it was.
      boolean stays = roster.lists(node) && roster.vouchesFor(node, claim.values().id());
      ids[graph.placeOf(node)] =
          !stays && holders.grant(claim)
              ? judgeByKey(node, claim.key(), claim.values())
              : judgeByNodeId(node, claim.values());
    }
    graph.preferHolders(place -> holders.nodeOf(graph.traits(place).key()) == graph.id(place));
    settleUndecided(graph, ids);
    // A paused model waits for the keys that are absent.
    before
        .places
        .keys()
        .longStream()
        .filter(member -> Traits.isKey(member) && holders.nodeOf(member) == View.NOBODY)
        .forEach(member -> after.places.put(member, before.places.get(member)));
    places.forEach((node, id) -> after.places.put(graph.identity(graph.placeOf(node)), id));
    return after;
  }

  private void settleUndecided(BulkLoad graph, long[] ids) {

    if (undecided.isEmpty()) return;
    for (long id : ids) count(id);
    // Kept nodes that were not found under their ids may be here under others.
    Long2ObjectOpenHashMap<LongArrayList> displaced = new Long2ObjectOpenHashMap<>();
    before
        .keptNodes()
        .longStream()
        .filter(node -> after.keptOn(node) == 0)
        .forEach(
            node ->
                displaced
                    .computeIfAbsent(before.kept.get(node), s -> new LongArrayList())
                    .add(before.places.get(node)));
    Long2LongOpenHashMap claimed = new Long2LongOpenHashMap();
    Long2IntOpenHashMap claims = new Long2IntOpenHashMap();
    long[] inOrder = undecided.keySet().longStream().sorted().toArray();
    for (long nodeId : inOrder) {
      CarriedValues values = undecided.get(nodeId);
      int node = graph.placeOf(nodeId);
      long signature = keptSignature(values);
      LongArrayList left = displaced.get(signature);
      if (left != null) {
        ids[node] =
            settle(
                nodeId,
                values,
                CarriedValues.properties(signature),
                left.isEmpty() ? NO_ID : left.popLong());
        count(ids[node]);
      } else if (before.brought(values) == 0) {
        ids[node] = settle(nodeId, values, 0, finest(nodeId, values));
        count(ids[node]);
      } else {
        claimed.put(
            nodeId,
            values.id() != NO_ID
                ? finest(nodeId, values)
                : before.knows(values.labels()) ? beside(graph, ids, node) : NO_ID);
        claims.addTo(claimed.get(nodeId), 1);
      }
    }
    // A community that lacks just so many members had them relabelled, or edited by hand.
    LongSet roomy =
        LongOpenHashSet.toSet(
            claims
                .keySet()
                .longStream()
                .filter(id -> id != NO_ID && claims.get(id) <= missing(id)));
    for (long nodeId : Arrays.stream(inOrder).filter(claimed::containsKey).toArray()) {
      CarriedValues values = undecided.get(nodeId);
      boolean ours = roomy.contains(claimed.get(nodeId));
      ids[graph.placeOf(nodeId)] =
          settle(
              nodeId,
              values,
              ours ? 0 : before.brought(values),
              ours ? claimed.get(nodeId) : NO_ID);
    }
  }

  /** The nodes on which one of the model's values is absent or wrong. */
  LongList unfinished() {
    return unfinished;
  }

  private long finest(long nodeId, CarriedValues values) {
    if (lineage.level(values.groupId()) > 0) return values.groupId();
    long hint = before.places.get(nodeId);
    // A hint holds only if it agrees with what the node does show.
    if (hint != NO_ID
        && Objects.equals(
            definition
                .columns()
                .value(Columns.Kind.COMMUNITY, shown(lineage.of(hint)), 1, List.of()),
            values.id() == NO_ID ? null : values.id())) return hint;
    return lineage.level(values.id()) > 0 ? NO_ID : values.id();
  }

  private long settle(long nodeId, CarriedValues values, int kept, long id) {
    after.keep(nodeId, values.signature(kept));
    if (kept == 0) after.learn(values.labels());
    if (id == NO_ID) return id;
    long[] line = lineage.of(id);

    long[] shown = shown(line);
    if (shown.length < line.length || kept != 0) places.put(nodeId, id);
    if (!carries(values, kept, shown, line.length)) unfinished.add(nodeId);
    return id;
  }

  /** Whether the values that are not the user's are those of these ids. */
  private boolean carries(CarriedValues values, int kept, long[] shown, int levels) {
    for (int p = 0; p < values.hashes().length; p++) {
      Columns.Kind kind = definition.columns().kinds().get(p);
      if ((kept >> p & 1) == 0
          && !kind.isMembership()
          && values.hashes()[p]
              != CarriedValues.hash(definition.columns().value(kind, shown, levels, List.of())))
        return false;
    }
    return true;
  }

  private void count(long finest) {
    if (finest == NO_ID) return;
    for (long each : lineage.of(finest)) found.addTo(each, 1);
  }

  private long[] shown(long[] line) {
    int count = 0;
    while (count < line.length
        && lineage.isWritten(line[count], definition.granularity().minCommunitySize())) count++;
    return Arrays.copyOf(line, count);
  }

  private int missing(long id) {
    return lineage.size(id) - found.get(id);
  }

  private long keptSignature(CarriedValues values) {
    if (keptSets.isEmpty()) return SavedMap.ABSENT;
    return keptSets
        .intStream()
        .filter(set -> (set & ~values.present()) == 0)
        .mapToLong(values::signature)
        .filter(signatures::contains)
        .findFirst()
        .orElse(SavedMap.ABSENT);
  }

  /** A neighbouring community that lacks a member. */
  private long beside(BulkLoad graph, long[] ids, int node) {
    for (int neighbour : graph.neighbours(node)) {
      long id = ids[neighbour];
      if (missing(id) > 0) return id;
    }
    return NO_ID;
  }
}

package org.labelrank.write;

import static org.labelrank.tracking.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.ints.IntArraySet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import org.labelrank.config.Definition;
import org.labelrank.graph.Graph;
import org.labelrank.graph.Rows;
import org.labelrank.kernel.Internals;
import org.labelrank.tracking.Checkpoint;
import org.labelrank.tracking.CommunityTable;
import org.neo4j.graphdb.Node;

/**
 * Works out, during a load, whose values the nodes carry, after writes that no listener saw. Node
 * ids are only a hint, since a copy of the database has others. In doubt, a value is the user's.
 */
public final class Recognition {
  private final Ownership before;
  private final Ownership after = new Ownership();
  private final Definition definition;
  private final Checkpoint stored;
  private final LongSet signatures = new LongOpenHashSet();
  private final IntSet keptSets = new IntArraySet();

  /** By community: how many of its stored members have not been found. */
  private final Long2IntOpenHashMap missing = new Long2IntOpenHashMap();

  private final Long2ObjectLinkedOpenHashMap<Values> doubtful =
      new Long2ObjectLinkedOpenHashMap<>();
  private final LongList unfinished = new LongArrayList();

  public Recognition(Ownership before, Definition definition, Checkpoint stored) {
    this.before = before;
    this.definition = definition;
    this.stored = stored;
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
    CommunityTable table = stored.communities();
    for (int row = 0; row < table.rows(); row++) missing.put(table.id(row), table.get(row).size());
  }

  /** Returns the community to start from, as far as that is certain yet. */
  public long read(Node node) {
    long nodeId = Internals.id(node);
    Values values = Values.of(node, definition, stored.nextId());
    long signature = before.kept.get(nodeId);
    if (signature != SavedMap.ABSENT && values.resembles(signature))
      return settle(
          nodeId, values, before.keptOn(nodeId) & values.present(), before.places.get(nodeId));
    if (before.brought(values) == 0 && keptSignature(values) == SavedMap.ABSENT)
      return settle(
          nodeId, values, 0, values.id() != NO_ID ? values.id() : before.places.get(nodeId));
    doubtful.put(nodeId, values);
    return NO_ID;
  }

  /** Decides the rest, and fills in their communities, by node index. */
  public Ownership finish(Graph graph, long[] ids) {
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
    for (long nodeId : doubtful.keySet().toLongArray()) {
      Values values = doubtful.get(nodeId);
      int node = graph.nodes().indexOf(nodeId);
      long signature = keptSignature(values);
      LongArrayList places = displaced.get(signature);
      if (places != null) {
        ids[node] =
            settle(
                nodeId,
                values,
                Values.properties(signature),
                places.isEmpty() ? NO_ID : places.popLong());
      } else if (before.brought(values) == 0) {
        ids[node] = settle(nodeId, values, 0, values.id());
      } else {
        claimed.put(
            nodeId,
            values.id() != NO_ID
                ? values.id()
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
                .filter(id -> id != NO_ID && claims.get(id) <= missing.get(id)));
    for (long nodeId : doubtful.keySet().longStream().filter(claimed::containsKey).toArray()) {
      Values values = doubtful.get(nodeId);
      boolean ours = roomy.contains(claimed.get(nodeId));
      ids[graph.nodes().indexOf(nodeId)] =
          settle(
              nodeId,
              values,
              ours ? 0 : before.brought(values),
              ours ? claimed.get(nodeId) : NO_ID);
    }
    return after;
  }

  /** The nodes on which one of the model's values is absent or wrong. */
  public LongList unfinished() {
    return unfinished;
  }

  private long settle(long nodeId, Values values, int kept, long id) {
    after.keep(nodeId, values.signature(kept));
    after.place(nodeId, id);
    if (kept == 0) after.learn(values.labels());
    if (id == NO_ID) return id;
    missing.addTo(id, -1);
    if (Integer.bitCount((values.present() & ~values.odd()) | kept) < values.hashes().length)
      unfinished.add(nodeId);
    return id;
  }

  private long keptSignature(Values values) {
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
  private long beside(Graph graph, long[] ids, int node) {
    Rows rows = graph.rows();
    for (int e = rows.start(node); e < rows.end(node); e++) {
      long id = ids[Graph.neighbour(rows.keys(node)[e])];
      if (missing.get(id) > 0) return id;
    }
    return NO_ID;
  }
}

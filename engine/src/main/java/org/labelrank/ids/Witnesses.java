package org.labelrank.ids;

import static org.labelrank.api.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.End;
import org.labelrank.graph.Graph;
import org.labelrank.partition.Partition;
import org.labelrank.partition.SharedMembers;

/**
 * Remembers the ends of one level's update, each merge with witnesses of its two sides. Communities
 * are numbered as in its {@link Succession}.
 */
public final class Witnesses {
  private final Succession succession;
  private final Partition partition;
  private final Graph graph;
  private final Fates fates;
  private final int level;

  /** By pair of an old and a new community: some nodes that went that way, the best first. */
  private final Long2ObjectMap<IntList> chosen = new Long2ObjectOpenHashMap<>(0);

  public Witnesses(Succession succession, Fates fates, int level) {
    this.succession = succession;
    this.fates = fates;
    this.level = level;
    partition = succession.partition();
    graph = partition.graph();
  }

  /**
   * It must come before the partition's commit.
   *
   * @param renamed the nodes whose id has changed, and perhaps others
   * @param undoing ids follow their witnesses, so a community that takes in those of an ended id
   *     needs some too
   */
  public void record(IntList renamed, boolean undoing) {
    IntSet hosts = new IntLinkedOpenHashSet(0);
    if (fates.merges.count() > 0)
      renamed.forEach(node -> follow(node, undoing ? hosts::add : host -> {}));
    int[] ended =
        IntStream.range(0, succession.count())
            .filter(old -> succession.retires(old) && succession.wasEverShown(old))
            .toArray();
    for (int old : ended) {
      if (succession.mergedInto(old) == NO_ID) continue;
      int t = succession.successor(old);
      want(old, t);
      want(succession.predecessor(t), t);
      hosts.remove(t);
    }
    hosts.forEach(t -> want(succession.predecessor(t), t));
    if (!chosen.isEmpty()) choose();
    for (int old : ended) fates.end(endOf(old));
    hosts.forEach(
        t ->
            fates.merges.add(
                new End(
                    End.NEXT,
                    level,
                    End.of(NO_ID, NO_ID).absorbed(),
                    survivor(t),
                    true,
                    false,
                    0,
                    0,
                    0)));
  }

  private void follow(int node, IntConsumer host) {
    int old = succession.placeOf(partition.origin(node));
    int t = succession.placeOf(partition.of(node));
    if (old == NONE || succession.oldId(old) == succession.id(t)) return;
    if (!succession.retires(old)) fates.merges.stray(node, succession.oldId(old));
    if (succession.predecessor(t) != NONE && !fates.merges.mentions(succession.id(t)))
      fates.merges.forIdsWitnessedBy(node, level, id -> host.accept(t));
  }

  private End endOf(int old) {
    CommunityTable.Row row = succession.oldRow(old);
    if (succession.mergedInto(old) == NO_ID) return End.of(row.id(), NO_ID);
    int t = succession.successor(old);
    return new End(
        End.NEXT,
        level,
        side(row.id(), old, t),
        survivor(t),
        false,
        succession.predecessor(t) == NONE,
        row.created(),
        row.createdAt(),
        (int) Math.min(Integer.MAX_VALUE, row.turnover()));
  }

  private End.Side survivor(int t) {
    return side(succession.id(t), succession.predecessor(t), t);
  }

  private End.Side side(long id, int old, int t) {
    if (old == NONE) return new End.Side(id, 0, LongList.of());
    return new End.Side(
        id,
        succession.shared(old, t),
        LongArrayList.toList(
            chosen.get(SharedMembers.pair(old, t)).intStream().mapToLong(graph.identities()::of)));
  }

  private void want(int old, int t) {
    if (old != NONE)
      chosen.computeIfAbsent(
          SharedMembers.pair(old, t), first -> new IntArrayList(Merges.WITNESSES + 1));
  }

  private void choose() {
    partition
        .moved()
        .forEach(
            node -> {
              int old = succession.placeOf(partition.origin(node));
              int t = succession.placeOf(partition.of(node));
              IntList some =
                  old == t || old == NONE || t == NONE
                      ? null
                      : chosen.get(SharedMembers.pair(old, t));
              if (some != null) offer(some, node);
            });
    chosen.forEach(
        (pair, some) -> {
          if (SharedMembers.from(pair) == SharedMembers.to(pair))
            chooseStayers(SharedMembers.to(pair), some);
        });
  }

  /**
   * A large community must not cost all its members, and trying nodes of the whole graph soon finds
   * some.
   */
  private void chooseStayers(int t, IntList some) {
    int c = succession.community(t);
    int bound = graph.nodes().bound();
    long tries =
        (long) partition.size(c) * succession.shared(t, t) > 8L * bound ? partition.size(c) : 0;
    for (long i = 0; i < tries && some.size() < Merges.WITNESSES; i++) {
      int node = Math.floorMod(HashCommon.murmurHash3(i), bound);
      if (partition.of(node) == c && partition.origin(node) == c && graph.isCounted(node))
        offer(some, node);
    }
    if (some.size() < Merges.WITNESSES)
      partition.forMembers(
          c,
          node -> {
            if (partition.origin(node) == c) offer(some, node);
          });
  }

  private void offer(IntList some, int node) {
    if (some.contains(node)) return;
    int at = some.size();
    while (at > 0 && rank(node) < rank(some.getInt(at - 1))) at--;
    if (at < Merges.WITNESSES) some.add(at, node);
    if (some.size() > Merges.WITNESSES) some.removeInt(Merges.WITNESSES);
  }

  /** Members come first, and then the lowest hash, which favours neither old nor new nodes. */
  private long rank(int node) {
    return HashCommon.murmurHash3(graph.identities().of(node) + 1) >>> 1
        | (graph.isCounted(node) ? Long.MIN_VALUE : 0);
  }
}

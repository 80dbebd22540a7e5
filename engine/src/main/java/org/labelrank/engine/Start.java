package org.labelrank.engine;

import static org.labelrank.api.CommunityTable.NO_ID;
import static org.labelrank.partition.Partition.NONE;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.AlertRule;
import org.labelrank.api.CommunityTable;
import org.labelrank.api.SeedIds;
import org.labelrank.graph.Graph;
import org.labelrank.graph.HubFilter;
import org.labelrank.graph.NodeIndex;
import org.labelrank.partition.Partition;
import org.labelrank.partition.Variant;
import org.labelrank.work.Workers;

/** Makes engines, from nothing or from a checkpoint and the ids that the nodes had in it. */
public final class Start {
  private Start() {}

  /** Without communities until {@link Engine#detect}. */
  public static Engine afresh(BulkLoad load, Method method) {
    return toDetect(load, method, Checkpoint.empty(1), load.noIds(), SeedIds.NO_SEEDS);
  }

  /**
   * With one level, in which the nodes with the same label are a community. The labels are by
   * place, and none is NO_ID.
   */
  public static Engine given(BulkLoad load, Method method, long[] labels) {
    Engine engine =
        engine(load.graph, load.hubs, method, Checkpoint.empty(1), new long[][] {labels});
    engine.adopt();
    return engine;
  }

  /**
   * Ready for a detect that continues the checkpoint, which may have other levels.
   *
   * @param finest by place, the node's finest id in the checkpoint
   */
  public static Engine toDetect(
      BulkLoad load, Method method, Checkpoint earlier, long[] finest, SeedIds seeds) {
    long[][] before = new Ancestry(earlier).spread(finest);
    long[][] ids = new long[method.granularity().levels()][];
    Arrays.setAll(
        ids,
        level ->
            earlier.predecessor(level, ids.length) < 0
                ? load.noIds()
                : before[earlier.predecessor(level, ids.length)]);
    return engine(
        load.graph, load.hubs, method, earlier.withLevels(ids.length).yieldingTo(seeds), ids);
  }

  /**
   * Before a repeated detect: has the unchanged rules go on, with the marks that the nodes had, at
   * whatever level each rule is now.
   *
   * @param finest by place, the node's finest id in the earlier checkpoint
   */
  public static void carryRules(
      Engine engine,
      Checkpoint earlier,
      long[] finest,
      List<AlertRule> before,
      List<AlertRule> now) {
    Map<AlertRule, AlertRule> former = new LinkedHashMap<>();
    for (AlertRule rule : now)
      before.stream().filter(rule::continues).forEach(same -> former.put(rule, same));
    List<Map<String, Long>> carried =
        former.isEmpty()
            ? List.of()
            : new Ancestry(earlier).marks(finest, engine.graph.identities()::of, former.values());
    for (int level = 0; level < engine.partitions.size(); level++) {
      int at = level;
      List<String> names =
          former.keySet().stream().filter(rule -> rule.level() == at).map(AlertRule::name).toList();
      engine.ledger().level(level).marks.replace(names.isEmpty() ? List.of() : carried, names);
    }
    engine.ledger().resumeRules(List.copyOf(former.keySet()));
  }

  /**
   * Goes on from the checkpoint, and flags whatever differs from it. {@code finest} is by place.
   */
  public static Engine resume(
      BulkLoad load, Method method, Checkpoint stored, long[] finest, Workers workers) {
    return resume(load.graph, load.hubs, method, stored, finest, workers);
  }

  /** The same on the graph of another engine, as edited. That engine is then of no more use. */
  public static Engine resume(
      Engine old, Checkpoint stored, LongUnaryOperator finestId, Workers workers) {
    NodeIndex nodes = old.graph.nodes();
    long[] ids = new long[nodes.bound()];
    Arrays.setAll(ids, node -> nodes.exists(node) ? finestId.applyAsLong(nodes.id(node)) : NO_ID);
    old.changes.finish();
    old.graph.tidy();
    return resume(old.graph, old.hubs, old.method, stored, ids, workers);
  }

  private static Engine resume(
      Graph graph,
      @Nullable HubFilter hubs,
      Method method,
      Checkpoint stored,
      long[] finest,
      Workers workers) {
    Engine engine =
        engine(graph, hubs, method, stored, new Ancestry(stored).spread(finest, graph.tenants()));
    engine.variant.resume(workers);
    engine.variant.resumeDrift(
        new Variant.Drift(stored.drift().weight(), stored.drift().changed()));
    new Comparison(engine).flagDifferences(workers);
    engine.enforcers.forEach(enforcer -> enforcer.resume(engine.changes));
    return engine;
  }

  /**
   * {@code ids} is by level and node. Nodes that share an id which the checkpoint does not know
   * start together, and get a new id.
   */
  private static Engine engine(
      Graph graph, @Nullable HubFilter hubs, Method method, Checkpoint stored, long[][] ids) {

    return new Engine(
        IntStream.range(0, ids.length)
            .mapToObj(
                level -> partition(graph, stored.levels().get(level).communities(), ids[level]))
            .toList(),
        hubs,
        method,
        stored);
  }

  private static Partition partition(Graph graph, CommunityTable table, long[] ids) {
    Long2IntOpenHashMap communityOf = new Long2IntOpenHashMap();
    for (int c = 0; c < table.rows(); c++) communityOf.put(table.id(c), c);
    int[] community = new int[ids.length];
    for (int node = 0; node < ids.length; node++)
      community[node] =
          ids[node] == NO_ID
              ? NONE
              : communityOf.computeIfAbsent(ids[node], id -> communityOf.size());
    return new Partition(graph, community, communityOf.size());
  }
}

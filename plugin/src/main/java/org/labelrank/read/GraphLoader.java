package org.labelrank.read;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import org.labelrank.config.Orientation;
import org.labelrank.config.Refusal;
import org.labelrank.graph.Graph;
import org.labelrank.graph.GraphBuilder;
import org.labelrank.graph.NodeIndex;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.Transactions;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** Reads a whole scope into a graph, with the nodes in the order of their ids. */
public final class GraphLoader {
  private static final int STRIPE_SHIFT = 13;

  private final Scope scope;
  private final boolean strict;
  private final Census expected;
  private final Workers workers;
  private final Skipped skipped = new Skipped();
  private final AtomicLong relationships = new AtomicLong();
  private final AtomicLong weighted = new AtomicLong();
  private volatile long outsider = -1;

  /**
   * A scope in memory.
   *
   * @param ids the community id to start from, by node index
   * @param weighted how many of the relationships have the weight property
   * @param outsider the id of a node outside the scope that one inside is linked to, or -1
   */
  public record Loaded(
      Graph graph, long[] ids, long relationships, long weighted, long outsider, Skipped skipped) {}

  /** A strict loader refuses an invalid weight; any other skips the relationship. */
  public GraphLoader(Scope scope, boolean strict, Census expected, Workers workers) {
    this.scope = scope;
    this.strict = strict;
    this.expected = expected;
    this.workers = workers;
  }

  /** Reads what this transaction sees, and so on one thread. */
  public Loaded load(Transaction tx, ToLongFunction<Node> startId) {
    return link(
        readNodes(tx, startId), (nodes, feeds) -> readRelationships(tx, nodes, feeds.feed(), 0, 1));
  }

  /** Reads what is committed, with a transaction for each thread. */
  public Loaded load(GraphDatabaseService db, ToLongFunction<Node> startId) {
    int parts = (int) Math.min(workers.threads(), 1 + (expected.relationships() >> STRIPE_SHIFT));
    return link(
        Transactions.read(db, tx -> readNodes(tx, startId)),
        (nodes, feeds) ->
            workers.forEach(
                parts,
                (worker, part) ->
                    Transactions.run(
                        db, tx -> readRelationships(tx, nodes, feeds.feed(), part, parts))));
  }

  private record Nodes(NodeIndex index, long[] startIds) {}

  private Nodes readNodes(Transaction tx, ToLongFunction<Node> startId) {
    LongArrayList nodeIds = new LongArrayList();
    LongArrayList startIds = new LongArrayList();
    Control control = workers.control();
    scope.forNodes(
        tx,
        control,
        node -> {
          if (nodeIds.size() % 8192 == 0)
            control.progress("reading nodes", nodeIds.size() / (expected.nodes() + 1.0));
          startIds.add(startId.applyAsLong(node));
          nodeIds.add(Internals.id(node));
        });
    // A node that changes labels under the scan can come twice.
    LongArrays.radixSort(nodeIds.elements(), startIds.elements(), 0, nodeIds.size());
    int count = 0;
    for (int i = 0; i < nodeIds.size(); i++) {
      if (count > 0 && nodeIds.getLong(i) == nodeIds.getLong(count - 1)) continue;
      nodeIds.set(count, nodeIds.getLong(i));
      startIds.set(count++, startIds.getLong(i));
    }
    nodeIds.size(count);
    startIds.size(count);
    nodeIds.trim();
    startIds.trim();

    return new Nodes(new NodeIndex(nodeIds.elements()), startIds.elements());
  }

  private Loaded link(Nodes read, BiConsumer<NodeIndex, GraphBuilder> links) {
    NodeIndex nodes = read.index;
    GraphBuilder builder = new GraphBuilder(nodes, scope.projection().directed());
    links.accept(nodes, builder);
    return new Loaded(
        builder.build(workers),
        read.startIds,
        relationships.get(),
        weighted.get(),
        outsider,
        skipped);
  }

  /** The public API has no partial scan: each part passes over all, and reads its own stripes. */
  private void readRelationships(
      Transaction tx, NodeIndex nodes, GraphBuilder.Feed feed, int part, int parts) {
    boolean reverse = scope.projection().orientation() == Orientation.REVERSE;
    long[] counts = new long[2];
    scope.forRelationships(
        tx,
        workers.control(),
        relationship -> {
          if (part(Internals.id(relationship), parts) != part) return;
          int start = nodes.indexOf(Internals.startId(relationship));
          int end = nodes.indexOf(Internals.endId(relationship));
          if (start == NodeIndex.ABSENT || end == NodeIndex.ABSENT) {
            if (start != end && outsider < 0)
              outsider =
                  start == NodeIndex.ABSENT
                      ? Internals.startId(relationship)
                      : Internals.endId(relationship);
            return;
          }
          Object value = scope.weightValue(relationship);
          double weight = scope.projection().weight(value);
          if (weight > 0) {
            feed.add(reverse ? end : start, reverse ? start : end, weight);
          } else if (Double.isNaN(weight)) {
            String problem = scope.describeInvalidWeight(relationship, value);
            if (strict)
              throw new Refusal(
                  problem
                      + " Correct it, or ignore weights with relationshipWeightProperty: null.");
            skipped.add(start, end, problem);
          }
          if (value != null) counts[1]++;
          if (counts[0]++ % 8192 == 0 && part == 0) {
            workers
                .control()
                .progress(
                    "reading relationships", counts[0] * parts / (expected.relationships() + 1.0));
          }
        });
    relationships.addAndGet(counts[0]);
    weighted.addAndGet(counts[1]);
  }

  /** Scrambled, since ids may be huge and lie at any stride. */
  static int part(long relationshipId, int parts) {
    return Math.floorMod(HashCommon.mix(relationshipId >>> STRIPE_SHIFT), parts);
  }
}

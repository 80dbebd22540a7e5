package org.labelrank.read;

import static org.labelrank.api.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import org.labelrank.config.Definition;
import org.labelrank.config.SeedProperty;
import org.labelrank.config.Window;
import org.labelrank.engine.BulkLoad;
import org.labelrank.kernel.Scan;
import org.labelrank.kernel.SharedScan;
import org.labelrank.kernel.Transactions;
import org.labelrank.memory.Estimate;
import org.labelrank.options.Refusal;
import org.labelrank.scope.Census;
import org.labelrank.scope.LinkWalk;
import org.labelrank.scope.Scope;
import org.labelrank.scope.WindowClock;
import org.labelrank.values.TimeProperty;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** Reads a whole scope into a graph, with the nodes in the order of their ids. */
public final class GraphLoader {

  private final Scope scope;
  private final Definition definition;
  private final boolean strict;
  private final Seeds seeds;
  private Census expected = new Census(0, 0, 0);
  private final Workers workers;

  private final long now;
  private final ReadState readState;
  private final AtomicLong relationships = new AtomicLong();

  /**
   * A scope in memory.
   *
   * @param ids the community id to start from, by place
   */
  public record Loaded(
      BulkLoad graph, long[] ids, long relationships, ReadState readState, Seeds seeds) {}

  /** Gives the community id that a node in scope starts from. Several threads call it at once. */
  public interface StartId {
    StartId NO_IDS = (node, labels) -> NO_ID;

    long read(Node node, Iterable<Label> labels);
  }

  /**
   * Each load first reserves its memory, or refuses.
   *
   * @param strict refuse an invalid weight, where an update would skip the relationship
   * @param seeded also read the definition's seeds
   */
  public GraphLoader(
      Scope scope, Definition definition, boolean strict, boolean seeded, Workers workers) {
    this.definition = definition;
    now = WindowClock.millis();
    seeds = new Seeds(seeded ? definition.seedProperty() : SeedProperty.NONE, definition);
    readState = new ReadState(scope, now);
    this.scope = scope;
    this.strict = strict;

    this.workers = workers;
  }

  /** Reads what this transaction sees, and so on one thread. */
  public Loaded load(Transaction tx) {
    NodeLoader.Nodes read = readNodes(tx);
    readRelationships(tx, Scan.whole(tx), read.graph());
    return finish(read, count -> count.applyAsLong(tx));
  }

  /** Reads what is committed, with a transaction for each thread. */
  public Loaded load(GraphDatabaseService db, StartId startId) {
    Transactions.run(db, this::admit);

    NodeLoader.Nodes read = readNodes(db, startId);
    SharedScan.run(
        db,
        expected.relationships(),
        workers,
        (tx, share) -> readRelationships(tx, share, read.graph()));
    return finish(read, count -> Transactions.read(db, count::applyAsLong));
  }

  /** The nodes alone, as this transaction sees them. The count of relationships may be too high. */
  public Loaded loadNodes(Transaction tx) {
    NodeLoader.Nodes read = readNodes(tx);
    return new Loaded(read.graph(), read.startIds(), expected.relationships(), readState, seeds);
  }

  private void admit(Transaction tx) {
    expected = Estimate.admit(tx, scope, definition, now, workers.control());
  }

  private NodeLoader nodeLoader(StartId startId) {
    return new NodeLoader(
        scope,
        readState.sightings(),
        (node, labels) -> {
          seeds.read(node);
          return startId.read(node, labels);
        },
        expected.nodes());
  }

  private NodeLoader.Nodes readNodes(Transaction tx) {
    admit(tx);
    NodeLoader nodes = nodeLoader(StartId.NO_IDS);
    nodes.read(Scan.whole(tx), workers.control());
    return nodes.join();
  }

  private NodeLoader.Nodes readNodes(GraphDatabaseService db, StartId startId) {
    NodeLoader nodes = nodeLoader(startId);
    SharedScan.run(
        db, expected.nodes(), workers, (tx, share) -> nodes.read(share, workers.control()));
    return nodes.join();
  }

  private Loaded finish(
      NodeLoader.Nodes read, ToLongFunction<ToLongFunction<Transaction>> inATransaction) {
    readState.expiries().sweepIfGrown();
    LongSet hubs = LongOpenHashSet.toSet(read.graph().finish(workers).hubs());
    long atHubs =
        hubs.isEmpty()
            ? 0
            : inATransaction.applyAsLong(
                tx -> Census.atHubs(tx, scope, hubs, now, workers.control()));
    return new Loaded(
        read.graph(), read.startIds(), relationships.get() - atHubs, readState, seeds);
  }

  private void readRelationships(Transaction tx, Scan share, BulkLoad graph) {
    BulkLoad.Feed feed = graph.feed();
    long[] counts = {0};
    new LinkWalk(tx, scope, now, readState.sightings(), workers.control())
        .between(
            graph,
            share,
            (link, start, end) -> {
              boolean inScope = link.read();

              if (link.decision() != 0) graph.addDecision(start, end, link.decision());
              if (!inScope) return;
              if (link.weight > 0) {
                if (link.digest != 0) graph.addDigest(start, end, link.digest);
                if (link.forward()) feed.add(start, end, link.weight);
                if (link.backward()) feed.add(end, start, link.weight);
              } else if (Double.isNaN(link.weight)) {
                if (strict && link.isInvalid()) throw new Refusal(link.problem() + link.remedy());
                readState.skipped().add(start, end, link.problem());
              }
              if (link.expiry != Window.NEVER && link.expiry != TimeProperty.INVALID)
                readState.expiries().add(start, end, link.expiry);
              if (++counts[0] % 8192 == 0)
                workers
                    .control()
                    .progress(
                        "reading relationships",
                        relationships.addAndGet(8192) / (expected.relationships() + 1.0));
            });
    relationships.addAndGet(counts[0] % 8192);
  }
}

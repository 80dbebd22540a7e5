package org.labelrank.replay;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Definition;
import org.labelrank.engine.Alert;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Event;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.Start;
import org.labelrank.engine.Summary;
import org.labelrank.engine.View;
import org.labelrank.memory.Estimate;
import org.labelrank.memory.Job;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.Seeds;
import org.labelrank.scope.Census;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.scope.Shape;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Transaction;

/** Takes an engine through the snapshots of a history, one for each call of {@link #next}. */
public final class Replay {

  /** A node's ids before and after a step, coarsest first. */
  public record NodeMove(long node, LongList from, LongList to) {}

  /**
   * One snapshot.
   *
   * @param events by level
   */
  public record Result(
      int step,
      Object time,
      Summary summary,
      long relationships,
      List<Long> communityCounts,
      int changedNodes,
      double millis,
      List<List<Event>> events,
      List<NodeMove> moves,
      List<Alert> alerts) {}

  private final Definition definition;
  private final Timeline timeline;
  private final @Nullable LongPredicate followed;
  private final Job job;
  private final Seeds seeds;
  private final History history;
  private final Snapshot snapshot;

  private @Nullable Engine engine;
  private int step;

  /** Reads the database. {@code followed} are the nodes whose moves are listed, if any. */
  public Replay(
      Transaction tx,
      Definition definition,
      Timeline timeline,
      @Nullable LongPredicate followed,
      Job job) {
    this.definition = definition;
    this.timeline = timeline;
    this.followed = followed;
    this.job = job;
    Scope scope = new Scope(definition.projection(), PropertyConflicts.NONE);
    GraphLoader.Loaded loaded =
        new GraphLoader(scope, definition, true, true, new Workers(1, job)).loadNodes(tx);
    BulkLoad nodes = loaded.graph();
    seeds = loaded.seeds();
    Census census = new Census(nodes.size(), loaded.relationships(), 0);
    job.need(
        Estimate.of(census, Shape.of(census), definition).peak()
            + History.BYTES_PER_RELATIONSHIP * census.relationships());
    history = new History(tx, scope, nodes, timeline, job);
    snapshot = new Snapshot(history, definition.projection().hasMaxDegree());
  }

  public int steps() {
    return history.times.length;
  }

  public Result next() {
    job.check();
    job.progress("replaying", (double) step / steps());
    Snapshot.Step changes = snapshot.advance(step);
    long version = engine == null ? 0 : engine.ledger().issued();
    long lastAlert = engine == null ? 0 : engine.view().lastAlert();
    long began = System.nanoTime();
    Outcome outcome;
    try (Workers workers = new Workers(definition.concurrency(), job)) {
      outcome = engine == null ? detect(changes, workers) : update(engine, changes, workers);
    }
    double millis = (System.nanoTime() - began) / 1e6;
    Engine current = requireNonNull(engine);
    View view = current.view();
    current.ledger().saved();
    for (Snapshot.Pair pair : changes.pairs()) {
      snapshot.setHub(pair.low, view.isHub(id(pair.low)));
      snapshot.setHub(pair.high, view.isHub(id(pair.high)));
    }
    Result result =
        new Result(
            step,
            timeline.show(history.times[step]),
            view.summary(0),
            snapshot.relationshipCount(),
            view.communityCounts(),
            step == 0 ? view.nodeCount() : outcome.changedCount(),
            millis,
            IntStream.range(0, view.levels())
                .mapToObj(level -> view.events(level, version).entries())
                .toList(),
            moves(outcome, view),
            view.alerts(lastAlert).entries());
    // Each row carries its own events, so the logs need keep none.
    current.ledger().limit(0, 0);
    current.ledger().limit(Integer.MAX_VALUE, 0);
    step++;
    return result;
  }

  private Outcome detect(Snapshot.Step first, Workers workers) {
    BulkLoad load = history.nodes.part(first.arrived());
    BulkLoad.Feed feed = load.feed();
    for (Snapshot.Pair pair : first.pairs()) {
      int low = load.placeOf(id(pair.low));
      int high = load.placeOf(id(pair.high));
      if (pair.upward > 0) feed.add(low, high, pair.upward);
      if (pair.downward > 0) feed.add(high, low, pair.downward);
    }
    boolean seeded = definition.seedProperty() != null;
    engine =
        Start.toDetect(
            load.finish(workers),
            definition.method(),
            Checkpoint.empty(1),
            load.noIds(),
            seeds.toArray(load));
    Outcome outcome = engine.detect(seeded, workers);
    engine.ledger().declare(definition.alertRules());
    return outcome;
  }

  private Outcome update(Engine current, Snapshot.Step changes, Workers workers) {
    boolean directed = definition.projection().directed();
    current.edit(
        edits -> {
          for (int node : changes.arrived()) edits.addNode(id(node), history.nodes.traits(node));
          for (Snapshot.Pair pair : changes.pairs()) {
            edits.setWeight(id(pair.low), id(pair.high), pair.upward);
            if (directed && pair.low != pair.high)
              edits.setWeight(id(pair.high), id(pair.low), pair.downward);
          }
          for (int node : changes.left()) edits.removeNode(id(node));
        });
    return current.update(workers);
  }

  private List<NodeMove> moves(Outcome outcome, View view) {
    if (followed == null) return List.of();
    return (step == 0 ? view.standings() : outcome.moves(Long2ObjectMaps.emptyMap(), node -> false))
        .stream()
            .flatMap(
                move ->
                    move.nodes()
                        .longStream()
                        .filter(followed)
                        .mapToObj(node -> new NodeMove(node, move.from().ids(), move.to().ids())))
            .sorted(Comparator.comparingLong(NodeMove::node))
            .toList();
  }

  private long id(int place) {
    return history.nodes.id(place);
  }
}

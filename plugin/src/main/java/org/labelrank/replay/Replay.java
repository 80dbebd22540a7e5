package org.labelrank.replay;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.Alert;
import org.labelrank.api.Event;
import org.labelrank.api.SeedIds;
import org.labelrank.api.Summary;
import org.labelrank.config.Definition;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.Traits;
import org.labelrank.engine.View;
import org.labelrank.memory.Estimate;
import org.labelrank.memory.Job;
import org.labelrank.options.Options;
import org.labelrank.options.Refusal;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.Origin;
import org.labelrank.read.ReadState;
import org.labelrank.read.Seeds;
import org.labelrank.scope.Census;
import org.labelrank.scope.LinkWalk;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.scope.Shape;
import org.labelrank.warnings.Findings;
import org.labelrank.warnings.Warnings;
import org.labelrank.work.Workers;
import org.neo4j.graphdb.Transaction;

/** Takes an engine through the snapshots of a history, one for each call of {@link #next}. */
public final class Replay {

  /**
   * One snapshot.
   *
   * @param events by level
   * @param alerts they name nodes by their node ids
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
      List<Map<String, Object>> moves,
      List<Alert> alerts,
      List<String> warnings,
      List<Map<String, Object>> arrivals) {}

  /** An event, an alert or an end of an arrival takes about as much as a move. */
  private static final long BYTES_PER_ENTRY = NodeMove.BYTES;

  /**
   * What the first snapshot, or a change of all links at once, takes for each node while it is
   * made.
   */
  private static final long BYTES_PER_NODE = 150;

  private final Definition definition;
  private final Origin origin;
  private final Timeline timeline;
  private final @Nullable LongPredicate followed;
  private final Job job;
  private final Seeds seeds;
  private final History history;
  private final Snapshot snapshot;
  private final Decided decided;

  private @Nullable Engine engine;
  private int step;
  private final ReadState readState;
  private final Transaction tx;
  private long heldBytes;
  private final Function<Findings, List<String>> warningsOf;
  private @Nullable Findings lastFindings;
  private List<String> warnings = List.of();

  /** Reads the database. {@code followed} are the nodes whose moves are listed, if any. */
  public Replay(
      Transaction tx,
      Definition definition,
      Origin origin,
      Timeline timeline,
      @Nullable LongPredicate followed,
      Options given,
      Job job) {
    this.definition = definition;
    this.origin = origin;
    this.timeline = timeline;
    this.followed = followed;
    this.job = job;
    Scope scope = new Scope(definition.projection(), PropertyConflicts.NONE);
    GraphLoader.Loaded loaded =
        new GraphLoader(scope, definition, true, origin.readsSeeds(), new Workers(1, job))
            .loadNodes(tx);
    BulkLoad nodes = loaded.graph();
    seeds = origin.seedsOf(loaded);
    Census census = new Census(nodes.size(), loaded.relationships(), 0);
    this.tx = tx;
    hold(
        Estimate.of(census, Shape.of(census), definition).peak()
            + History.BYTES_PER_RELATIONSHIP * census.relationships()
            + BYTES_PER_NODE * Math.min(census.nodes(), 2 * census.relationships()));
    readState = loaded.readState();
    warningsOf = found -> Warnings.inReplay(tx, definition, found, given, seeds);
    NodeTimes nodeTimes =
        new NodeTimes(
            tx,
            nodes,
            definition.projection().values(),
            timeline,
            readState.sightings(),
            this::hold);
    history =
        new History(
            new LinkWalk(tx, scope, 0, readState.sightings(), job),
            loaded,
            nodeTimes,
            timeline,
            job,
            found -> {
              // A wrong name elsewhere leaves no relationship that could have the time.
              List<String> causes =
                  found.linked() ? List.of() : Warnings.about(tx, definition, found, given);
              return new Refusal(
                  causes.isEmpty()
                      ? Warnings.missingTime(tx, definition.projection(), timeline.property.name())
                      : "There is nothing to replay. "
                          + String.join(" ", causes)
                          + Warnings.linkNodeHint(
                              tx, definition.projection(), timeline.property.name()));
            });
    decided = new Decided(history);
    snapshot = new Snapshot(history, definition.projection().hasMaxDegree());
  }

  private void hold(long moreBytes) {
    heldBytes += moreBytes;
    job.need(heldBytes);
  }

  public int steps() {
    return history.times.length;
  }

  public Result next() {
    job.check();
    job.progress("replaying", (double) step / steps());
    long arriving = 2L * history.arrivals(step).size();
    job.need(heldBytes + BYTES_PER_ENTRY * arriving);
    List<Map<String, Object>> arrivals =
        new Arrivals(
                history,
                engine == null ? null : engine.view(),
                definition.projection().values().figures())
            .in(step, tx);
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
    List<List<Event>> events =
        IntStream.range(0, view.levels())
            .mapToObj(level -> view.events(level, version).entries())
            .toList();
    List<Alert> alerts =
        view.alerts(lastAlert).entries().stream()
            .map(alert -> alert.renaming(view::nodeOf))
            .toList();
    job.need(
        heldBytes
            + BYTES_PER_ENTRY
                * (events.stream().mapToLong(List::size).sum()
                    + alerts.size()
                    + arriving
                    + mostMoves(changes, outcome, view)));
    Result result =
        new Result(
            step,
            timeline.show(history.times[step]),
            view.summary(0),
            snapshot.relationshipCount(),
            view.communityCounts(),
            step == 0 ? view.nodeCount() : outcome.changedCount(),
            millis,
            events,
            moves(outcome, view),
            alerts,
            warnings(view),
            arrivals);
    // Each row carries its own events, so the logs need keep none.
    current.ledger().limit(0, 0);
    current.ledger().limit(Integer.MAX_VALUE, 0);
    step++;
    return result;
  }

  private Outcome detect(Snapshot.Step first, Workers workers) {
    BulkLoad load = history.nodes.part(first.arrived(), this::traits);
    BulkLoad.Feed feed = load.feed();
    for (Snapshot.Pair pair : first.pairs()) {
      int low = load.placeOf(id(pair.low));
      int high = load.placeOf(id(pair.high));
      if (pair.upward > 0) feed.add(low, high, pair.upward);
      if (pair.downward > 0) feed.add(high, low, pair.downward);
    }
    decided.advance(
        step,
        first.arrived(),
        (a, b, decision) -> {
          int low = load.placeOf(id(a));
          int high = load.placeOf(id(b));
          if (low != BulkLoad.ABSENT && high != BulkLoad.ABSENT)
            load.addDecision(low, high, decision);
        });
    SeedIds ids = seeds.of(load);
    engine = origin.start(load.finish(workers), definition, ids);
    Outcome outcome = engine.detect(ids, workers);
    engine.ledger().declare(definition.alertRules());
    return outcome;
  }

  private Outcome update(Engine current, Snapshot.Step changes, Workers workers) {
    boolean directed = definition.projection().directed();
    current.edit(
        edits -> {
          for (int node : changes.arrived()) edits.addNode(id(node), traits(node));
          history.revalued(step).forEach(node -> edits.setTraits(id(node), traits(node)));
          for (Snapshot.Pair pair : changes.pairs()) {
            edits.setWeight(id(pair.low), id(pair.high), pair.upward);
            if (directed && pair.low != pair.high)
              edits.setWeight(id(pair.high), id(pair.low), pair.downward);
          }
          decided.advance(
              step,
              changes.arrived(),
              (a, b, decision) -> edits.setDecision(id(a), id(b), decision));
          for (int node : changes.left()) edits.removeNode(id(node));
        });
    return current.update(workers);
  }

  private List<String> warnings(View view) {
    Findings found = history.findings().at(Findings.of(view, readState));
    if (!found.equals(lastFindings)) warnings = warningsOf.apply(found);
    lastFindings = found;
    return warnings;
  }

  private long mostMoves(Snapshot.Step changes, Outcome outcome, View view) {
    if (followed == null) return 0;
    return Arrays.stream(changes.left()).mapToLong(this::id).filter(followed).count()
        + Math.min(
            view.nodeCount(),
            IntStream.range(0, view.levels())
                .mapToLong(level -> outcome.renamed(level).filter(followed).count())
                .sum());
  }

  private List<Map<String, Object>> moves(Outcome outcome, View view) {
    if (followed == null) return List.of();
    return NodeMove.list(
        step == 0
            ? view.standings()
            : outcome.moves(Long2ObjectMaps.emptyMap(), node -> false).stream(),
        followed,
        tx,
        definition);
  }

  private Traits traits(int place) {
    return history.nodeTimes.traits(place, history.times[step]);
  }

  private long id(int place) {
    return history.nodes.id(place);
  }
}

package org.labelrank.model;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.Long2ObjectMaps;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.labelrank.api.SeedIds;
import org.labelrank.api.Summary;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Checkpoint;
import org.labelrank.engine.Comparison;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Move;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.Standing;
import org.labelrank.engine.Start;
import org.labelrank.journal.Journal;
import org.labelrank.kernel.Transactions;
import org.labelrank.mirror.Takeover;
import org.labelrank.read.GraphLoader;
import org.labelrank.recovery.StoredModel;
import org.labelrank.recovery.Unseen;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.values.Moment;
import org.labelrank.warnings.Typos;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.Ownership;

/**
 * Reads the graph for a request, and works out its {@link Plan}. It changes nothing, so any thread
 * may run it beside the live model.
 */
public final class Planner {
  private final Database database;
  private final Request request;
  private final Definition definition;
  private final @Nullable RecalledModel earlier;
  private final Header header;

  /** The scope that the model would have. */
  public final Scope scope;

  /** Refuses a clash with another model. */
  public Planner(Database database, Request request, @Nullable RecalledModel earlier) {
    this.database = database;
    this.request = request;
    this.earlier = earlier;
    definition = request.definition();
    header =
        earlier == null
            ? new Header(definition, System.currentTimeMillis(), List.of())
            : earlier.start.header().with(definition);
    scope =
        new Scope(
            definition.projection(),
            PropertyConflicts.of(
                definition, header.createdAt(), Detection.checkClaim(database, definition)));
  }

  public Definition definition() {
    return definition;
  }

  public Plan plan(Workers workers) {
    Control control = workers.control();
    long began = System.nanoTime();
    boolean mayReplace = request.once().overwrite() || !request.called();
    Takeover takeover =
        database.read(tx -> new Takeover(tx, header, StoredModel.headers(tx), mayReplace, control));
    Past past = past(control);
    ValueClaim claim = new ValueClaim(request, earlier);
    GraphLoader.Loaded loaded =
        new GraphLoader(
                scope, definition, request.called() && request.searches(), request.seeds(), workers)
            .load(database.db, claim::startId);
    if (earlier != null && !mayReplace)
      Transactions.run(
          database.db,
          tx ->
              new Typos(tx, earlier.start.scope(), definition, loaded, control)
                  .refuse(earlier.definition()));
    Ownership ownership = database.read(tx -> claim.settle(tx, loaded));
    LongList leavers =
        request.searches() ? database.read(tx -> claim.leavers(tx, scope, control)) : LongList.of();

    long read = System.nanoTime();
    if (past != null) seedFrom(past, loaded);
    SeedIds seeds = loaded.seeds().of(loaded.graph()).with(takeover.turnovers());
    RecalledModel continued =
        earlier != null && (earlier.hasResult() || !request.searches()) ? earlier : null;
    Checkpoint start =
        takeover
            .start(continued == null ? null : continued.recovery.checkpoint())
            .withIdsFrom(claim.firstId());
    Impact.Before before =
        Impact.Before.of(
            start,
            continued == null ? 1 : continued.definition().granularity().minCommunitySize(),
            definition.levels());
    Engine engine =
        request.searches()
            ? toDetect(loaded, start, continued, seeds)
            : Start.resume(loaded.graph(), definition.method(), start, loaded.ids(), workers);
    if (continued != null) goOn(engine, loaded, continued);
    definition.upkeep().limit(engine.ledger());
    Outcome outcome = request.searches() ? engine.detect(seeds, workers) : null;
    engine.ledger().declare(definition.alertRules());
    Solution solution =
        new Solution(
            definition,
            loaded,
            engine,
            outcome == null ? new Outcome.Effort(0, 0, true) : outcome.effort(),
            read - began,
            System.nanoTime() - read);

    takeover.check(engine.view());
    Unseen unseen =
        earlier == null
            ? Unseen.NOTHING
            : database.<Unseen>read(
                tx -> earlier.recovery.unseen(engine.view(), earlier.values(tx)));
    // An imported copy has no roster to compare with, so there the engine tells what has moved.
    List<Move> moves =
        outcome == null || earlier == null
            ? List.of()
            : earlier.hasRoster
                ? unseen.moves(engine.view())
                : outcome.moves(Long2ObjectMaps.emptyMap(), node -> false);
    return new Plan(
        request,
        earlier,
        headerOf(engine.view().summary(0)),
        solution,
        ownership,
        claim.foundBlank(),
        unseen,
        leavers,
        outcome,
        moves,
        outcome == null ? Impact.none(definition.levels()) : before.against(engine.view(), moves));
  }

  private Engine toDetect(
      GraphLoader.Loaded loaded,
      Checkpoint start,
      @Nullable RecalledModel continued,
      SeedIds seeds) {
    return Start.toDetect(
        loaded.graph(),
        definition.method(),
        start,
        continued == null ? loaded.graph().noIds() : loaded.ids(),
        seeds);
  }

  /** Has the earlier model's versions, rules and members go on in the new engine. */
  private void goOn(Engine engine, GraphLoader.Loaded loaded, RecalledModel continued) {
    Definition before = continued.definition();
    engine.ledger().skipVersionsThrough(continued.start.issued());
    if (request.searches())
      Start.carryRules(
          engine,
          continued.recovery.checkpoint(),
          loaded.ids(),
          before.alertRules(),
          definition.alertRules());
    else engine.ledger().resumeRules(before.alertRules());
    boolean otherKeys = !definition.hasKeysOf(before);
    if (otherKeys) continued.recovery.adoptKeys(loaded.graph());
    // Keys and watched values are part of a community's content, but reading others changes nothing
    // in it.
    if (otherKeys
        || (!request.searches()
            && !before.projection().watched().equals(definition.projection().watched())))
      new Comparison(engine).adoptUnchanged();
    if (!request.searches()) new Comparison(engine).compareContent(false);
  }

  private Header headerOf(Summary first) {
    return earlier != null && definition.sharesAPastWith(earlier.definition())
        ? header
        : header.from(new Moment(first.version(), first.time()));
  }

  /** Null without {@code seedAt}. */
  private @Nullable Past past(Control control) {
    Moment moment = request.once().seedAt();
    if (moment == null) return null;
    Past.checkSeeding(earlier == null ? null : earlier.definition(), definition);
    StartingPoint start = requireNonNull(earlier).start;
    Journal journal = start.journal();
    Past.check(journal, moment, "seedAt", start.issued());
    return new Past(database.db, journal, moment, Past.Interest.ALL, control);
  }

  private void seedFrom(Past past, GraphLoader.Loaded loaded) {
    BulkLoad graph = loaded.graph();
    loaded
        .seeds()
        .addAll(
            graph,
            place -> {
              Standing logged = requireNonNull(earlier).recovery.logged(graph.identity(place));
              return logged == null ? LongList.of() : past.idsOf(graph.identity(place), logged);
            });
  }
}

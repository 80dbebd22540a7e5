package org.labelrank.model;

import static java.util.Objects.requireNonNull;
import static org.labelrank.engine.CommunityTable.NO_ID;

import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAccumulator;
import org.jspecify.annotations.Nullable;
import org.labelrank.config.Columns;
import org.labelrank.config.Definition;
import org.labelrank.config.Header;
import org.labelrank.config.OneTimeKeys;
import org.labelrank.engine.BulkLoad;
import org.labelrank.engine.Comparison;
import org.labelrank.engine.Engine;
import org.labelrank.engine.Outcome;
import org.labelrank.engine.SeedIds;
import org.labelrank.engine.Standing;
import org.labelrank.engine.Start;
import org.labelrank.engine.Summary;
import org.labelrank.journal.Deletions;
import org.labelrank.journal.JournalWriter;
import org.labelrank.journal.ModelNodes;
import org.labelrank.journal.WriteProgress;
import org.labelrank.kernel.Internals;
import org.labelrank.kernel.LockWait;
import org.labelrank.kernel.Transactions;
import org.labelrank.mirror.Takeover;
import org.labelrank.options.Refusal;
import org.labelrank.read.GraphLoader;
import org.labelrank.read.Inbox;
import org.labelrank.read.StoredIds;
import org.labelrank.recovery.StoredModel;
import org.labelrank.recovery.Unseen;
import org.labelrank.scope.PropertyConflicts;
import org.labelrank.scope.Scope;
import org.labelrank.values.Moment;
import org.labelrank.warnings.Typos;
import org.labelrank.work.Control;
import org.labelrank.work.Workers;
import org.labelrank.write.CarriedValues;
import org.labelrank.write.Ownership;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;

/** One detect, up to the point at which the model is stored and the nodes wait to be written. */
public final class Detection {
  private final Database database;
  private final Definition definition;
  private final OneTimeKeys once;
  private final boolean overwrite;
  private final @Nullable SavedState earlier;
  private final long createdAt;
  private final Ownership ownership = new Ownership();
  private final Set<Integer> labelSets = ConcurrentHashMap.newKeySet();

  /**
   * Above the group ids of a dropped model that a seeded detect replaces. Others may still hold
   * those.
   */
  private final LongAccumulator aboveReplaced = new LongAccumulator(Math::max, 0);

  public record Result(
      Model model,
      GraphLoader.Loaded loaded,
      Outcome.Effort effort,
      long loadNanos,
      long computeNanos) {}

  public Detection(
      Database database, Definition definition, OneTimeKeys once, @Nullable SavedState earlier) {
    this.database = database;
    this.definition = definition;
    this.once = once;
    overwrite = once.overwrite();
    this.earlier = earlier;

    createdAt = earlier == null ? System.currentTimeMillis() : earlier.start.header().createdAt();
  }

  public int concurrency() {
    return definition.concurrency();
  }

  /** Refuses a clash with another model. The listener must feed the inbox before {@link #run}. */
  public Inbox prepare() {
    return new Inbox(
        new Scope(
            definition.projection(), PropertyConflicts.of(definition, createdAt, checkClaim())),
        definition);
  }

  /** The stored model stays as it is unless it returns. {@code strict} refuses invalid weights. */
  public Result run(Inbox inbox, boolean strict, Workers workers) {
    Control control = workers.control();
    Scope scope = inbox.scope;
    long began = System.nanoTime();

    Header header =
        earlier == null
            ? new Header(definition, createdAt, List.of())
            : earlier.start.header().with(definition);
    Takeover takeover =
        database.read(
            tx -> new Takeover(tx, header, StoredModel.headers(tx), overwrite || !strict, control));

    Past past = past(control);
    GraphLoader.Loaded loaded =
        new GraphLoader(scope, definition, strict, past == null, workers)
            .load(database.db, this::startId);
    labelSets.stream().sorted().forEach(ownership::learn);
    if (earlier != null && strict && !overwrite)
      Transactions.run(
          database.db,
          tx ->
              new Typos(tx, earlier.start.scope(), definition, loaded, control)
                  .refuse(earlier.definition()));
    settleOwnership(loaded, strict);
    LongList leavers =
        earlier == null
            ? LongList.of()
            : database.read(
                tx ->
                    StoredIds.leavers(
                        tx,
                        scope,
                        definition.writeProperty(),
                        node -> isOurs(node, definition.writeProperty()),
                        control));
    long read = System.nanoTime();

    if (past != null) seedFrom(past, loaded);
    SeedIds seeds = loaded.seeds().of(loaded.graph()).with(takeover.turnovers());
    boolean continues = earlier != null && earlier.hasResult();
    long[] ids = loaded.ids();
    Engine engine =
        Start.toDetect(
            loaded.graph(),
            definition.method(),
            takeover
                .start(earlier != null && continues ? earlier.recovery.checkpoint() : null)
                .withIdsFrom(Math.max(once.firstId(), aboveReplaced.get())),
            continues ? ids : loaded.graph().noIds(),
            seeds);
    if (earlier != null && continues) engine.ledger().skipVersionsThrough(earlier.start.issued());
    definition.upkeep().limit(engine.ledger());
    if (earlier != null && continues)
      Start.carryRules(
          engine,
          earlier.recovery.checkpoint(),
          ids,
          earlier.definition().alertRules(),
          definition.alertRules());
    if (earlier != null && !definition.hasKeysOf(earlier.definition())) {
      earlier.recovery.adoptKeys(loaded.graph());
      new Comparison(engine).adoptUnchanged();
    }
    Outcome outcome = engine.detect(seeds, workers);
    engine.ledger().declare(definition.alertRules());
    long computed = System.nanoTime();
    takeover.check(engine.view());
    Summary first = engine.view().summary(0);
    boolean goesOn = earlier != null && definition.sharesAPastWith(earlier.definition());

    Model model =
        new Model(
            database,
            engine,
            loaded.readState(),
            inbox,
            recorder(
                goesOn ? header : header.from(new Moment(first.version(), first.time())),
                engine,
                inbox,
                control));
    model.publisher().afterDetect(outcome, leavers);
    save(model.recorder(), control);
    model.publish();
    return new Result(model, loaded, outcome.effort(), read - began, computed - read);
  }

  /** Null without {@code seedAt}. */
  private @Nullable Past past(Control control) {
    Moment moment = once.seedAt();
    if (moment == null) return null;
    Past.checkSeeding(earlier == null ? null : earlier.definition(), definition);
    StartingPoint start = requireNonNull(earlier).start;
    return new Past(database.db, start.journal(), moment, "seedAt", start.issued(), control);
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

  /** With the moves of a repeated detect, so that a restart can finish the writing. */
  private Recorder recorder(Header header, Engine engine, Inbox inbox, Control control) {
    JournalWriter writer =
        earlier == null ? JournalWriter.create(database.db, header) : earlier.start.writer();
    KeySearch keys = new KeySearch(database.db, inbox, writer);
    MoveLog log =
        earlier == null
            ? new MoveLog(keys, new Deletions(), Unseen.NOTHING)
            : new MoveLog(
                keys,
                earlier.contents.deletions(),
                database.<Unseen>read(
                    tx -> earlier.recovery.unseen(engine.view(), earlier.values(tx))));
    log.addUnseen(engine.view(), control);
    WriteProgress progress =
        new WriteProgress(
            true,
            overwrite
                || !Collections.disjoint(
                    definition.properties(), definition.seedProperty().properties()));
    return new Recorder(engine, writer, header, progress, ownership, log);
  }

  private long startId(Node node, Iterable<Label> labels) {
    for (String property : overwrite ? List.<String>of() : definition.properties()) {
      if (node.hasProperty(property) && !isOurs(node, property)) refuseUnlessSeed(node, property);
    }
    String group = definition.columns().name(Columns.Kind.GROUP);
    long replaced =
        earlier == null && group != null && definition.seedProperty().isSet()
            ? StoredIds.written(node, group)
            : NO_ID;
    if (replaced != NO_ID && replaced <= OneTimeKeys.MAX_ID) aboveReplaced.accumulate(replaced + 1);
    int hash = CarriedValues.hashOf(labels);
    if (!labelSets.contains(hash)) labelSets.add(hash); // Looking first takes no lock.
    return earlier != null && earlier.start.scope().contains(node, labels)
        ? earlier.judge(node, labels)
        : NO_ID;
  }

  /** A call refuses the values that nodes brought in. Finishing an interrupted one keeps them. */
  private void settleOwnership(GraphLoader.Loaded loaded, boolean called) {
    if (earlier == null) return;
    Ownership found = earlier.recovery.settle(loaded.graph(), loaded.ids());
    if (overwrite) return;
    if (!called) {
      ownership.become(found);
      return;
    }
    List<String> properties = earlier.definition().properties();
    Transactions.run(
        database.db,
        tx ->
            found
                .keptNodes()
                .forEach(
                    id -> {
                      Node node = Internals.node(tx, id);
                      for (int p = 0; node != null && p < properties.size(); p++) {
                        if ((found.keptOn(id) >> p & 1) != 0
                            && definition.properties().contains(properties.get(p)))
                          refuseUnlessSeed(node, properties.get(p));
                      }
                    }));
  }

  private void refuseUnlessSeed(Node node, String property) {
    if (definition.seedProperty().properties().contains(property)) return;
    throw new Refusal(
        StoredIds.describe(node, property)
            + ", which the model '"
            + definition.name()
            + "' did not write. Pass overwrite: true to replace such values, "
            + (definition.columns().kinds().get(definition.properties().indexOf(property)).isId()
                ? "seedProperty to start from them"
                : "remove them first")
            + ", or choose another property.");
  }

  private boolean isOurs(Node node, String property) {
    if (earlier == null) return false;
    if (earlier.definition().properties().contains(property)) return earlier.wrote(node);
    return earlier.start.header().formerProperties().contains(property)
        && earlier.start.scope().contains(node)
        && CarriedValues.looksWritten(node.getProperty(property, null), earlier.nextId());
  }

  private void save(Recorder recorder, Control control) {
    JournalWriter writer = recorder.writer;
    if (earlier == null) ModelNodes.delete(database.db, definition.name(), false, control);
    JournalWriter.Committer committer =
        end ->
            writer
                .alone()
                .commit(
                    (own, allWritten) ->
                        (earlier == null || writer.setWaiting(own, false))
                            && end.test(own, allWritten));
    for (LockWait wait = new LockWait(control); ; wait.pause("Nothing was changed.")) {
      control.check();
      synchronized (database.definitions) {
        // Another detect may have claimed the property meanwhile.
        checkClaim();
        if (recorder.save(true, committer, control)) return;
      }
    }
  }

  private List<Header> checkClaim() {
    return database.read(
        tx -> {
          List<Header> headers = StoredModel.headers(tx);
          PropertyConflicts.checkClaim(tx, definition, headers);
          return headers;
        });
  }
}
